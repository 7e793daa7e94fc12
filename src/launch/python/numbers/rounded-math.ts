// Python's C library nearly always gives the float nearest to the truth. JavaScript is one off in about 5% of calls,
// which shows in a parameter. So these work with far more bits, and round once.
import { fractionOf, nearestFloat } from "./floats.js";

/** Fixed-point numbers count in units of 1 / ONE. */
const ONE = 1n << 640n;
/** Beyond this, a series loses too many bits. */
const MAX_SERIES_ARGUMENT = 200;

export const roundedMath = {
  sin: bySeries(Math.sin, (x) => series(x).sin),
  cos: bySeries(Math.cos, (x) => series(x).cos),
  tan: bySeries(Math.tan, (x) => (series(x).sin * ONE) / series(x).cos),
  exp: bySeries(Math.exp, (x) => series(x).exp),
  log: refined(Math.log, (rough, x) => rough + (x * ONE) / series(rough).exp - ONE),
  asin: refined(Math.asin, (rough, x) => angle(rough, x, root(ONE * ONE - x * x))),
  acos: refined(Math.acos, (rough, x) => angle(rough, root(ONE * ONE - x * x), x)),
  atan: refined(Math.atan, (rough, x) => angle(rough, x, ONE)),
  atan2: refined(Math.atan2, angle),
  hypot: refined(Math.hypot, (_, ...sides) => root(sides.reduce((sum, side) => sum + side * side, 0n))),
};

type FloatFunction = (...floats: number[]) => number;

/** `refine` gets JavaScript's answer and the arguments. At the edges of the range, that answer stands. */
function refined(estimate: FloatFunction, refine: (rough: bigint, ...args: bigint[]) => bigint): FloatFunction {
  return (...floats) => {
    const rough = estimate(...floats);
    if (![rough, ...floats].every((each) => Math.abs(each) > 1e-40 && Math.abs(each) < 1e40)) return rough;
    const exact = refine(toFixedPoint(rough), ...floats.map(toFixedPoint));
    return exact < 0n ? -nearestFloat([-exact, ONE]) : nearestFloat([exact, ONE]);
  };
}

function bySeries(estimate: FloatFunction, compute: (x: bigint) => bigint): FloatFunction {
  const precise = refined(estimate, (_, x) => compute(x));
  return (x) => (Math.abs(x) > MAX_SERIES_ARGUMENT ? estimate(x) : precise(x));
}

function toFixedPoint(float: number): bigint {
  const [numerator, denominator] = fractionOf(float);
  return (BigInt(Math.sign(float)) * numerator * ONE) / denominator;
}

/** The three Taylor series are made of the same terms. */
function series(x: bigint): { sin: bigint; cos: bigint; exp: bigint } {
  const sums = { sin: 0n, cos: 0n, exp: 0n };
  for (let [n, term] = [0n, ONE]; term !== 0n; term = (term * x) / (ONE * ++n)) {
    sums.exp += term;
    sums[n % 2n === 0n ? "cos" : "sin"] += n % 4n < 2n ? term : -term;
  }
  return sums;
}

/** One step of Newton's method towards the angle of the point (x, y). */
function angle(rough: bigint, y: bigint, x: bigint): bigint {
  const { sin, cos } = series(rough);
  return rough + ((y * cos - x * sin) * ONE) / (x * cos + y * sin);
}

function root(square: bigint): bigint {
  if (square === 0n) return 0n;
  let guess = 1n << BigInt(square.toString(4).length);
  while (guess * guess > square) guess = (guess + square / guess) / 2n;
  return guess;
}
