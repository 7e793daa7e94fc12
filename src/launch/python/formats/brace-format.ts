// The `{field!r:layout}` of `str.format` and of f-strings.
import { fail } from "../../../system/diagnostic.js";
import { layOutFloat, layOutInt, layOutText } from "./field-layout.js";
import { asFloat, asNumeric, joinTexts, repr, str, typeName, unsupported, type Value } from "../values.js";

/** A field ends at the first `!`, `:` or `}` outside quotes and brackets. */
const FIELD = String.raw`(?:'[^']*'|"[^"]*"|\[[^[\]]*\]|!=|[^{}!:'"[])*`;
const PIECE = new RegExp(
  String.raw`\{\{|\}\}|\{(${FIELD})(?:!([rs]))?(?::((?:[^{}]|\{[^{}]*\})*))?\}|[{}]|[^{}]+`,
  "g",
);
const LAYOUT = /^(?:(.)?([<>=^]))?([-+ ]?)(#?)(0?)(\d*)([,_]?)(?:\.(\d+))?([sdboxXeEfFgG%]?)$/su;

/** Reads the template at once, and gives a function that fills it. `literal` reads the text between the fields. */
export function parseTemplate(
  template: string,
  field: (text: string) => () => Value,
  literal: (text: string) => string = String,
): () => string {
  const pieces = Array.from(template.matchAll(PIECE), ([whole, name, conversion, layout = ""]): (() => string) => {
    if (whole === "{" || whole === "}") unsupported(`a "${whole}" in "${template}"`, "write it twice to get it once");
    if (name === undefined) {
      const text = /^[{}]/.test(whole) ? whole.charAt(0) : literal(whole);
      return () => text;
    }
    const [value, layoutText] = [field(name), parseTemplate(layout, field, literal)];
    return () => formatValue(conversion ? (conversion === "r" ? repr : str)(value()) : value(), layoutText());
  });
  return () => joinTexts(pieces, (piece) => piece(), "");
}

function formatValue(value: Value, text: string): string {
  if (text === "") return str(value);
  const [, fill, align, sign, hash, zero, width, grouping, precision, type = ""] =
    LAYOUT.exec(text) ?? unsupported(`the format "${text}"`, "use s, d, b, o, x, e, f, g or %, as in 02d and .3f");
  const numeric = asNumeric(value);
  const layout = {
    fill: fill ?? (zero || " "),
    align: align ?? (numeric === undefined ? "<" : zero ? "=" : ">"),
    plus: sign === "-" ? "" : (sign ?? ""),
    isAlternate: hash === "#",
    width: Number(width),
    grouping,
    precision: precision === undefined ? undefined : Number(precision),
    type,
  };
  if (typeof value === "string") {
    if (/^s?$/.test(type) && !sign && !hash && !grouping && align !== "=") return layOutText(value, layout);
  } else if (typeof numeric === "bigint" && /^[dboxX]?$/.test(type)) {
    if (precision === undefined && !(grouping === "," && /[boxX]/.test(type))) return layOutInt(numeric, layout);
  } else if (numeric !== undefined && /^[efg%]?$/i.test(type)) return layOutFloat(asFloat(numeric), layout);
  return fail(`the format "${text}" does not suit a value of type ${typeName(value)}`);
}
