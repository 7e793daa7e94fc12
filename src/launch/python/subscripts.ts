import { fail } from "../../system/diagnostic.js";
import { asInt, Dictionary, itemsOf, Range, refuseType, repr, str, Tuple, typeName, type Value } from "./values.js";

export function itemAt(container: Value, key: Value): Value {
  const item = container instanceof Dictionary ? container.get(key) : sequenceItems(container).at(Number(asInt(key)));
  return item === undefined ? fail(`the ${typeName(container)} has no item ${repr(key)}`) : item;
}

export function slice(sequence: Value, [start = null, stop = null, stride = null]: readonly Value[]): Value {
  const items = sequenceItems(sequence);
  const step = stride === null ? 1n : asInt(stride) || fail("the step of a slice cannot be zero");
  const length = BigInt(items.length);
  const [least, most] = step > 0n ? [0n, length] : [-1n, length - 1n];
  const clamp = (bound: Value, otherwise: bigint): bigint => {
    if (bound === null) return otherwise;
    const index = asInt(bound) + (asInt(bound) < 0n ? length : 0n);
    return index < least ? least : index > most ? most : index;
  };
  const [from, to] = [clamp(start, step > 0n ? least : most), clamp(stop, step > 0n ? most : least)];
  if (sequence instanceof Range) {
    return new Range(sequence.start + from * sequence.step, sequence.start + to * sequence.step, step * sequence.step);
  }
  const count = Number(new Range(from, to, step).length);
  const chosen = Array.from({ length: count }, (_, index) => items[Number(from + BigInt(index) * step)] ?? null);
  if (typeof sequence === "string") return chosen.map(str).join("");
  return sequence instanceof Tuple ? Tuple.from(chosen) : chosen;
}

function sequenceItems(value: Value): Value[] {
  const isSequence = typeof value === "string" || Array.isArray(value) || value instanceof Range;
  return isSequence ? itemsOf(value) : refuseType("a string or a list", value);
}
