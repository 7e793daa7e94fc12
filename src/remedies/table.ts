import { basename, join } from "node:path";
import { isFile } from "../system/files.js";
import type { Cure } from "./cure.js";
import { headerDeclaring } from "./headers.js";

/** What a remedy may look at besides the line that it matched. */
export interface Evidence {
  /** All that the failed step printed, with plain quotes. */
  readonly output: string;
  readonly hasLibrary: (name: string) => boolean;
}

interface Remedy {
  /** How GCC, Clang, the linker, Ninja or CMake words this kind of decay. */
  readonly signs: readonly RegExp[];
  /** Gets the named groups of a sign that matched. */
  readonly cure: (found: Readonly<Partial<Record<string, string>>>, evidence: Evidence) => Cure[];
}

const SYSTEM_HEADER_ERROR = /^\/(usr|opt)\/\S+: (fatal )?error: /m;

/** Libraries whose code moved into headers or into the C library. */
const GONE_LIBRARIES = /^(boost_(signals2?|system)|nsl)$/;

/** Where Debian keeps headers that used to lie on the standard path. */
const MOVED_HEADERS = [
  "/usr/include/eigen3",
  "/usr/include/opencv4",
  "/usr/include/bullet",
  "/usr/include/suitesparse",
];

const NAMESPACE_LIBRARIES: Readonly<Record<string, string>> = {
  "boost::detail": "boost_thread",
  "boost::this_thread": "boost_thread",
  "boost::thread_detail": "boost_thread",
  "boost::gregorian": "boost_date_time",
  "boost::archive": "boost_serialization",
  "boost::re_detail": "boost_regex",
  "boost::basic_regex": "boost_regex",
  YAML: "yaml-cpp",
};

