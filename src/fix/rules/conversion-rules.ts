// Conversions that older standards made without being asked.
import type { FixRule } from "../fix-rule.js";
import { codeAfter, expressionFrom, operandAfter, operandBefore, wrap } from "../ports/expressions.js";
import { argumentsAt, blockAround, codeOf, statementAround } from "../text/cpp-code.js";
import { functionAround } from "../text/cpp-scopes.js";
import { replace, textOf, type Span, type Spot } from "../text/source.js";
import { atCaret, nearest } from "./at-caret.js";

const STREAM = String.raw`(?:std::)?(?:__\w+::)?(?:basic_)?\w*(?:stream|ios)\b`;
const ONCE_A_BOOL = String.raw`(?:${STREAM}|boost::(?:(?:shared|scoped|intrusive)_(?:ptr|array)|optional)<)`;

const NO_COMPARISON = String.raw`(?:no match for 'operator[=!]=' \(operand types are|invalid operands to binary expression \()`;
const ZERO = "'(?:long )?(?:int|long|bool)'";
const FAILED = "since C++11, a stream cannot be compared with NULL, which meant that it had failed";
const POINTER = String.raw`'[^']*\* ?(?:const)?'`;

/** The item at a spot in braces. GCC 9 points at the closing brace, so there it is each number that has the value. */
function narrowed(at: Spot, value: number): Span[] {
  const { source, offset } = at;
  const list = blockAround(at);
  if (list === undefined || codeOf(source).slice(list.start, list.end).includes(";")) return [];
  const items = argumentsAt({ source, offset: list.start }) ?? [];
  if (offset < list.end - 1) return items.filter(({ start, end }) => start <= offset && offset < end);
  // The members of a struct may be of several types.
  const same = items.filter((item) => Number(textOf(source, item).replace(/[uUlL]+$/, "")) === value);
  return same.length === 1 ||
    /\b(?:char|short|int|unsigned|u?int\d+_t)\s+\w+\s*\[[^\]]*\]\s*=\s*$/.test(
      codeOf(source).slice(0, list.start).slice(-200),
    )
    ? same
    : [];
}

export const conversionRules: readonly FixRule[] = [
  atCaret(
    "explicit-bool",
    new RegExp(
      `^(?:cannot convert|could not convert|no viable conversion from) .*${ONCE_A_BOOL}.* to (?:[a-z ]*'(?:const )?bool' in (?:return|initialization|assignment)|(?:function return type )?'(?:const )?bool'$(?!\\n.*\\bargument\\b))`,
      "m",
    ),
    "since C++11, a stream or a smart pointer becomes a bool only by a cast",
    (at, _, { isGeneric }) => {
      const { source } = at;
      const statement = textOf(source, statementAround(at));
      const type = statement.includes("return") ? functionAround(at)?.lead : statement.split("=")[0];
      if (isGeneric && !/\bbool\b/.test(type ?? "")) return [];
      const lead = nearest(at, /\breturn\b\s*|(?<![=!<>+*/%&|^-])=(?!=)\s*/);
      const value = lead && expressionFrom({ source, offset: lead.end });
      return value && at.offset < value.end && !textOf(source, value).startsWith("static_cast<bool>")
        ? wrap(value, "static_cast<bool>(")
        : [];
    },
  ),
  atCaret(
    "stream-comparison",
    new RegExp(`^${NO_COMPARISON} ?'${STREAM}.* and ${ZERO}`),
    FAILED,
    (at, _, { isGeneric }) => {
      if (isGeneric) return [];
      const { source } = at;
      const found = nearest(at, /\s*(?<operator>[=!])=\s*(?:NULL|0|false)\b/);
      const stream = found && operandBefore({ source, offset: found.start });
      if (
        found === undefined ||
        stream === undefined ||
        /(?:[*!]|<<|>>)\s*$/.test(codeOf(source).slice(0, stream.start).slice(-40))
      )
        return [];
      return [...wrap(stream, found.groups.operator === "!" ? "!" : "", ""), replace(source, found, ".fail()")];
    },
  ),
  atCaret(
    "stream-comparison",
    new RegExp(`^${NO_COMPARISON} ?${ZERO} and '${STREAM}`),
    FAILED,
    (at, _, { isGeneric }) => {
      const { source } = at;
      const found = nearest(at, /\b(?:NULL|0)\s*(?<operator>[=!])=\s*/);
      const stream = found && operandAfter({ source, offset: found.end });
      if (found === undefined || stream === undefined || isGeneric || /^\s*[<>]/.test(codeAfter(stream))) return [];
      return [replace(source, found, found.groups.operator === "!" ? "!" : ""), ...wrap(stream, "", ".fail()")];
    },
  ),
  atCaret(
    "narrowing",
    /^(?:narrowing conversion of .* to '([\w ]+)'(?: \{aka|$| inside)|.*cannot be narrowed (?:from type .* )?to (?:type )?'([\w ]+)')/,
    "since C++11, a value in braces is narrowed only by a cast",
    (at, [said, gcc, clang], { isGeneric }) => {
      const items = isGeneric ? [] : narrowed(at, Number(/ of '(-?\d+)/.exec(said)?.[1]));
      return items
        .filter((item) => !textOf(at.source, item).startsWith("static_cast"))
        .flatMap((item) => wrap({ source: at.source, ...item }, `static_cast<${gcc ?? clang}>(`));
    },
  ),
  atCaret(
    "null-pointer",
    new RegExp(
      [
        `^(?:cannot convert|invalid conversion from) '(?:bool|char)' to .*${POINTER}`,
        `^cannot initialize .* of type .*\\*.* with an rvalue of type '(?:bool|char)'`,
        `^(?:incompatible integer to pointer conversion )?assigning to .*\\*.* from (?:incompatible type )?'(?:bool|char)'`,
        "^(?:could not convert 'false' from 'bool'|no viable conversion from returned value of type 'bool') to .*_ptr<",
      ].join("|"),
    ),
    "since C++11, false and '\\0' are no null pointers",
    (at, [said], { isGeneric }) => {
      const found = nearest(at, /(?<=(?:\breturn|[=(,])\s*)(?:false|"{4})(?=\s*[;,)])/);
      if (found === undefined || isGeneric || !/^(?:false|'\\0')$/.test(textOf(at.source, found))) return [];
      const isUnderCaret = found.start <= at.offset && at.offset < found.end;
      return isUnderCaret ? [replace(at.source, found, said.endsWith("_ptr<") ? "nullptr" : "0")] : [];
    },
  ),
  atCaret(
    "pointer-order",
    /^ordered comparison (?:of pointer with integer zero|between pointer and zero)/,
    "a pointer is no longer ordered against 0, and was above it unless null",
    (at, _, { isGeneric }) => {
      // `p < 0` was never true and `p >= 0` always, so their authors meant something else.
      const found = nearest(at, /(?:>|<=)(?=\s*(?:0|NULL)\s*[;,)&|?])/);
      if (found === undefined || found.start !== at.offset || isGeneric) return [];
      return [replace(at.source, found, textOf(at.source, found) === ">" ? "!=" : "==")];
    },
  ),
];
