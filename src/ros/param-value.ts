// Parameters as users of the library write them, with plain numbers and objects.
import { DateTime, MAX_NESTING, type XmlRpcValue } from "./xmlrpc/value.js";

/** A number that is sent as a double even when it is whole: `new Double(1)` is 1.0. */
export class Double {
  constructor(readonly value: number) {}
}

export type ParamValue =
  | null
  | boolean
  | number
  | bigint
  | string
  | Double
  | DateTime
  | Uint8Array
  | readonly ParamValue[]
  | { readonly [key: string]: ParamValue };

export function toWire(value: ParamValue, depth = 0): XmlRpcValue {
  if (depth > MAX_NESTING) throw new TypeError(`a parameter cannot be nested more than ${MAX_NESTING} deep`);
  if (typeof value === "number") return Object.is(value, value | 0) ? BigInt(value) : value;
  if (["boolean", "bigint", "string"].includes(typeof value) || value === null) return value as XmlRpcValue;
  if (value instanceof Double) return value.value;
  if (value instanceof DateTime || value instanceof Uint8Array) return value;
  if (value instanceof Date) return new DateTime(value.toISOString().slice(0, 19).replaceAll("-", ""));
  if (Array.isArray(value)) return value.map((item: ParamValue) => toWire(item, depth + 1));
  if (typeof value !== "object") throw new TypeError(`a parameter cannot be of type ${typeof value}`);
  const entries: [string, ParamValue][] = value instanceof Map ? [...value] : Object.entries(value);
  return new Map(entries.map(([key, item]) => [key, toWire(item, depth + 1)]));
}

export function fromWire(value: XmlRpcValue): ParamValue {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : value;
  if (Array.isArray(value)) return value.map(fromWire);
  // Unlike assignment, fromEntries takes `__proto__` as an ordinary key.
  return value instanceof Map ? Object.fromEntries([...value].map(([key, item]) => [key, fromWire(item)])) : value;
}
