import { fail } from "../../system/diagnostic.js";
import { parseTemplate } from "./formats/brace-format.js";
import { readFloat, readInt } from "./numbers/conversions.js";
import { unsupported, type Value } from "./values.js";

const LETTERS: Readonly<Record<string, string>> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
const ESCAPE = /\\(?:([0-7]{1,3})|(x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})|(.))/gs;

export function readNumber(token: string): Value {
  const value = /^(?!0x).*[.e]/i.test(token) ? readFloat(token) : readInt(token, 0);
  return value ?? fail(`"${token}" is not a number`, { hint: token.startsWith("0") ? "drop the first 0" : undefined });
}

/** `parse` reads the expression in a field of an f-string. */
export function readString(token: string, parse: (text: string) => () => Value): () => string {
  const [, prefix = "", , body = ""] = /^(\w*)('''|"""|'|")(.*)\2$/s.exec(token) ?? [];
  const literal = /r/i.test(prefix) ? String : unescape;
  if (/f/i.test(prefix)) return parseTemplate(body, parse, literal);
  const text = literal(body);
  return () => text;
}

function unescape(body: string): string {
  return body.replace(ESCAPE, (whole, octal?: string, hex?: string, letter: string = "") => {
    if (octal !== undefined) return String.fromCodePoint(parseInt(octal, 8));
    const code = parseInt(hex?.slice(1) ?? "", 16);
    if (code < 0xd800 || (code > 0xdfff && code <= 0x10ffff)) return String.fromCodePoint(code);
    if (hex !== undefined || "xuUN".includes(letter)) unsupported(`the escape ${whole}`, "write \\\\ for a backslash");
    return letter === "\n" ? "" : `\\'"`.includes(letter) ? letter : (LETTERS[letter] ?? whole);
  });
}
