// Code that older standards and compilers accepted.
import { fix, type FixRule } from "../fix-rule.js";
import { expressionFrom, operandBefore, wrap } from "../ports/expressions.js";
import { removal } from "../text/cmake-calls.js";
import {
  argumentsAt,
  blockAround,
  codeOf,
  matchesIn,
  matchingBracket,
  statementAround,
  type Match,
} from "../text/cpp-code.js";
import { insert, lineAround, replace, textOf, type Edit, type Spot } from "../text/source.js";

const STREAM = String.raw`(?:std::)?(?:__\w+::)?(?:basic_)?\w*(?:stream|ios)\b`;
const ONCE_A_BOOL = String.raw`(?:${STREAM}|boost::(?:(?:shared|scoped|intrusive)_(?:ptr|array)|optional)<)`;

/** A rule that edits at the error's own place. */
function atCaret(
  name: string,
  pattern: RegExp,
  reason: string,
  edit: (at: Spot, match: RegExpExecArray) => Edit[],
): FixRule {
  return {
    name,
    pattern,
    mend({ at }, _, match) {
      const edits = at === undefined ? [] : edit(at, match);
      return edits.length === 0 ? [] : [fix(reason, edits)];
    },
  };
}

/** The match in a spot's statement that is nearest to it. */
function nearest(at: Spot, pattern: RegExp): Match | undefined {
  const distance = ({ start, end }: Match): number => Math.max(start - at.offset, at.offset - end, 0);
  return matchesIn(at.source, pattern, statementAround(at)).sort((a, b) => distance(a) - distance(b))[0];
}

