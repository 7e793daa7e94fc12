import { fail } from "../../system/diagnostic.js";
import { formatWithPercent } from "./format.js";
import { asFloat, asNumeric, asString, checkLength, itemsOf, repr, Tuple, typeName, type Value } from "./values.js";

const MAX_INT_BITS = 16384;

export type Arithmetic = "+" | "-" | "*" | "/" | "//" | "%" | "**";
export type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "not in" | "is" | "is not";

export function calculate(operator: Arithmetic, left: Value, right: Value): Value {
  const [a, b] = [asNumeric(left), asNumeric(right)];
  if (a !== undefined && b !== undefined) {
    const divides = ["/", "//", "%"].includes(operator) ? Number(b) === 0 : operator === "**" && !a && b < 0;
    if (divides) fail("it divides by zero");
    const staysWhole = typeof a === "bigint" && typeof b === "bigint" && (operator !== "**" || b >= 0n);
    return staysWhole ? calculateInts(operator, a, b) : calculateFloats(operator, Number(a), Number(b));
  }
  if (operator === "%" && typeof left === "string") return formatWithPercent(left, right);
  if (operator === "*" && typeof b === "bigint") return repeat(left, b);
  if (operator === "*" && typeof a === "bigint") return repeat(right, a);
  if (operator === "+" && typeof left === "string" && typeof right === "string") {
    checkLength(left.length + right.length);
    return left + right;
  }
  if (operator === "+" && Array.isArray(left) && Array.isArray(right)) return left.concat(right);
  return fail(`"${operator}" does not combine ${typeName(left)} and ${typeName(right)}`, {
    hint: "an argument that looks like a number or a bool is one: convert it with str(), int() or float()",
  });
}

function calculateInts(operator: Arithmetic, a: bigint, b: bigint): Value {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return Number(a) / Number(b);
    case "%":
      return ((a % b) + b) % b;
    case "//":
      return (a - (((a % b) + b) % b)) / b;
    case "**":
      if ((a.toString(2).length - 1) * Number(b) > MAX_INT_BITS) fail(`the power is over ${MAX_INT_BITS} bits long`);
      return a ** b;
  }
}

function calculateFloats(operator: Arithmetic, a: number, b: number): number {
  // Python's remainder takes the sign of the divisor.
  const remainder = (a % b !== 0 && a < 0 !== b < 0 ? (a % b) + b : a % b) || Math.sign(b) * 0;
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return a / b;
    case "%":
      return remainder;
    case "//":
      return Math.round((a - remainder) / b) || (a / b) * 0;
    case "**":
      return a ** b;
  }
}

function repeat(sequence: Value, times: bigint): Value {
  const count = Math.max(0, Number(times));
  const items = itemsOf(sequence);
  checkLength(count * Math.max(1, items.length));
  if (typeof sequence === "string") return sequence.repeat(count);
  return Array.from({ length: count * items.length }, (_, index) => items[index % items.length] ?? null);
}

export function compare(operator: Comparison, left: Value, right: Value): boolean {
  switch (operator) {
    case "==":
      return equals(left, right);
    case "!=":
      return !equals(left, right);
    case "is":
      return left === right;
    case "is not":
      return left !== right;
    case "in":
      if (typeof right === "string") return right.includes(asString(left));
      return itemsOf(right).some((item) => equals(item, left));
    case "not in":
      return !compare("in", left, right);
    case "<":
      return order(left, right) < 0;
    case "<=":
      return order(left, right) <= 0;
    case ">":
      return order(left, right) > 0;
    case ">=":
      return order(left, right) >= 0;
  }
}

function equals(left: Value, right: Value): boolean {
  if (asNumeric(left) !== undefined && asNumeric(right) !== undefined) return order(left, right) === 0;
  if (Array.isArray(left) && Array.isArray(right) && typeName(left) === typeName(right)) {
    return left.length === right.length && left.every((item, index) => equals(item, right[index] ?? null));
  }
  return repr(left) === repr(right);
}

/** Negative, zero or positive; NaN when either side is. */
export function order(left: Value, right: Value): number {
  if (Array.isArray(left) && Array.isArray(right)) {
    const at = left.findIndex((item, index) => index < right.length && !equals(item, right[index] ?? null));
    return at < 0 ? left.length - right.length : order(left[at] ?? null, right[at] ?? null);
  }
  const [a, b] =
    typeof left === "string" && typeof right === "string" ? [left, right] : [asNumeric(left), asNumeric(right)];
  if (a === undefined || b === undefined) return fail(`${repr(left)} and ${repr(right)} cannot be put in order`);
  return a <= b || a >= b ? Number(a > b) - Number(a < b) : NaN;
}

export function itemAt(container: Value, key: Value): Value {
  const item = container instanceof Map ? container.get(key) : itemsOf(container).at(asFloat(key));
  return item === undefined ? fail(`${repr(container)} has no item ${repr(key)}`) : item;
}

export function slice(sequence: Value, start: Value, end: Value): Value {
  const [from, to] = [start, end].map((bound) => (bound === null ? undefined : asFloat(bound)));
  const items = itemsOf(sequence).slice(from, to);
  if (typeof sequence === "string") return items.join("");
  return sequence instanceof Tuple ? Tuple.from(items) : items;
}
