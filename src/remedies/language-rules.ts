import { breaksLibraryHeader, isC, type CompileRule } from "./failure-rule.js";
import type { Measure } from "./remedy.js";
import { includeFirst } from "./supplied-headers.js";

const cxxFlag = (flag: string, problem: string): Measure[] => [{ kind: "flag", flag, language: "CXX", problem }];
const olderStandard = (standard: string, next: string): Measure[] => [
  { kind: "standard", standard, older: true, problem: `the code predates ${next}` },
];

const LAX = "the code predates stricter compilers";
const NO_WERROR: Measure = { kind: "flag", flag: "-Wno-error", problem: "-Werror meets a new warning" };
const STREAM = String.raw`(?:std::)?(?:__\w+::)?(?:basic_)?\w*(?:stream|ios)\b`;
const BOOST_POINTER = String.raw`(?:boost::(?:shared|scoped|intrusive)_(?:ptr|array)|boost::optional)<`;
const toBool = (type: string): RegExp =>
  new RegExp(`^(?:cannot convert|could not convert|no viable conversion from) .*${type}.* to [a-z ]*'(?:const )?bool'`);

/** What a library's header may ask of a compiler whose default is C++14. */
const FROM_CXX17 = /\b(?:shared_mutex|string_view|optional|variant|filesystem|\w+_v)\b|C\+\+ ?17/;

const EXCEPTION_SPECIFICATION = /\)\s*(?:const\s*)?throw\s*\(\s*[\w:][\w:,\s]*\)\s*[{;=:]/;

/** A guess from a source's text. It only has that source compiled first, and the compiler decides. */
export function mayNeedOlderStandard(text: string, flags: readonly string[]): boolean {
  const given = flags.findLast((flag) => flag.startsWith("-std=")) ?? "";
  return !/\+\+(?:98|03|0x|11|1y|14)$/.test(given) && EXCEPTION_SPECIFICATION.test(text);
}

/** A standard that is too old for a library's headers. It explains any error in them, so it is asked first. */
export const newerStandardRule: CompileRule = {
  remedies: (_, error, compile, facts) => {
    if (isC(compile) || error.promoted || !breaksLibraryHeader(error, facts)) return [];
    const given = compile.argv.findLast((word) => word.startsWith("-std=") || word === "-ansi");
    const isBefore14 = /^-ansi|\+\+(?:98|03|0x|11)$/.test(given ?? "");
    const isBefore17 = given === undefined ? FROM_CXX17.test(error.text) : /\+\+(?:1y|14)$/.test(given);
    const problem = `the ${given ? "package's" : "compiler's"} -std is too old for today's headers`;
    const standard = isBefore14 ? "gnu++14" : "gnu++17";
    return isBefore14 || isBefore17 ? [{ kind: "standard", standard, older: false, problem }] : [];
  },
};

/** -fpermissive would let it pass, and give the bits of a pointer that was meant only to be tested for truth. */
export const OBJECT_AS_INTEGER =
  /^invalid user-defined conversion from .* '(?:(?:un)?signed |short |long )*(?:int|char|short|long)'\}?$/;

/** Code that older compilers and standards accepted. */
export const languageRules: readonly CompileRule[] = [
  {
    remedies: (_, { option, promoted, text }, compile) => {
      if (OBJECT_AS_INTEGER.test(text)) return [];
      const language = isC(compile) ? "C" : "CXX";
      // What -fpermissive makes a warning, -Werror makes an error again, and it has no switch of its own.
      if (option === "-fpermissive" && compile.argv.includes(option)) return [NO_WERROR];
      if (option === "-fpermissive") return [{ kind: "flag", flag: option, language, problem: LAX }];
      if (option === undefined) return promoted ? [NO_WERROR] : [];
      const warning = option.slice("-W".length);
      const flag = warning.endsWith("narrowing") && !promoted ? `-Wno-${warning}` : `-Wno-error=${warning}`;
      return [{ kind: "flag", flag, language, problem: `the warning ${option} has become an error` }];
    },
  },
  // Clang has no -fpermissive, but other switches for some of what that lets pass.
  {
    patterns: [/^call to function '(?<name>.+)' that is neither visible in the template definition/],
    remedies: () => cxxFlag("-fdelayed-template-parsing", LAX),
  },
  { patterns: [/^extra qualification on member '(?<name>.+)'/], remedies: () => cxxFlag("-fms-extensions", LAX) },
  {
    patterns: [
      /^ISO C\+\+(?:17|1z) does not allow/,
      /^use of an operand of type 'bool' in 'operator\+\+' is forbidden/,
      /^reference to '(?<name>byte|data|size|empty|any|optional|variant|apply|sample|clamp|gcd|lcm|beta|filesystem)' is ambiguous/,
      /^static.assert.* failed.*comparison object must be invocable as const/,
    ],
    remedies: () => olderStandard("gnu++14", "C++17"),
  },
  {
    // Of an ambiguous name among a template's arguments, GCC says no more than this.
    patterns: [/^template argument \d+ is invalid/],
    remedies: (_, { code = "" }) => (/[<,]\s*(?:const\s+)?byte\b/.test(code) ? olderStandard("gnu++14", "C++17") : []),
  },
  // Today's ROS headers need C++11, so what can be had without going back to C++98 is had that way.
  {
    patterns: [/^no matching function for call to 'make_pair[<']/, /^cannot bind rvalue reference/],
    remedies: (_, { text, code = "" }) =>
      /\bmake_pair\b/.test(text) || /\bmake_pair\s*</.test(code)
        ? includeFirst("make_pair.h", "C++11 changed make_pair")
        : [],
  },
  {
    patterns: [
      new RegExp(`^no match for 'operator<<' \\(operand types are .* and '${STREAM}`),
      new RegExp(`^no match for 'operator[=!]=' \\(operand types are '${STREAM}.* and '(?:long )?int'`),
      new RegExp(`^no match for 'operator[=!]=' \\(operand types are '(?:long )?int' and '${STREAM}`),
      new RegExp(`^invalid operands to binary expression \\('(?:long|int)' and '${STREAM}`),
      new RegExp(`^invalid operands to binary expression \\('.*${STREAM}.* and '(?:long'|int'|${STREAM})`),
    ],
    remedies: () => includeFirst("stream_pointer.h", "a stream no longer converts to a pointer"),
  },
  {
    patterns: [toBool(BOOST_POINTER)],
    remedies: () =>
      cxxFlag("-DBOOST_NO_CXX11_EXPLICIT_CONVERSION_OPERATORS", "Boost's pointers no longer convert to bool"),
  },
  {
    patterns: [
      toBool(STREAM),
      /^reference to '(?<name>array|shared_ptr|function|bind|tuple|hash|move|next|prev|ref|rank|begin|end|thread|mutex)' is ambiguous/,
      /^(?:unable to find string literal operator|'constexpr' needed for in-class initialization)/,
      /declaration of .*'(?<name>constexpr|nullptr|noexcept|decltype|thread_local|alignas)'/,
    ],
    remedies: () => olderStandard("gnu++98", "C++11"),
  },
];
