import { DateTime, type XmlRpcValue } from "../ros/xmlrpc/value.js";
import { fail } from "../system/diagnostic.js";
import { formatFloat, readFloat, readInt } from "./python/values.js";

/** A YAML date. XML-RPC has no place for its fraction of a second or its time zone, so its source is kept as well. */
export class Timestamp extends DateTime {
  constructor(readonly source: string) {
    const fields = (source.match(/\d+/g) ?? []).map((field) => field.padStart(2, "0"));
    const [year, month, day, hour = "00", minute = "00", second = "00"] = fields;
    super(`${year}${month}${day}T${hour}:${minute}:${second}`);
  }
}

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
export function formatYaml(value: XmlRpcValue): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "number")
    return formatFloat(value)
      .replace(/inf|nan/, ".$&")
      .replace(/^(-?\d)e/, "$1.0e");
  if (value instanceof Timestamp) return `!!timestamp ${quote(value.source)}`;
  if (value instanceof Uint8Array) return `!!binary ${quote(Buffer.from(value).toString("base64"))}`;
  if (Array.isArray(value)) return `[${value.map(formatYaml).join(", ")}]`;
  if (value instanceof Map) return `{${[...value].map(([key, item]) => formatYamlEntry(key, item)).join(", ")}}`;
  return String(value);
}

export function formatYamlEntry(key: string, value: XmlRpcValue): string {
  return `${/^\/[\w/]*$/.test(key) ? key : quote(key)}: ${formatYaml(value)}`;
}

function quote(text: string): string {
  // JSON leaves these bare, while YAML forbids them or takes them for line ends.
  return JSON.stringify(text).replace(
    /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
