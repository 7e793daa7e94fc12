// Python's `math`, all of whose names roslaunch puts before those of a launch file's arguments.
import { fail } from "../../../system/diagnostic.js";
import { formatFloat } from "./floats.js";
import { roundedMath } from "./rounded-math.js";
import { power } from "../operators.js";
import { defineFunctions, type Body } from "../signatures.js";
import { asFloat, asNumeric, itemsOf, refuseType, unsupported, type Value } from "../values.js";

const { atan2, hypot, log: naturalLog, ...roundedOnes } = roundedMath;
const { sinh, cosh, tanh, sqrt, log2, log10, abs: fabs } = Math;
const OF_ONE_FLOAT = Object.entries({ ...roundedOnes, sinh, cosh, tanh, sqrt, log2, log10, fabs });
const LACKING =
  `acosh asinh atanh comb copysign dist erf erfc expm1 factorial fmod frexp fsum gamma gcd isclose isfinite
  isinf isnan isqrt ldexp lgamma log1p modf perm prod remainder`.split(/\s+/);

function checked(compute: (...floats: number[]) => number): Body {
  return (...values) => {
    const floats = values.map(asFloat);
    const result = compute(...floats);
    const isFaulty = Number.isNaN(result)
      ? !floats.some(Number.isNaN)
      : !Number.isFinite(result) && floats.every(Number.isFinite);
    return isFaulty ? fail(`the function has no value for (${floats.map(formatFloat).join(", ")})`) : result;
  };
}

export function toWhole(value: Value, round: (float: number) => number): bigint {
  const numeric = asNumeric(value) ?? refuseType("a number", value);
  if (typeof numeric === "bigint") return numeric;
  return Number.isFinite(numeric) ? BigInt(round(numeric)) : refuseType("a finite number", value);
}

function log(value: Value, base?: Value): number {
  const natural = (each: Value): number => asFloat(checked(naturalLog)(each));
  if (base === undefined) return natural(value);
  return natural(base) === 0 ? fail("it divides by zero") : natural(value) / natural(base);
}

export const mathNames: ReadonlyMap<string, Value> = new Map<string, Value>([
  ...Object.entries({ pi: Math.PI, tau: 2 * Math.PI, e: Math.E, inf: Infinity, nan: NaN }),
  ...LACKING.map((name): [string, Value] => [name, () => unsupported(`the function "${name}"`)]),
  ...defineFunctions({
    ...Object.fromEntries(OF_ONE_FLOAT.map(([name, compute]) => [`${name}(x, /)`, checked(compute)])),
    "atan2(y, x, /)": checked(atan2),
    "pow(x, y, /)": checked(power),
    "hypot(*coordinates)": (values) => hypot(...itemsOf(values).map(asFloat)),
    "log(x, base?, /)": log,
    "radians(x, /)": (degrees) => asFloat(degrees) * (Math.PI / 180),
    "degrees(x, /)": (radians) => asFloat(radians) * (180 / Math.PI),
    "floor(x, /)": (value) => toWhole(value, Math.floor),
    "ceil(x, /)": (value) => toWhole(value, Math.ceil),
    "trunc(x, /)": (value) => toWhole(value, Math.trunc),
  }),
]);
