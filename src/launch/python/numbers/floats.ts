// Floats to decimal digits and back, exactly. JavaScript rounds a tie up, where Python takes the even digit.

export type Fraction = readonly [numerator: bigint, denominator: bigint];

/** The shortest digits that read back as the same float, laid out as Python does. */
export function formatFloat(value: number): string {
  if (Number.isNaN(value)) return "nan";
  if (isNegative(value)) return `-${formatFloat(-value)}`;
  if (value === Infinity) return "inf";
  if (value !== 0 && (value < 1e-4 || value >= 1e16)) return value.toExponential().replace(/(?<=e[-+])\d$/, "0$&");
  return Number.isInteger(value) ? `${value}.0` : String(value);
}

export function isNegative(value: number | bigint): boolean {
  return value < 0 || Object.is(value, -0);
}

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function bitLength(value: bigint): number {
  return magnitude(value).toString(2).length;
}

/** The size of a finite number, without its sign. */
export function fractionOf(value: number | bigint): Fraction {
  if (typeof value === "bigint") return [magnitude(value), 1n];
  let [size, denominator] = [Math.abs(value), 1n];
  for (; !Number.isInteger(size); size *= 2) denominator *= 2n;
  return [BigInt(size), denominator];
}

/** The whole number nearest to `fraction * base ** exponent`. */
export function roundScaled([numerator, denominator]: Fraction, exponent: number, base = 10n): bigint {
  const scale = base ** BigInt(Math.abs(exponent));
  const [above, below] = exponent < 0 ? [numerator, denominator * scale] : [numerator * scale, denominator];
  const [whole, twiceRest] = [above / below, 2n * (above % below)];
  return twiceRest > below || (twiceRest === below && whole % 2n === 1n) ? whole + 1n : whole;
}

export function nearestFloat(fraction: Fraction): number {
  const rough = 53 - bitLength(fraction[0]) + bitLength(fraction[1]);
  const shift = Math.min(roundScaled(fraction, rough, 2n) >= 2n ** 53n ? rough - 1 : rough, 1074);
  // The power alone may not fit in a float.
  const half = Math.trunc(shift / 2);
  return Number(roundScaled(fraction, shift, 2n)) * 2 ** -half * 2 ** (half - shift);
}

/** `%f` of a size. */
export function fixedDigits(size: number, precision: number): string {
  const digits = String(roundScaled(fractionOf(size), precision)).padStart(precision + 1, "0");
  return precision === 0 ? digits : `${digits.slice(0, -precision)}.${digits.slice(-precision)}`;
}

/** `%e` of a size. */
export function scientificDigits(size: number, precision: number): { mantissa: string; exponent: number } {
  const fraction = fractionOf(size);
  // No float is below 1e-324, so this many places show its first digit as it is.
  let exponent = size === 0 ? 0 : String((fraction[0] * 10n ** 324n) / fraction[1]).length - 325;
  if (String(roundScaled(fraction, precision - exponent)).length > precision + 1) exponent++;
  const digits = String(roundScaled(fraction, precision - exponent)).padStart(precision + 1, "0");
  return { mantissa: precision === 0 ? digits : `${digits.charAt(0)}.${digits.slice(1)}`, exponent };
}
