import { fail } from "../../system/diagnostic.js";
import { formatWithBraces } from "./format.js";
import { calculate, itemAt, order } from "./operators.js";
import { asFloat, asString, isTruthy, itemsOf, joinTexts, readFloat, readInt, repr, str, toFixed } from "./values.js";
import type { Value } from "./values.js";

export type Callable = (...args: Value[]) => Value;

export const constants: ReadonlyMap<string, Value> = new Map(
  Object.entries({
    True: true,
    False: false,
    true: true,
    false: false,
    None: null,
    pi: Math.PI,
    tau: 2 * Math.PI,
    e: Math.E,
    inf: Infinity,
    nan: NaN,
  }),
);

const sameInJavaScript = "sin cos tan asin acos atan atan2 sinh cosh tanh sqrt exp log2 log10 hypot pow".split(" ");

function onFloats(compute: (...args: number[]) => number): Callable {
  return (...args) => {
    const result = compute(...args.map(asFloat));
    return Number.isNaN(result) ? fail(`the function has no value for (${args.map(repr).join(", ")})`) : result;
  };
}

function toInt(value: Value, round: (value: number) => number = Math.trunc): bigint {
  if (typeof value === "bigint") return value;
  if (typeof value === "string") return readInt(value) ?? fail(`${repr(value)} is not a whole number`);
  return Number.isFinite(asFloat(value)) ? BigInt(round(asFloat(value))) : fail(`${repr(value)} is not finite`);
}

function toFloat(value: Value): number {
  return typeof value === "string" ? (readFloat(value) ?? fail(`${repr(value)} is not a number`)) : asFloat(value);
}

function round(value: Value, digits?: Value): Value {
  if (digits === undefined) return toInt(value, (float) => Number(toFixed(float, 0)));
  if (asFloat(digits) < 0) fail("rounding to a negative number of digits is not supported");
  return typeof value === "bigint" ? value : Number(toFixed(asFloat(value), asFloat(digits)));
}

/** `min` for a direction of -1, `max` for 1. */
function extreme(direction: number): Callable {
  return (first, ...rest) => {
    const items = rest.length === 0 ? itemsOf(first) : [first, ...rest];
    if (items.length === 0) fail("an empty list has no least or greatest item");
    return items.reduce((best, item) => (order(item, best) * direction > 0 ? item : best));
  };
}

export const functions: ReadonlyMap<string, Callable> = new Map(
  Object.entries<Callable>({
    ...Object.fromEntries(sameInJavaScript.map((name) => [name, onFloats(Math[name as "hypot"].bind(Math))])),
    log: onFloats((value, base = Math.E) => Math.log(value) / Math.log(base)),
    fabs: onFloats(Math.abs),
    radians: onFloats((degrees) => degrees * (Math.PI / 180)),
    degrees: onFloats((radians) => radians * (180 / Math.PI)),
    floor: (value) => toInt(value, Math.floor),
    ceil: (value) => toInt(value, Math.ceil),
    trunc: (value) => toInt(value),
    int: (value) => toInt(value),
    float: toFloat,
    bool: isTruthy,
    str,
    list: itemsOf,
    len: (value) => BigInt(itemsOf(value).length),
    abs: (value) => calculate("*", value, asFloat(value) < 0 ? -1n : 1n),
    round: (value, ...digits) => round(value, digits[0]),
    min: extreme(-1),
    max: extreme(1),
    sum: (items) => itemsOf(items).reduce((total, item) => calculate("+", total, item), 0n),
    any: (items) => itemsOf(items).some(isTruthy),
    all: (items) => itemsOf(items).every(isTruthy),
  }),
);

function strip(text: string, sides: { left?: true; right?: true }, characters: Value): string {
  const unwanted = asString(characters ?? " \t\n\r");
  let [start, end] = [0, text.length];
  while (sides.left && start < end && unwanted.includes(text.charAt(start))) start++;
  while (sides.right && start < end && unwanted.includes(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}

const oneOrMany = (value: Value): string[] => (Array.isArray(value) ? [...value] : [value]).map(asString);

function stringMethods(text: string): Record<string, Callable> {
  return {
    lower: () => text.toLowerCase(),
    upper: () => text.toUpperCase(),
    capitalize: () => text.charAt(0).toUpperCase() + text.slice(1).toLowerCase(),
    isdigit: () => /^\d+$/.test(text),
    strip: (characters = null) => strip(text, { left: true, right: true }, characters),
    lstrip: (characters = null) => strip(text, { left: true }, characters),
    rstrip: (characters = null) => strip(text, { right: true }, characters),
    startswith: (starts) => oneOrMany(starts).some((start) => text.startsWith(start)),
    endswith: (ends) => oneOrMany(ends).some((end) => text.endsWith(end)),
    find: (part) => BigInt(text.indexOf(asString(part))),
    count: (part) => BigInt(text.split(asString(part)).length - 1),
    replace: (old, fresh) => joinTexts(text.split(asString(old)), String, asString(fresh)),
    split: (separator = null) => (separator === null ? (text.match(/\S+/g) ?? []) : text.split(asString(separator))),
    join: (items) => joinTexts(itemsOf(items), asString, text),
    format: (...values) => {
      let next = 0n;
      return formatWithBraces(text, (field) => itemAt(values, field === "" ? next++ : toInt(field)));
    },
  };
}

export function methodOf(owner: Value, name: string): Callable {
  let methods: Record<string, Callable> = {};
  if (typeof owner === "string") methods = stringMethods(owner);
  if (owner instanceof Map) methods = { get: (key, otherwise = null) => owner.get(key) ?? otherwise };
  return new Map(Object.entries(methods)).get(name) ?? fail(`${repr(owner)} has no supported method "${name}"`);
}
