import { failsInSystemHeader, type Rule } from "./failure-rule.js";
import { includeFirst } from "./supplied-headers.js";

/** Code that older compilers and standards accepted. */
export const languageRules: readonly Rule[] = [
  {
    patterns: [/error: .*\[-fpermissive\]/g],
    remedies: () => [
      { kind: "flag", flag: "-fpermissive", language: "CXX", problem: "the code predates stricter compilers" },
    ],
  },
  {
    // With =, -Werror made it an error. Without, today's compiler does so by default.
    patterns: [/error: .*\[-W(?:error[=,](?:-W)?)?(?<warning>(?!error\])[\w+-]+)=?\]/g],
    remedies: ({ warning = "" }) => {
      const flag = warning.endsWith("narrowing") ? `-Wno-${warning}` : `-Wno-error=${warning}`;
      return [{ kind: "flag", flag, problem: `the warning -W${warning} has become an error` }];
    },
  },
  {
    patterns: [/error: .*\[-Werror\]/g],
    remedies: () => [{ kind: "flag", flag: "-Wno-error", problem: "-Werror meets a new warning" }],
  },
  {
    patterns: [/\.o:\(\.bss[^)]*\): multiple definition of|\.o:\S+\.[ch]:\d+: multiple definition of/g],
    remedies: () => [
      { kind: "flag", flag: "-fcommon", language: "C", problem: "C no longer merges variables of one name" },
    ],
  },
  {
    patterns: [
      /error: ISO C\+\+17 does not allow/g,
      /error: use of an operand of type 'bool' in 'operator\+\+' is forbidden/g,
      /error: reference to '(?:byte|data|size|empty|any|optional|variant|apply|sample|clamp|gcd|lcm|beta|filesystem)' is ambiguous/g,
      /error: static assertion failed: comparison object must be invocable as const/g,
    ],
    remedies: () => [{ kind: "standard", standard: "gnu++14", older: true, problem: "the code predates C++17" }],
  },
  // Today's ROS headers need C++11, so what can be had without going back to C++98 is had that way.
  {
    patterns: [
      /error: no matching function for call to 'make_pair(?:<|')/g,
      /error: cannot bind rvalue reference.*\n.*\bmake_pair\s*</g,
    ],
    remedies: () => includeFirst("make_pair.h", "C++11 changed make_pair"),
  },
  {
    patterns: [
      /error: no match for 'operator<<' \(operand types are .* and 'std::(?:basic_)?\w*stream\b/g,
      /error: no match for 'operator[=!]=' \(operand types are 'std::(?:basic_)?\w*stream\b.* and '(?:long )?int'/g,
    ],
    remedies: () => includeFirst("stream_pointer.h", "a stream no longer converts to a pointer"),
  },
  {
    patterns: [/error: (?:cannot|could not) convert .*boost::(?:shared|scoped|intrusive)_(?:ptr|array)<.* to 'bool'/g],
    remedies: () => {
      const problem = "Boost's pointers no longer convert to bool";
      return [{ kind: "flag", flag: "-DBOOST_NO_CXX11_EXPLICIT_CONVERSION_OPERATORS", language: "CXX", problem }];
    },
  },
  {
    patterns: [
      /error: (?:cannot|could not) convert .*(?:stream|basic_ios).* to 'bool'/g,
      /error: reference to '(?:array|shared_ptr|function|bind|tuple|hash|move|next|prev|ref|rank|begin|end|thread|mutex)' is ambiguous/g,
      /error: (?:unable to find string literal operator|'constexpr' needed for in-class initialization)/g,
      /error: .*declaration of .*'(?:constexpr|nullptr|noexcept|decltype|thread_local|alignas)'/g,
    ],
    remedies: () => [{ kind: "standard", standard: "gnu++98", older: true, problem: "the code predates C++11" }],
  },
  {
    // The last -std on the command line of a compile that failed inside installed headers.
    patterns: [/ -std=(?:c|gnu)\+\+(?<year>98|03|0x|11|1y|14)\b(?!.* -std=)| -ansi\b(?!.* -std=)/g],
    remedies: ({ year }, { output }) => {
      const standard = year === "14" || year === "1y" ? "gnu++17" : "gnu++14";
      const problem = "the package's -std is too old for today's headers";
      return failsInSystemHeader(output) ? [{ kind: "standard", standard, older: false, problem }] : [];
    },
  },
];
