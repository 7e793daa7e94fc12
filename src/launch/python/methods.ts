import { fail } from "../../system/diagnostic.js";
import { parseTemplate } from "./formats/brace-format.js";
import { SPACE, strip } from "./numbers/conversions.js";
import { defineFunctions, type Body } from "./signatures.js";
import { itemAt } from "./subscripts.js";
import { asInt, asString, checkLength, Dictionary, itemsOf, joinTexts, Tuple, typeName } from "./values.js";
import { unsupported, type Callable, type Value } from "./values.js";

export function methodOf(owner: Value, name: string): Callable {
  const bodies =
    typeof owner === "string" ? stringMethods(owner) : owner instanceof Dictionary ? dictMethods(owner) : {};
  return defineFunctions(bodies).get(name) ?? unsupported(`the method "${name}" of ${typeName(owner)}`);
}

function dictMethods(owner: Dictionary): Record<string, Body> {
  return {
    "get(key, default?, /)": (key, otherwise = null) => (owner.get(key) === undefined ? otherwise : itemAt(owner, key)),
  };
}

function stringMethods(text: string): Record<string, Body> {
  const stripping =
    (sides: Parameters<typeof strip>[1]): Body =>
    (characters = null) => {
      const unwanted = characters === null ? undefined : new Set(asString(characters));
      return strip(text, sides, unwanted && ((character) => unwanted.has(character)));
    };
  const atEdge =
    (test: "startsWith" | "endsWith"): Body =>
    (parts, start = null, end = null) => {
      const { inside } = between(text, start, end);
      return (parts instanceof Tuple ? parts : [parts]).map(asString).some((part) => inside?.[test](part));
    };
  return {
    "lower()": () => text.toLowerCase(),
    "upper()": () => text.toUpperCase(),
    "capitalize()": () => capitalize(text),
    "isdigit()": () => (/\p{No}/u.test(text) ? unsupported("isdigit() of such a numeral") : /^\p{Nd}+$/u.test(text)),
    "strip(chars?, /)": stripping("both"),
    "lstrip(chars?, /)": stripping("left"),
    "rstrip(chars?, /)": stripping("right"),
    "startswith(prefix, start?, end?, /)": atEdge("startsWith"),
    "endswith(suffix, start?, end?, /)": atEdge("endsWith"),
    "find(sub, start?, end?, /)": (sub, start = null, end = null) => {
      const [part, { inside, offset }] = [asString(sub), between(text, start, end)];
      return inside?.includes(part) ? BigInt(offset + [...inside.slice(0, inside.indexOf(part))].length) : -1n;
    },
    "count(sub, start?, end?, /)": (sub, start = null, end = null) => {
      const [part, { inside }] = [asString(sub), between(text, start, end)];
      return inside === undefined ? 0n : BigInt(piecesAround(inside, part, -1n).length - 1);
    },
    "replace(old, new, count?, /)": (old, fresh, count = -1n) =>
      joinTexts(piecesAround(text, asString(old), asCount(count)), String, asString(fresh)),
    "split(sep?, maxsplit?)": (separator = null, most = -1n) => split(text, separator, asCount(most)),
    "rsplit(sep?, maxsplit?)": (separator = null, most = -1n) =>
      split(reversed(text), separator === null ? null : reversed(asString(separator)), asCount(most))
        .map(reversed)
        .reverse(),
    "join(items, /)": (items) => joinTexts(itemsOf(items), asString, text),
    "zfill(width, /)": (width) => {
      const room = Math.max(0, Number(asCount(width)) - [...text].length);
      checkLength(room);
      return text.replace(/^[-+]?/, (sign) => sign + "0".repeat(room));
    },
    "format(*values, **named)": (values, named) => format(text, values, named),
  };
}

function asCount(value: Value): bigint {
  const count = asInt(value);
  return BigInt.asIntN(64, count) === count ? count : fail(`${count} is too large for a count`);
}

/** `text[start:end]`, except that bounds which cross hold nothing, not even an empty string. */
function between(text: string, start: Value, end: Value): { inside?: string; offset: number } {
  const characters = [...text];
  const indexOf = (bound: Value): number =>
    Math.max(0, Number(asInt(bound)) + (asInt(bound) < 0n ? characters.length : 0));
  const offset = start === null ? 0 : indexOf(start);
  const last = Math.min(end === null ? Infinity : indexOf(end), characters.length);
  return { offset, inside: offset > last ? undefined : characters.slice(offset, last).join("") };
}

/** Cuts at most `most` times, if that is not negative. An empty part stands before and after each character. */
function piecesAround(text: string, part: string, most: bigint): string[] {
  const pieces = part === "" ? ["", ...text, ""] : text.split(part);
  if (most < 0n || most >= pieces.length) return pieces;
  return [...pieces.slice(0, Number(most)), pieces.slice(Number(most)).join(part)];
}

function split(text: string, separator: Value, most: bigint): string[] {
  if (separator !== null) return piecesAround(text, asString(separator) || fail("the separator is empty"), most);
  const words = [...text.matchAll(new RegExp(SPACE.source.replace("[", "[^") + "+", "gu"))];
  const kept = most < 0n ? words : words.slice(0, Number(most) + 1);
  return kept.map((word, index) => (BigInt(index) === most ? text.slice(word.index) : word[0]));
}

function reversed(text: string): string {
  return [...text].reverse().join("");
}

function capitalize(text: string): string {
  const [first = ""] = text;
  // JavaScript has no title case, which differs from upper case for ligatures, digraphs and Georgian.
  if (first.toUpperCase().length !== first.length || /[\u01c4-\u01cc\u01f1-\u01f3\u10d0-\u10ff]/.test(first)) {
    unsupported(`capitalize() of "${first}"`);
  }
  return first.toUpperCase() + text.toLowerCase().slice(first.toLowerCase().length);
}

function format(template: string, values: Value, named: Value): string {
  let [next, hasNumbers] = [0n, false];
  const field = (name: string): (() => Value) => {
    if (!/^\w*$/.test(name)) unsupported(`the field {${name}}`);
    if (/\D/.test(name)) return () => itemAt(named, name);
    const index = name === "" ? next++ : BigInt(name);
    hasNumbers ||= name !== "";
    if (hasNumbers && next > 0n) fail(`"${template}" has both numbered fields and empty ones`);
    return () => itemAt(values, index);
  };
  return parseTemplate(template, field)();
}
