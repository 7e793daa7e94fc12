// Python's string formatting, with `%` and with `str.format`.
import { fail } from "../../system/diagnostic.js";
import { asFloat, checkLength, str, toFixed, Tuple, type Value } from "./values.js";

/** `template % values` */
export function formatWithPercent(template: string, values: Value): string {
  const pending = values instanceof Tuple ? [...values] : [values];
  const text = template.replace(/%([\d.]*.?)/g, (_, layout: string) => {
    if (layout === "%") return "%";
    const value = pending.shift();
    return value === undefined ? fail(`"${template}" has more fields than values`) : formatValue(value, layout, true);
  });
  return pending.length === 0 ? text : fail(`"${template}" has fewer fields than values`);
}

/** Fills the `{field:layout}` parts of `str.format` and of f-strings. */
export function formatWithBraces(template: string, valueOf: (field: string) => Value): string {
  return template.replace(/\{\{|\}\}|\{([^{}:]*)(?::([^{}]*))?\}/g, (whole, field?: string, layout?: string) =>
    field === undefined ? whole.charAt(0) : formatValue(valueOf(field), layout ?? "", false),
  );
}

function formatValue(value: Value, layout: string, alignsTextRight: boolean): string {
  const [, zero, width = "", digits = "6", type] =
    /^(0?)(\d*)(?:\.(\d+)(?=f))?([sdif]?)$/.exec(layout) ??
    fail(`the format "${layout}" is not supported`, { hint: "use s, d or f, as in 02d and .3f" });
  checkLength(Number(width));
  let text = str(value);
  if (type === "f") text = toFixed(asFloat(value), Number(digits));
  if (type === "d" || type === "i") text = typeof value === "bigint" ? text : String(Math.trunc(asFloat(value)));
  if (typeof value === "string") return alignsTextRight ? text.padStart(Number(width)) : text.padEnd(Number(width));
  const sign = zero && text.startsWith("-") ? "-" : "";
  return sign + text.slice(sign.length).padStart(Number(width) - sign.length, zero || " ");
}
