// Conversions that older standards made without being asked.
import type { FixRule } from "../fix-rule.js";
import { expressionFrom, operandBefore, wrap } from "../ports/expressions.js";
import { argumentsAt, blockAround, codeOf, statementAround } from "../text/cpp-code.js";
import { functionAround } from "../text/cpp-scopes.js";
import { replace, textOf } from "../text/source.js";
import { atCaret, nearest } from "./at-caret.js";

const STREAM = String.raw`(?:std::)?(?:__\w+::)?(?:basic_)?\w*(?:stream|ios)\b`;
const ONCE_A_BOOL = String.raw`(?:${STREAM}|boost::(?:(?:shared|scoped|intrusive)_(?:ptr|array)|optional)<)`;

const POINTER = String.raw`'[^']*\* ?(?:const)?'`;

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
    new RegExp(
      `^(?:no match for 'operator[=!]=' \\(operand types are|invalid operands to binary expression \\() ?'${STREAM}.* and '(?:long )?(?:int|long)'`,
    ),
    "since C++11, a stream cannot be compared with NULL, which meant that it had failed",
    (at, _, { isGeneric }) => {
      if (isGeneric) return [];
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
    (at, [, gcc, clang], { isGeneric }) => {
      if (isGeneric) return [];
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
