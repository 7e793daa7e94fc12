import { fail } from "../../../system/diagnostic.js";
import { layOutFloat, layOutInt, layOutText, type FieldLayout } from "./field-layout.js";
import { itemAt } from "../subscripts.js";
import {
  asFloat,
  asInt,
  checkLength,
  Dictionary,
  Range,
  repr,
  str,
  Tuple,
  unsupported,
  type Value,
} from "../values.js";

const FIELD = /%%|%(?:\(([^()]*)\))?([-+ #0]*)(\d*)(?:\.(\d*))?[hlL]?(.?)/gsu;

/** `template % values` */
export function formatWithPercent(template: string, values: Value): string {
  let pending = values instanceof Tuple ? [...values] : [values];
  let length = template.length;
  const fill = (whole: string, key: string | undefined, flags: string, width: string, ...rest: string[]): string => {
    if (whole === "%%") return "%";
    const [precision, type = ""] = rest;
    if (key !== undefined) pending = [itemAt(values, key)];
    const value = pending.shift();
    if (value === undefined) fail(`"${template}" has more fields than values`);
    const hasZeros = flags.includes("0") && !flags.includes("-") && !"sr".includes(type);
    const text = formatField(value, {
      fill: hasZeros ? "0" : " ",
      align: hasZeros ? "=" : flags.includes("-") ? "<" : ">",
      plus: ["+", " "].find((sign) => flags.includes(sign)) ?? "",
      isAlternate: flags.includes("#"),
      width: Number(width),
      precision: precision === undefined ? undefined : Number(precision),
      type,
    });
    checkLength((length += text.length));
    return text;
  };
  const text = template.replace(FIELD, fill);
  // Python takes whatever has subscripts for a dictionary of named values, which need not be used.
  const mayRest = values instanceof Dictionary || values instanceof Range || Array.isArray(values);
  if (pending.length > 0 && (values instanceof Tuple || !mayRest)) fail(`"${template}" has fewer fields than values`);
  return text;
}

function formatField(value: Value, layout: FieldLayout): string {
  const { type } = layout;
  if (/[sr]/.test(type)) return layOutText(type === "s" ? str(value) : repr(value), layout);
  if (/[efg]/i.test(type)) return layOutFloat(asFloat(value), layout);
  if (/[diu]/.test(type) && Number.isFinite(value)) return layOutInt(BigInt(Math.trunc(asFloat(value))), layout);
  if (/[diuoxX]/.test(type)) return layOutInt(asInt(value), layout);
  return unsupported(`the format "%${type}"`, "use s, r, d, o, x, e, f or g, as in %02d and %.3f, and %% for a %");
}
