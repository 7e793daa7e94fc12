import { DateTime } from "../../ros/xmlrpc/value.js";
import { fail } from "../../system/diagnostic.js";
import { readFloat, readInt } from "../python/numbers/conversions.js";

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