export const cppStandardRules: readonly FixRule[] = [
  atCaret(
    "exception-specification",
    /^ISO C\+\+(?:17|1z) does not allow dynamic exception spec/,
    "C++17 has dropped throw(...) after a function's parameters",
    (at) => {
      const { source } = at;
      const found = nearest(at, /\bthrow\s*\(/);
      const close = found && matchingBracket({ source, offset: found.end - 1 });
      if (found === undefined || close === undefined) return [];
      const span = { start: found.start, end: close + 1 };
      // Unlike other functions, these throw nothing unless they say so.
      const head = codeOf(source).slice(statementAround(at).start, found.start);
      return [
        /~\s*\w+\s*\(|\boperator\s+delete\b/.test(head)
          ? replace(source, span, "noexcept(false)")
          : removal(source, span),
      ];
    },
  ),
  atCaret("register", /^ISO C\+\+(?:17|1z) does not allow 'register'/, "C++17 has dropped register", (at) => {
    const found = nearest(at, /\bregister\b[ \t]*/);
    return found ? [replace(at.source, found, "")] : [];
  }),
  atCaret(
    "bool-increment",
    /^(?:use of an operand of type 'bool' in 'operator\+\+'|ISO C\+\+17 does not allow incrementing .* bool)/,
    "C++17 has dropped ++ for bool, which made it true",
    (at) => {
      const { start, end } = statementAround(at);
      const found = nearest(
        at,
        /(?<=^|[)]\s*|\belse\s+)(?:\+\+\s*(?<before>[\w.>[\]-]+)|(?<after>[\w.>[\]-]+)\s*\+\+)(?=\s*;)/,
      );
      const isAlone = codeOf(at.source).slice(start, end).split("++").length === 2;
      return found && isAlone ? [replace(at.source, found, `${found.groups.before ?? found.groups.after} = true`)] : [];
    },
  ),
  atCaret(
    "typename",
    /^(?:need 'typename' before|missing 'typename' prior to dependent type name) '/,
    "a type that depends on a template's parameter needs typename",
    ({ source, offset }) => {
      const isName = /^(?:::)?\w+\s*(?:<|::)/.test(codeOf(source).slice(offset));
      return isName && !/(?:::|\btypename)\s*$/.test(codeOf(source).slice(0, offset).slice(-40))
        ? [insert(source, offset, "typename ")]
        : [];
    },
  ),
  atCaret(
    "extra-qualification",
    /^extra qualification (?:'.*' )?on member '(~?\w+)/,
    "a member is not qualified within its own class",
    (at, [, member]) => {
      const found = nearest(at, new RegExp(`\\b\\w+\\s*(?:<[^<>()]*>)?\\s*::\\s*(?=${member}\\b)`));
      return found ? [replace(at.source, found, "")] : [];
    },
  ),
  atCaret(
    "constexpr-member",
    /^(?:'constexpr' needed for in-class initialization|in-class initializer for static data member .* requires 'constexpr')/,
    "since C++11, a constant that is no integer is initialised in its class with constexpr",
    (at) => {
      const { source } = at;
      const head = { start: statementAround(at).start, end: at.offset };
      const [found] = matchesIn(source, /\bconst\b/, head);
      if (found === undefined) return [];
      // The const of a pointer's target must stay.
      return [
        textOf(source, head).includes("*")
          ? insert(source, found.start, "constexpr ")
          : replace(source, found, "constexpr"),
      ];
    },
  ),
  atCaret(
    "literal-suffix",
    /^(?:unable to find string literal operator 'operator""\s*(\w+)'|invalid suffix on literal)/,
    "since C++11, a macro needs a space after the string that it follows",
    (at, [, name = "[A-Za-z]\\w*"]) => {
      const found = matchesIn(
        at.source,
        new RegExp(`(?<=")${name}\\b`),
        name.includes("[") ? lineAround(at) : undefined,
      );
      return found.map(({ start }) => insert(at.source, start, " "));
    },
  ),
  atCaret(
    "make-pair",
    /^(?:no matching function for call to 'make_pair[<']|cannot bind rvalue reference|cannot bind '.*' lvalue to)/,
    "since C++11, make_pair<A, B> takes no variables, but pair<A, B> does",
    (at) => {
      const found = nearest(at, /(?<!\bboost::)\bmake_pair(?=\s*<)/);
      return found ? [replace(at.source, found, "pair")] : [];
    },
  ),
  atCaret(
    "explicit-bool",
    new RegExp(
      `^(?:cannot convert|could not convert|no viable conversion from) .*${ONCE_A_BOOL}.* to (?:[a-z ]*'(?:const )?bool' in (?:return|initialization|assignment)|(?:function return type )?'(?:const )?bool'$(?!\\n.*\\bargument\\b))`,
      "m",
    ),
    "since C++11, a stream or a smart pointer becomes a bool only by a cast",
    (at) => {
      const { source } = at;
      const lead = nearest(at, /\breturn\b\s*|(?<![=!<>+*/%&|^-])=(?!=)\s*/);
      const value = lead && expressionFrom({ source, offset: lead.end });
      return value && at.offset < value.end && !textOf(source, value).startsWith("static_cast<bool>")
        ? wrap(value, "static_cast<bool>(")
        : [];
    },
  ),
  atCaret(
    "stream-comparison",
    new RegExp(
      `^(?:no match for 'operator[=!]=' \\(operand types are|invalid operands to binary expression \\() ?'${STREAM}.* and '(?:long )?(?:int|long)'`,
    ),
    "since C++11, a stream cannot be compared with NULL, which meant that it had failed",
    (at) => {
      const { source } = at;
      const found = nearest(at, /\s*(?<operator>[=!])=\s*(?:NULL|0)\b/);
      const stream = found && operandBefore({ source, offset: found.start });
      if (
        found === undefined ||
        stream === undefined ||
        /\*\s*$/.test(codeOf(source).slice(stream.start - 2, stream.start))
      )
        return [];
      return [...wrap(stream, found.groups.operator === "!" ? "!" : "", ""), replace(source, found, ".fail()")];
    },
  ),
  atCaret(
    "narrowing",
    /^(?:narrowing conversion of .* to '([\w ]+)'(?: \{aka|$| inside)|.*cannot be narrowed (?:from type .* )?to (?:type )?'([\w ]+)')/,
    "since C++11, a value in braces is narrowed only by a cast",
    (at, [, gcc, clang]) => {
      const { source } = at;
      const open = blockAround(at);
      const items = open ? (argumentsAt({ source, offset: open.start }) ?? []) : [];
      const item = items.find(({ start, end }) => start <= at.offset && at.offset < end);
      const isList = open && !codeOf(source).slice(open.start, open.end).includes(";");
      return item && isList && !textOf(source, item).startsWith("static_cast")
        ? wrap({ source, ...item }, `static_cast<${gcc ?? clang}>(`)
        : [];
    },
  ),
];
