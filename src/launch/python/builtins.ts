import { fail } from "../../system/diagnostic.js";
import { order } from "./comparisons.js";
import { readFloat, readInt } from "./numbers/conversions.js";
import { fractionOf, isNegative, roundScaled } from "./numbers/floats.js";
import { toWhole } from "./numbers/math-module.js";
import { applySign, calculate } from "./operators.js";
import { defineFunctions, type Body } from "./signatures.js";
import { asCallable, asFloat, asInt, asNumeric, asString, isTruthy, itemsOf, iterate, Lazy, Range } from "./values.js";
import { refuseType, repr, str, Tuple, unsupported, type Callable, type Value } from "./values.js";

/** No float has a digit further from its point. */
const MAX_PLACES = 1100;

export const builtins: ReadonlyMap<string, Callable> = defineFunctions({
  "int(x?, /, base?)": toInt,
  "float(x?, /)": (value = 0) =>
    typeof value === "string" ? (readFloat(value) ?? fail(`${repr(value)} is not a number`)) : asFloat(value),
  "bool(x?, /)": (value = false) => isTruthy(value),
  "str(object?)": (value = "") => str(value),
  "list(items?, /)": (items = []) => itemsOf(items),
  "tuple(items?, /)": (items = []) => Tuple.from(iterate(items)),
  "len(items, /)": (items) => (items instanceof Lazy ? refuseType("a list", items) : BigInt(itemsOf(items).length)),
  "abs(x, /)": (value) => applySign(isNegative(asNumeric(value) ?? 0) ? "-" : "+", value),
  "round(number, ndigits?)": round,
  "min(*items, key?, default?)": extreme(-1),
  "max(*items, key?, default?)": extreme(1),
  "sum(items, /, start?)": (items, start = 0n) => {
    if (typeof start === "string") fail("sum() does not add strings", { hint: "use ''.join(…)" });
    return itemsOf(items).reduce((total, item) => calculate("+", total, item), start);
  },
  "any(items, /)": (items) => holdsOne(items, true),
  "all(items, /)": (items) => !holdsOne(items, false),
  "map(function, items, /, *more)": (callee, items, more) =>
    new Lazy(
      mapped(
        callee,
        [items, ...itemsOf(more)].map((each) => iterate(each)[Symbol.iterator]()),
      ),
    ),
  "range(start, stop?, step?, /)": (start, stop?: Value, step = 1n) =>
    stop === undefined
      ? new Range(0n, asInt(start), 1n)
      : new Range(asInt(start), asInt(stop), asInt(step) || fail("the step of a range cannot be zero")),
  "sorted(items, /, *, key?, reverse?)": sorted,
});

function toInt(value?: Value, base?: Value): bigint {
  if (base === undefined && typeof value !== "string") return value === undefined ? 0n : toWhole(value, Math.trunc);
  const radix = base === undefined ? 10 : Number(asInt(base));
  if (radix < 0 || radix === 1 || radix > 36) fail("a base must be from 2 to 36, or 0");
  const text = asString(value ?? null);
  return readInt(text, radix) ?? fail(`${repr(text)} is not a whole number`);
}

function round(value: Value, digits: Value = null): Value {
  const numeric = asNumeric(value) ?? refuseType("a number", value);
  const sign = isNegative(numeric) ? "-" : "";
  if (digits === null) return toWhole(numeric, (float) => Number(`${sign}${roundScaled(fractionOf(float), 0)}`));
  const places = Math.min(Number(asInt(digits)), typeof numeric === "bigint" ? 0 : MAX_PLACES);
  if (places < -MAX_PLACES) fail(`the rounding is over the limit of ${MAX_PLACES} places`);
  if (typeof numeric === "number" && !Number.isFinite(numeric)) return numeric;
  const rounded = `${sign}${roundScaled(fractionOf(numeric), places)}`;
  if (typeof numeric === "bigint") return BigInt(rounded) * 10n ** BigInt(-places);
  const float = Number(`${rounded}e${-places}`);
  return Number.isFinite(float) ? float : fail("the result is over the limit of a float");
}

function keyed(items: Value, key: Value): { item: Value; rank: Value }[] {
  return itemsOf(items).map((item) => ({ item, rank: key === null ? item : asCallable(key)([item]) }));
}

/** `min` for a direction of -1, `max` for 1. */
function extreme(direction: number): Body {
  return (values, key = null, otherwise?: Value) => {
    const [first, ...rest] = itemsOf(values);
    if (first === undefined) fail("min() and max() need something to choose from");
    if (rest.length > 0 && otherwise !== undefined) fail("a default goes only with a single list");
    const entries = keyed(rest.length === 0 ? first : values, key);
    if (entries.length === 0)
      return otherwise === undefined ? fail("an empty list has no least or greatest item") : otherwise;
    return entries.reduce((best, entry) => (order(entry.rank, best.rank) * direction > 0 ? entry : best)).item;
  };
}

function sorted(items: Value, key: Value = null, reverse: Value = false): Value {
  if (BigInt.asIntN(32, asInt(reverse)) !== asInt(reverse)) refuseType("a bool", reverse);
  const direction = asInt(reverse) === 0n ? 1 : -1;
  return keyed(items, key)
    .sort((a, b) => {
      const result = order(a.rank, b.rank);
      return Number.isNaN(result) ? unsupported("sorting nan") : result * direction;
    })
    .map(({ item }) => item);
}

function holdsOne(items: Value, truth: boolean): boolean {
  for (const item of iterate(items)) if (isTruthy(item) === truth) return true;
  return false;
}

function* mapped(callee: Value, sources: readonly Iterator<Value>[]): Generator<Value> {
  for (;;) {
    const args: Value[] = [];
    for (const source of sources) {
      const next = source.next();
      if (next.done) return;
      args.push(next.value);
    }
    yield asCallable(callee)(args);
  }
}
