import { prelude } from "./header-remedies.js";
import { failsInSystemHeader, type Remedy } from "./remedy.js";

/** Code that older compilers and standards accepted. */
export const languageRemedies: readonly Remedy[] = [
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
  // Today's ROS headers need C++11, so what can be had without going back to C++98 is had that way.
  {
    signs: [
      /error: no matching function for call to 'make_pair(?:<|')/g,
      /error: cannot bind rvalue reference.*\n.*\bmake_pair\s*</g,
    ],
    cure: () => prelude("make_pair.h", "C++11 changed make_pair"),
  },
  {
    signs: [
      /error: no match for 'operator<<' \(operand types are .* and 'std::(?:basic_)?\w*stream\b/g,
      /error: no match for 'operator[=!]=' \(operand types are 'std::(?:basic_)?\w*stream\b.* and '(?:long )?int'/g,
    ],
    cure: () => prelude("stream_pointer.h", "a stream no longer converts to a pointer"),
  },
  {
    signs: [/error: (?:cannot|could not) convert .*boost::(?:shared|scoped|intrusive)_(?:ptr|array)<.* to 'bool'/g],
    cure: () => {
      const problem = "Boost's pointers no longer convert to bool";
      return [{ kind: "flag", flag: "-DBOOST_NO_CXX11_EXPLICIT_CONVERSION_OPERATORS", language: "CXX", problem }];
    },
  },
  {
    signs: [
      /error: (?:cannot|could not) convert .*(?:stream|basic_ios).* to 'bool'/g,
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
      return failsInSystemHeader(output) ? [{ kind: "standard", standard, older: false, problem }] : [];
    },
  },
];
