import { fail } from "../../system/diagnostic.js";
import { formatFloat } from "./numbers/floats.js";

/** A value of a Python expression. An `int` is a bigint and a `float` is a number, so 1 and 1.0 stay apart. */
export type Value = null | boolean | bigint | number | string | Value[] | Dictionary | Range | Lazy | Callable;
export type Callable = (args: readonly Value[], keywords?: ReadonlyMap<string, Value>) => Value;
export class Tuple extends Array<Value> {}

export class Range {
  constructor(
    readonly start: bigint,
    readonly stop: bigint,
    readonly step: bigint,
  ) {}

  get length(): bigint {
    const count = (this.stop - this.start + this.step + (this.step > 0n ? -1n : 1n)) / this.step;
    return count > 0n ? count : 0n;
  }
}

/** What `map` gives: items that are computed when asked for, and only once. */
export class Lazy {
  constructor(readonly source: Iterator<Value>) {}
}

export class Dictionary {
  readonly #entries = new Map<string, readonly [Value, Value]>();

  constructor(entries: Iterable<readonly [Value, Value]>) {
    for (const [key, value] of entries) {
      const hash = hashOf(key);
      const [first = key] = this.#entries.get(hash) ?? [];
      this.#entries.set(hash, [first, value]);
    }
  }

  get entries(): (readonly [Value, Value])[] {
    return [...this.#entries.values()];
  }

  get(key: Value): Value | undefined {
    return this.#entries.get(hashOf(key))?.[1];
  }
}

/** The same text for keys that are equal, such as 1, 1.0 and True. */
function hashOf(key: Value): string {
  if (key instanceof Tuple) return `(${joinTexts(key, hashOf, ",")})`;
  if (Array.isArray(key) || key instanceof Dictionary) fail(`a ${typeName(key)} cannot be a key`);
  if (key instanceof Range || Number.isNaN(key)) unsupported(`${repr(key)} as a key`);
  return typeof key === "boolean" || Number.isInteger(key) ? String(BigInt(key as number)) : repr(key);
}

/** For what Python can do and we cannot. */
export function unsupported(what: string, hint?: string): never {
  return fail(`${what} is not supported`, { hint });
}

/** The most characters or items that an expression or substitution may produce. */
export const MAX_LENGTH = 16 * 1024 * 1024;
const MAX_ITEMS = 1_000_000;

export function checkLength(length: number): void {
  if (length > MAX_LENGTH) fail(`the value grows past the limit of ${MAX_LENGTH / 2 ** 20} MiB`);
}

export function typeName(value: Value): string {
  if (value === null) return "None";
  if (value instanceof Dictionary) return "dict";
  if (value instanceof Range) return "range";
  if (value instanceof Lazy) return "map";
  if (Array.isArray(value)) return value instanceof Tuple ? "tuple" : "list";
  if (typeof value === "function") return "function";
  if (typeof value === "boolean") return "bool";
  if (typeof value === "string") return "str";
  return typeof value === "bigint" ? "int" : "float";
}

export function isTruthy(value: Value): boolean {
  if (value instanceof Dictionary) return value.entries.length > 0;
  if (Array.isArray(value) || value instanceof Range) return value.length > 0;
  return Boolean(value) || Number.isNaN(value);
}

export function refuseType(wanted: string, value: Value): never {
  const isPlain = value !== null && typeof value !== "object" && typeof value !== "function";
  const found = isPlain ? `the ${typeName(value)} ${repr(value).slice(0, 80)}` : `a ${typeName(value)}`;
  return fail(`${wanted} is needed where there is ${value === null ? "None" : found}`);
}

/** The number behind a value, where a bool counts as an int. */
export function asNumeric(value: Value): bigint | number | undefined {
  if (typeof value === "boolean") return BigInt(value);
  return typeof value === "bigint" || typeof value === "number" ? value : undefined;
}

export function asInt(value: Value): bigint {
  const numeric = asNumeric(value);
  return typeof numeric === "bigint" ? numeric : refuseType("a whole number", value);
}

export function asFloat(value: Value): number {
  const float = Number(asNumeric(value) ?? refuseType("a number", value));
  return typeof value === "bigint" && !Number.isFinite(float) ? fail("an int is over the limit of a float") : float;
}

export function asString(value: Value): string {
  return typeof value === "string" ? value : refuseType("a string", value);
}

export function asCallable(value: Value): Callable {
  return typeof value === "function" ? value : refuseType("a function", value);
}

let itemsVisited = 0;

/** `map` can repeat work that is within every other limit, so all that one expression visits is counted. */
export function resetItemCount(): void {
  itemsVisited = 0;
}

/** A string's items are its code points. */
export function iterate(value: Value): Iterable<Value> {
  if (typeof value === "string" || Array.isArray(value) || value instanceof Range) itemsVisited += Number(value.length);
  if (itemsVisited > MAX_ITEMS) fail(`the expression goes through more than the limit of ${MAX_ITEMS} items`);
  if (typeof value === "string" || Array.isArray(value)) return value;
  if (value instanceof Dictionary) return value.entries.map(([key]) => key);
  // Without `return`, a loop that ends early leaves the rest for the next one.
  if (value instanceof Lazy) return { [Symbol.iterator]: () => ({ next: () => value.source.next() }) };
  if (!(value instanceof Range)) return refuseType("something with items", value);
  return Array.from({ length: Number(value.length) }, (_, index) => value.start + BigInt(index) * value.step);
}

export function itemsOf(value: Value): Value[] {
  return [...iterate(value)];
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
  // Python would print an address.
  if (value instanceof Lazy) return unsupported("the text of a map", "put list() around it");
  if (typeof value === "function") {
    return unsupported("the text of a function", "call it; for an argument of the same name, write arg('name')");
  }
  if (value instanceof Range)
    return `range(${value.start}, ${value.stop}${value.step === 1n ? "" : `, ${value.step}`})`;
  if (value instanceof Dictionary) return `{${joinTexts(value.entries, (entry) => entry.map(repr).join(": "), ", ")}}`;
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

const SHORT_ESCAPES: Readonly<Record<string, string>> = { "\\": "\\\\", "\n": "\\n", "\t": "\\t", "\r": "\\r" };

function quote(text: string): string {
  const mark = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replace(/\\|(?! )[\p{C}\p{Z}]/gu, (character) => {
    const code = character.codePointAt(0) ?? 0;
    const [letter, width] = code < 0x100 ? ["x", 2] : code < 0x10000 ? ["u", 4] : ["U", 8];
    return SHORT_ESCAPES[character] ?? `\\${letter}${code.toString(16).padStart(width, "0")}`;
  });
  return mark + escaped.replaceAll(mark, `\\${mark}`) + mark;
}