/** The known kinds of decay. docs/remedies.md describes each. */
const remedies: readonly Remedy[] = [
  {
    signs: [/error: (?:'_\d' was not declared|use of undeclared identifier '_\d'|'::_\d' has not been declared)/g],
    cure: () => {
      const problem = "boost::bind's _1 is no longer global";
      return [
        { kind: "include", header: "boost/bind.hpp", problem },
        { kind: "flag", flag: "-DBOOST_BIND_GLOBAL_PLACEHOLDERS", language: "CXX", problem },
      ];
    },
  },
  {
    signs: [
      /error: '(?:::)?(?<name>[\w:]+)' (?:was not declared|has not been declared|does not name a type)/g,
      /error: '(?<name>\w+)' (?:is not a member of|in namespace) '(?<scope>[\w:]+)'/g,
      /error: there are no arguments to '(?<name>\w+)' that depend on a template parameter/g,
      /error: (?:aggregate|variable) '(?:const )?(?<name>(?:std|boost)::\w+).*incomplete type/g,
      /error: .*incomplete type '(?:const )?(?<name>(?:std|boost)::\w+)/g,
      /error: (?:use of undeclared identifier|unknown type name) '(?<name>\w+)'/g,
      /error: no (?:member|type|template) named '(?<name>\w+)' in namespace '(?<scope>[\w:]+)'/g,
      /note: '(?<name>[\w:]+)' is defined in header '<(?<header>[\w./]+)>'/g,
    ],
    cure: ({ name = "", scope, header: suggested }) => {
      const symbol = scope ? `${scope}::${name}` : name;
      const header = headerDeclaring(symbol) ?? suggested ?? (scope?.startsWith("boost::") && headerDeclaring(scope));
      return header ? [{ kind: "include", header, problem: `${symbol} is no longer declared by other headers` }] : [];
    },
  },
  {
    signs: [/fatal error: '?(?<header>[\w./+-]+)(?:: No such file or directory|' file not found)/g],
    cure: ({ header = "" }) =>
      MOVED_HEADERS.filter((folder) => isFile(join(folder, header))).map((folder) => ({
        kind: "flag",
        flag: `-isystem${folder}`,
        problem: `<${header}> has moved`,
      })),
  },
  {
    signs: [/error: .*\[-fpermissive\]/g],
    cure: () => [
      { kind: "flag", flag: "-fpermissive", language: "CXX", problem: "the code predates stricter compilers" },
    ],
  },
  {
    // With =, -Werror made it an error. Without, today's compiler does so by default.
    signs: [/error: .*\[-W(?:error[=,](?:-W)?)?(?<warning>(?!error\])[\w+-]+)=?\]/g],
    cure: ({ warning = "" }) => {
      const flag = warning.endsWith("narrowing") ? `-Wno-${warning}` : `-Wno-error=${warning}`;
      return [{ kind: "flag", flag, problem: `the warning -W${warning} has become an error` }];
    },
  },
  {
    signs: [/error: .*\[-Werror\]/g],
    cure: () => [{ kind: "flag", flag: "-Wno-error", problem: "-Werror meets a new warning" }],
  },
  {
    signs: [/\.o:\(\.bss[^)]*\): multiple definition of|\.o:\S+\.[ch]:\d+: multiple definition of/g],
    cure: () => [
      { kind: "flag", flag: "-fcommon", language: "C", problem: "C no longer merges variables of one name" },
    ],
  },
  {
    signs: [
      /error: ISO C\+\+17 does not allow/g,
      /error: use of an operand of type 'bool' in 'operator\+\+' is forbidden/g,
      /error: reference to '(?:byte|data|size|empty|any|optional|variant|apply|sample|clamp|gcd|lcm|beta|filesystem)' is ambiguous/g,
      /error: static assertion failed: comparison object must be invocable as const/g,
    ],
    cure: () => [{ kind: "standard", standard: "gnu++14", older: true, problem: "the code predates C++17" }],
  },
  {
    signs: [
      /error: .*(?:no matching function for call to 'make_pair<|cannot bind rvalue reference)/g,
      /error: (?:cannot|could not) convert .*(?:stream|basic_ios|shared_ptr).* to 'bool'/g,
      /error: no match for 'operator(?:<<|==|!=)' \(operand types are '[^']*stream/g,
      /error: reference to '(?:array|shared_ptr|function|bind|tuple|hash|move|next|prev|ref|rank|begin|end|thread|mutex)' is ambiguous/g,
      /error: (?:unable to find string literal operator|'constexpr' needed for in-class initialization)/g,
      /error: .*declaration of .*'(?:constexpr|nullptr|noexcept|decltype|thread_local|alignas)'/g,
    ],
    cure: () => [{ kind: "standard", standard: "gnu++98", older: true, problem: "the code predates C++11" }],
  },
  {
    // The last -std on the command line of a compile that failed inside installed headers.
    signs: [/ -std=(?:c|gnu)\+\+(?<year>98|03|0x|11|1y|14)\b(?!.* -std=)| -ansi\b(?!.* -std=)/g],
    cure: ({ year }, { output }) => {
      const standard = year === "14" || year === "1y" ? "gnu++17" : "gnu++14";
      const problem = "the package's -std is too old for today's headers";
      return SYSTEM_HEADER_ERROR.test(output) ? [{ kind: "standard", standard, older: false, problem }] : [];
    },
  },
  {
    signs: [/(?:cannot find|unable to find library) -l(?<name>[\w.+-]+)/g],
    cure: ({ name = "" }, { hasLibrary }) => {
      const plain = name.replace(/(-gcc\d+)?-mt$/, "");
      const pythons = Array.from({ length: 20 }, (_, minor) => `boost_python3${20 - minor}`);
      const successor = (/^boost_python\d*$/.test(plain) ? pythons : [plain]).find(hasLibrary);
      if (successor === undefined && !GONE_LIBRARIES.test(plain)) return [];
      return [{ kind: "replace-library", name, successor, problem: `the library ${name} no longer exists` }];
    },
  },
  {
    signs: [/ (?<file>\/[^:\n]+): error adding symbols: DSO missing from command line/g],
    cure: ({ file = "" }, { hasLibrary }) => {
      const name = /^lib(.+?)\.so/.exec(basename(file))?.[1] ?? "";
      const library = hasLibrary(name) ? `-l${name}` : file;
      return [{ kind: "link", library, problem: `${basename(file)} was linked only through another library` }];
    },
  },
  {
    signs: [
      /undefined reference to [`'](?:(?:vtable|typeinfo) for )?(?<scope>(?:boost::)?[A-Za-z]\w*?)(?:_\d+)?(?:::|<)/g,
    ],
    cure: ({ scope = "" }, { hasLibrary }) => {
      const name = NAMESPACE_LIBRARIES[scope] ?? scope.replace("::", "_");
      const problem = `${scope} used to be linked by a dependency`;
      return hasLibrary(name) ? [{ kind: "link", library: `-l${name}`, problem }] : [];
    },
  },
  {
    signs: [
      /ninja: error: .*(?:bad \$-escape|multiple rules generate|dependency cycle|no known rule to make it|lexing error|expected )/g,
      /Running\s+'[^']*ninja'[^]*?failed with/g,
    ],
    cure: () => [{ kind: "use-make", problem: "Ninja cannot build this CMakeLists" }],
  },
];

/** Every cure that a failed step's output calls for. */
export function curesFor(evidence: Evidence): Cure[] {
  return remedies.flatMap(({ signs, cure }) =>
    signs.flatMap((sign) => [...evidence.output.matchAll(sign)].flatMap((match) => cure(match.groups ?? {}, evidence))),
  );
}

export function failsInSystemHeader(output: string): boolean {
  return SYSTEM_HEADER_ERROR.test(output);
}
