import { fail } from "../../system/diagnostic.js";
import {
  asNumeric,
  asString,
  Dictionary,
  itemsOf,
  iterate,
  Range,
  typeName,
  unsupported,
  type Value,
} from "./values.js";

export const comparisons = {
  "==": equals,
  "!=": (left, right) => !equals(left, right),
  "<": (left, right) => order(left, right) < 0,
  "<=": (left, right) => order(left, right) <= 0,
  ">": (left, right) => order(left, right) > 0,
  ">=": (left, right) => order(left, right) >= 0,
  in: isIn,
  "not in": (left, right) => !isIn(left, right),
  is: isSame,
  "is not": (left, right) => !isSame(left, right),
} satisfies Record<string, (left: Value, right: Value) => boolean>;

function equals(left: Value, right: Value): boolean {
  if (asNumeric(left) !== undefined && asNumeric(right) !== undefined) return order(left, right) === 0;
  if (typeName(left) !== typeName(right)) return false;
  if (left instanceof Range) return equals(itemsOf(left), itemsOf(right));
  if (Array.isArray(left) && Array.isArray(right)) {
    return left.length === right.length && left.every((item, index) => itemsEqual(item, right[index]));
  }
  if (left instanceof Dictionary && right instanceof Dictionary) {
    const { entries } = left;
    return entries.length === right.entries.length && entries.every(([key, item]) => itemsEqual(item, right.get(key)));
  }
  return typeof left === "function" && left !== right ? unsupported("comparing two functions") : left === right;
}

/** Inside a container, one nan equals another if Python happens to keep them in the same object. */
function itemsEqual(left: Value, right: Value | undefined): boolean {
  if (Number.isNaN(left) && Number.isNaN(right)) unsupported("looking for nan among items");
  return right !== undefined && equals(left, right);
}

function isIn(item: Value, container: Value): boolean {
  if (typeof container === "string") return container.includes(asString(item));
  if (container instanceof Dictionary) return container.get(item) !== undefined;
  for (const each of iterate(container)) if (itemsEqual(item, each)) return true;
  return false;
}

/** Python keeps one object for None, each bool and each small int. For other equal values it is a matter of chance. */
function isSame(left: Value, right: Value): boolean {
  if (typeName(left) !== typeName(right) || !itemsEqual(left, right)) return false;
  const isUnique =
    left === null || typeof left === "boolean" || (typeof left === "bigint" && left >= -5n && left <= 256n);
  return isUnique || unsupported(`"is" on a ${typeName(left)}`, "write == or !=");
}

/** Negative, zero or positive; NaN when either side is. */
export function order(left: Value, right: Value): number {
  if (Array.isArray(left) && Array.isArray(right) && typeName(left) === typeName(right)) {
    const at = left.findIndex((item, index) => index < right.length && !itemsEqual(item, right[index]));
    return at < 0 ? left.length - right.length : order(left[at] ?? null, right[at] ?? null);
  }
  // UTF-8 sorts by code point, which JavaScript's strings do not.
  if (typeof left === "string" && typeof right === "string") return Buffer.from(left).compare(Buffer.from(right));
  const [a, b] = [asNumeric(left), asNumeric(right)];
  if (a === undefined || b === undefined)
    return fail(`${typeName(left)} and ${typeName(right)} cannot be put in order`);
  return a <= b || a >= b ? Number(a > b) - Number(a < b) : NaN;
}
