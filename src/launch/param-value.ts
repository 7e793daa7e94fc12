import { fail } from "../system/diagnostic.js";
import { formatFloat, readFloat, readInt } from "./python/values.js";

/** A YAML date, with or without a time of day, as it was written. */
export class Timestamp {
  constructor(readonly text: string) {}
}

/** A parameter as a launch file states it. An int is a bigint and a double is a number, so 1 and 1.0 stay apart. */
export type ParamValue =
  null | boolean | bigint | number | string | Buffer | Timestamp | ParamValue[] | Map<string, ParamValue>;

/** roslaunch's guess at the type of a text: only a point makes a double, so `1e5` stays a string. */
export function guessType(text: string): boolean | bigint | number | string {
  if (/^(true|false)$/i.test(text)) return readBool(text);
  if (text.includes(".")) return readFloat(text) ?? text;
  return text.includes("_") ? text : (readInt(text) ?? text);
}

export function readBool(text: string): boolean {
  if (/^(true|1)$/i.test(text.trim())) return true;
  if (/^(false|0)$/i.test(text.trim())) return false;
  return fail(`"${text}" is not a bool`, { hint: "write true or false" });
}

/** One line of YAML that reads back as the same value, of the same type. */
export function formatYaml(value: ParamValue): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "number")
    return formatFloat(value)
      .replace(/inf|nan/, ".$&")
      .replace(/^(-?\d)e/, "$1.0e");
  if (value instanceof Timestamp) return `!!timestamp ${quote(value.text)}`;
  if (value instanceof Buffer) return `!!binary ${quote(value.toString("base64"))}`;
  if (Array.isArray(value)) return `[${value.map(formatYaml).join(", ")}]`;
  if (value instanceof Map) return `{${[...value].map(([key, item]) => formatYamlEntry(key, item)).join(", ")}}`;
  return String(value);
}

export function formatYamlEntry(key: string, value: ParamValue): string {
  return `${/^\/[\w/]*$/.test(key) ? key : quote(key)}: ${formatYaml(value)}`;
}

function quote(text: string): string {
  // JSON leaves these bare, while YAML forbids them or takes them for line ends.
  return JSON.stringify(text).replace(
    /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
