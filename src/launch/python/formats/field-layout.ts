// Lays out one value, for both kinds of Python's string formatting.
import { fail } from "../../../system/diagnostic.js";
import { fixedDigits, formatFloat, isNegative, magnitude, scientificDigits } from "../numbers/floats.js";
import { checkLength, unsupported } from "../values.js";

const MAX_PRECISION = 2000;
const RADIXES: Readonly<Record<string, number>> = { b: 2, o: 8, x: 16, X: 16 };

export interface FieldLayout {
  readonly fill: string;
  /** `<`, `>`, `^`, or `=` for filling between the sign and the digits. */
  readonly align: string;
  /** What stands before a number that is not negative. */
  readonly plus: string;
  readonly isAlternate: boolean;
  readonly width: number;
  /** Stands between groups of digits. */
  readonly grouping?: string;
  readonly precision?: number;
  readonly type: string;
}

export function layOutText(text: string, layout: FieldLayout): string {
  return pad("", [...text].slice(0, layout.precision).join(""), layout);
}

export function layOutInt(value: bigint, layout: FieldLayout): string {
  const { type, plus, isAlternate, grouping, precision = 0 } = layout;
  checkLength(precision);
  const radix = RADIXES[type] ?? 10;
  const digits = magnitude(value).toString(radix).padStart(precision, "0");
  const body = group(type === "X" ? digits.toUpperCase() : digits, radix === 10 ? 3 : 4, grouping);
  return pad((value < 0n ? "-" : plus) + (isAlternate && radix !== 10 ? `0${type}` : ""), body, layout);
}

export function layOutFloat(value: number, layout: FieldLayout): string {
  const { type, plus, isAlternate, grouping, precision } = layout;
  if (isAlternate) unsupported("# in the format of a float");
  if ((precision ?? 0) > MAX_PRECISION) fail(`the precision is over the limit of ${MAX_PRECISION}`);
  const size = Math.abs(value) * (type === "%" ? 100 : 1);
  const isPlain = !Number.isFinite(size) || (type === "" && precision === undefined);
  const digits = isPlain ? formatFloat(size) : floatDigits(size, type.toLowerCase(), precision ?? 6);
  const body = digits.replace(/^\d+/, (whole) => group(whole, 3, grouping)) + (type === "%" ? "%" : "");
  return pad(isNegative(value) ? "-" : plus, /[EFG]/.test(type) ? body.toUpperCase() : body, layout);
}

function floatDigits(size: number, type: string, precision: number): string {
  if (type === "f" || type === "%") return fixedDigits(size, precision);
  const decimals = type === "e" ? precision : Math.max(0, precision - 1);
  const { mantissa, exponent } = scientificDigits(size, decimals);
  const power = `e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
  if (type === "e") return mantissa + power;
  // With no type it is `g` that keeps a digit after the point, and so has room for one fewer before it.
  if (exponent < -4 || exponent > (type === "" ? decimals - 1 : decimals)) return withoutZeros(mantissa) + power;
  const fixed = withoutZeros(fixedDigits(size, decimals - exponent));
  return type === "" && !fixed.includes(".") ? `${fixed}.0` : fixed;
}

function withoutZeros(digits: string): string {
  return digits.includes(".") ? digits.replace(/\.?0*$/, "") : digits;
}

function group(digits: string, size: number, separator?: string): string {
  return separator ? digits.replace(new RegExp(`\\B(?=(?:.{${size}})+$)`, "g"), separator) : digits;
}

function pad(sign: string, body: string, { fill, align, width, grouping }: FieldLayout): string {
  checkLength(width);
  if (grouping && fill === "0" && align === "=") unsupported("grouping the digits of a number that is filled with 0");
  const room = Math.max(0, width - sign.length - [...body].length);
  if (align === "=") return sign + fill.repeat(room) + body;
  const before = align === "<" ? 0 : align === ">" ? room : Math.floor(room / 2);
  return fill.repeat(before) + sign + body + fill.repeat(room - before);
}
