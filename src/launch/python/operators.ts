import { fail } from "../../system/diagnostic.js";
import { bitLength, fractionOf, isNegative, magnitude, nearestFloat } from "./numbers/floats.js";
import { formatWithPercent } from "./formats/percent-format.js";
import { asFloat, asInt, asNumeric, checkLength, Dictionary, refuseType, Tuple } from "./values.js";
import { typeName, unsupported, type Value } from "./values.js";

const MAX_INT_BITS = 16384;

export type Arithmetic = "+" | "-" | "*" | "/" | "//" | "%" | "**" | "&" | "|" | "^" | "<<" | ">>";

export function applySign(sign: "+" | "-" | "~", operand: Value): Value {
  if (sign === "~") return ~asInt(operand);
  const numeric = asNumeric(operand) ?? refuseType("a number", operand);
  return sign === "-" ? -numeric : numeric;
}

export function calculate(operator: Arithmetic, left: Value, right: Value): Value {
  const [a, b] = [asNumeric(left), asNumeric(right)];
  if (a !== undefined && b !== undefined) {
    if (["/", "//", "%"].includes(operator) && Number(b) === 0) fail("it divides by zero");
    const staysWhole = typeof a === "bigint" && typeof b === "bigint" && (operator !== "**" || b >= 0n);
    const result = staysWhole ? onInts[operator](a, b) : onFloats[operator]?.(asFloat(a), asFloat(b));
    const staysBool = typeof left === "boolean" && typeof right === "boolean" && "&|^".includes(operator);
    if (result !== undefined) return staysBool ? Boolean(result) : result;
  }
  if (operator === "%" && typeof left === "string") return formatWithPercent(left, right);
  if (operator === "*" && typeof b === "bigint") return repeat(left, b);
  if (operator === "*" && typeof a === "bigint") return repeat(right, a);
  if (operator === "+" && typeof left === "string" && typeof right === "string") {
    checkLength(left.length + right.length);
    return left + right;
  }
  if (operator === "+" && Array.isArray(left) && Array.isArray(right) && typeName(left) === typeName(right)) {
    checkLength(left.length + right.length);
    return left.concat(right);
  }
  if (operator === "|" && left instanceof Dictionary) unsupported("| on a dict");
  return fail(`"${operator}" does not combine ${typeName(left)} and ${typeName(right)}`, {
    hint: "an argument that looks like a number or a bool is one: convert it with str(), int() or float()",
  });
}

const onInts: Readonly<Record<Arithmetic, (a: bigint, b: bigint) => Value>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => withinBits(bitLength(a) + bitLength(b), () => a * b),
  "/": (a, b) => finite(nearestFloat([magnitude(a), magnitude(b)])) * (a < 0n !== b < 0n ? -1 : 1),
  "%": (a, b) => ((a % b) + b) % b,
  "//": (a, b) => (a - (((a % b) + b) % b)) / b,
  "**": (a, b) => withinBits((bitLength(a) - 1) * Number(b), () => a ** b),
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<<": (a, b) => withinBits(bitLength(a) + Number(b), () => a << shiftCount(b)),
  ">>": (a, b) => a >> shiftCount(b),
};

const onFloats: Readonly<Partial<Record<Arithmetic, (a: number, b: number) => number>>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  // Python's remainder takes the sign of the divisor.
  "%": (a, b) => (a % b === 0 ? Math.sign(b) * 0 : (a % b) + (overshoots(a, b) ? b : 0)),
  "//": floorDivide,
  "**": power,
};

function overshoots(a: number, b: number): boolean {
  return a % b !== 0 && a % b < 0 !== b < 0;
}

function floorDivide(a: number, b: number): number {
  const quotient = (a - (a % b)) / b - Number(overshoots(a, b));
  if (quotient === 0) return isNegative(a / b) ? -0 : 0;
  return Math.floor(quotient) + Number(quotient - Math.floor(quotient) > 0.5);
}

export function power(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  if (!Number.isFinite(base) || !Number.isFinite(exponent)) return base ** exponent;
  if (base === 0) return exponent < 0 ? fail("it divides by zero") : base ** exponent;
  if (base < 0 && !Number.isInteger(exponent)) unsupported("a complex number");
  if (!Number.isInteger(exponent) || Math.abs(exponent) > 1100) return finite(base ** exponent);
  // JavaScript's power is often off in the last digit, even for 10 ** -5.
  const [above = 1n, below = 1n] = fractionOf(base).map((part) => part ** BigInt(Math.abs(exponent)));
  return finite(nearestFloat(exponent < 0 ? [below, above] : [above, below])) * Math.sign(base) ** exponent;
}

function finite(result: number): number {
  return Number.isFinite(result) ? result : fail("the result is over the limit of a float");
}

function withinBits(bits: number, compute: () => bigint): bigint {
  return bits <= MAX_INT_BITS ? compute() : fail(`the result is over the limit of ${MAX_INT_BITS} bits`);
}

function shiftCount(count: bigint): bigint {
  return count < 0n ? fail("a shift cannot be negative") : count;
}

function repeat(sequence: Value, times: bigint): Value {
  if (typeof sequence !== "string" && !Array.isArray(sequence)) refuseType("a number, a string or a list", sequence);
  const count = Math.max(0, Number(times));
  checkLength(Math.abs(Number(times)) * Math.max(1, sequence.length));
  if (typeof sequence === "string") return sequence.repeat(count);
  const items = Array.from(
    { length: count * sequence.length },
    (_, index) => sequence[index % sequence.length] ?? null,
  );
  return sequence instanceof Tuple ? Tuple.from(items) : items;
}
