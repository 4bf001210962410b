/** The numbers here are fixed-point, with this many bits after the point. */
const BITS = 192n;
const ONE = 1n << BITS;
/** How many of those bits may be wrong at the end. */
const NOISE = 64n;

let ln2: bigint | undefined;

/**
 * `base ** exponent` for a positive base, rounded to the nearest double. Python's comes from the C library, which all
 * but always rounds so; JavaScript's is often a digit off, as in `10 ** -5`.
 */
export function nearestPower(base: number, exponent: number): number {
  const estimate = base ** exponent;
  if (estimate === 0 || estimate === Number.POSITIVE_INFINITY || exponent === 0) return estimate;
  ln2 ??= logarithm(2n * ONE);
  const [digits, scale] = split(Math.abs(exponent));
  const lnResult = (logarithmOfDouble(base) * (exponent < 0 ? -digits : digits)) << scale;
  const twos = lnResult / ln2;
  // Rounding the noise away first lets a result that lies exactly between two doubles be seen as that.
  const rest = (exponential(lnResult - twos * ln2) + (1n << (NOISE - 1n))) >> NOISE;
  return scaleToDouble(rest, twos - BITS + NOISE);
}

/** The natural logarithm of a positive number, rounded to the nearest double for the same reason. */
export function nearestLogarithm(value: number): number {
  if (value === 1 || !Number.isFinite(value)) return Math.log(value);
  const digits = logarithmOfDouble(value);
  return digits < 0n ? -scaleToDouble(-digits, -BITS) : scaleToDouble(digits, -BITS);
}

/** `log10` as the GNU C library works it out: the power of two and the rest apart, which is not always the nearest. */
export function decimalLogarithm(value: number): number {
  if (!Number.isFinite(value)) return value;
  const [digits, scale] = split(value);
  const restBits = value < 1 ? 53 : 52;
  const twos = Number(scale) + restBits;
  const rest = nearestLogarithm(Number(digits) / 2 ** restBits);
  // The logarithm of 2 is in two parts, of which the larger can be multiplied without rounding.
  return twos * 3.694239077158931e-13 + Math.LOG10E * rest + twos * 0.30102999566361177;
}

/** The double nearest to `digits * 2 ** scale`, for positive digits. */
export function scaleToDouble(digits: bigint, scale: bigint): number {
  // Going through decimal text rounds once, and rightly, even among the smallest numbers.
  return Number(scale < 0n ? `${digits * 5n ** -scale}e${scale}` : digits << scale);
}

/** A positive double as `digits * 2 ** scale`, where `digits` has 53 bits. */
function split(value: number): [digits: bigint, scale: bigint] {
  let [digits, scale] = [value, 0];
  for (; digits < 2 ** 52; scale--) digits *= 2;
  for (; digits >= 2 ** 53; scale++) digits /= 2;
  return [BigInt(digits), BigInt(scale)];
}

function logarithmOfDouble(value: number): bigint {
  ln2 ??= logarithm(2n * ONE);
  const [digits, scale] = split(value);
  return logarithm(digits << (BITS - 52n)) + (scale + 52n) * ln2;
}

/** Of a number from 1 to 2, by the series of the inverse hyperbolic tangent. */
function logarithm(value: bigint): bigint {
  const ratio = ((value - ONE) << BITS) / (value + ONE);
  const square = (ratio * ratio) >> BITS;
  let sum = 0n;
  for (let term = ratio, divisor = 1n; term > 0n; term = (term * square) >> BITS, divisor += 2n) sum += term / divisor;
  return 2n * sum;
}

/** Of a number between -1 and 1, by its series. */
function exponential(value: bigint): bigint {
  let sum = 0n;
  for (let term = ONE, index = 1n; term !== 0n; term = (term * value) / (ONE * index++)) sum += term;
  return sum;
}
