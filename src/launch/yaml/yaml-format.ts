import type { XmlRpcValue } from "../../ros/xmlrpc/value.js";
import { Timestamp } from "../tags/param-types.js";
import { formatFloat } from "../python/numbers/floats.js";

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
