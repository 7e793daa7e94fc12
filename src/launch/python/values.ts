import { fail } from "../../system/diagnostic.js";

/** A value of a Python expression. An `int` is a bigint and a `float` is a number, so 1 and 1.0 stay apart. */
export type Value = null | boolean | bigint | number | string | Value[] | Dictionary;
type Dictionary = Map<Value, Value>;
export class Tuple extends Array<Value> {}

/** The most characters or items that an expression or substitution may produce. */
export const MAX_LENGTH = 16 * 1024 * 1024;

export function checkLength(length: number): void {
  if (length > MAX_LENGTH) fail(`the value grows past the limit of ${MAX_LENGTH / 2 ** 20} MiB`);
}

export function typeName(value: Value): string {
  if (value === null) return "None";
  if (value instanceof Map) return "dict";
  if (Array.isArray(value)) return value instanceof Tuple ? "tuple" : "list";
  if (typeof value === "boolean") return "bool";
  if (typeof value === "string") return "str";
  return typeof value === "bigint" ? "int" : "float";
}

export function isTruthy(value: Value): boolean {
  if (value instanceof Map) return value.size > 0;
  if (Array.isArray(value)) return value.length > 0;
  return Boolean(value) || Number.isNaN(value);
}

/** The number behind a value, where a bool counts as an int. */
export function asNumeric(value: Value): bigint | number | undefined {
  if (typeof value === "boolean") return BigInt(value);
  return typeof value === "bigint" || typeof value === "number" ? value : undefined;
}

export function asFloat(value: Value): number {
  return Number(asNumeric(value) ?? fail(`a number is needed where there is the ${typeName(value)} ${repr(value)}`));
}

export function asString(value: Value): string {
  return typeof value === "string" ? value : fail(`a string is needed where there is ${repr(value)}`);
}

export function itemsOf(value: Value): Value[] {
  if (value instanceof Map) return [...value.keys()];
  return typeof value === "string" || Array.isArray(value) ? [...value] : fail(`${repr(value)} has no items`);
}

/** Python's `str()`. */
export function str(value: Value): string {
  return typeof value === "string" ? value : repr(value);
}

export function repr(value: Value): string {
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "bigint") return String(value);
  if (typeof value === "number") return formatFloat(value);
  if (typeof value === "string") return quote(value);
  if (value instanceof Map) return `{${joinTexts([...value], ([key, item]) => `${repr(key)}: ${repr(item)}`, ", ")}}`;
  const items = joinTexts(value, repr, ", ");
  return value instanceof Tuple ? `(${items}${value.length === 1 ? "," : ""})` : `[${items}]`;
}

/** Joins within the limit on length, which is checked as the text grows. */
export function joinTexts<T>(items: readonly T[], textOf: (item: T) => string, separator: string): string {
  let joined = "";
  for (const [index, item] of items.entries()) {
    joined += (index === 0 ? "" : separator) + textOf(item);
    checkLength(joined.length);
  }
  return joined;
}

function quote(text: string): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replaceAll("\\", "\\\\").replaceAll("\n", "\\n").replaceAll("\t", "\\t");
  return mark + escaped.replaceAll(mark, `\\${mark}`) + mark;
}

/** The shortest digits that read back as the same float, laid out as Python does. */
export function formatFloat(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (value < 0 || Object.is(value, -0)) return `-${formatFloat(-value)}`;
  if (value === Infinity) return "inf";
  if (value !== 0 && (value < 1e-4 || value >= 1e16)) return value.toExponential().replace(/(?<=e[-+])\d$/, "0$&");
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

/** What Python's `int()` makes of a text. */
export function readInt(text: string): bigint | undefined {
  return /^[-+]?\d+(_\d+)*$/.test(text.trim()) ? BigInt(text.replaceAll("_", "")) : undefined;
}

/** What Python's `float()` makes of a text. */
export function readFloat(text: string): number | undefined {
  const bare = text.trim().replace(/(?<=\d)_(?=\d)/g, "");
  if (/^[-+]?nan$/i.test(bare)) return NaN;
  if (/^[-+]?inf(inity)?$/i.test(bare)) return bare.startsWith("-") ? -Infinity : Infinity;
  return /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(bare) ? Number(bare) : undefined;
}

/** Digits after the point as Python gives them: an exact tie goes to the even digit, where `toFixed` rounds it up. */
export function toFixed(value: number, digits: number): string {
  const exact = value.toFixed(100);
  const cut = exact.indexOf(".") + 1 + digits;
  const kept = exact.slice(0, cut).replace(/\.$/, "");
  return /^50*$/.test(exact.slice(cut)) && /[02468]$/.test(kept) ? kept : value.toFixed(Math.min(digits, 100));
}
