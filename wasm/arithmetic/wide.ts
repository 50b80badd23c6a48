// 128-bit arithmetic. A function returns the low half of its result and leaves the rest in these globals.
export let high: u64 = 0;
export let remainderLow: u64 = 0;
export let remainderHigh: u64 = 0;

const HALF: u64 = 0xffffffff;

// prettier-ignore
const POWERS_OF_TEN = memory.data<u64>([
  1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000, 10000000000, 100000000000,
  1000000000000, 10000000000000, 100000000000000, 1000000000000000, 10000000000000000, 100000000000000000,
  1000000000000000000, 10000000000000000000,
]);

/** For exponents up to 19. */
// @inline
export function powerOfTen(exponent: u32): u64 {
  return load<u64>(POWERS_OF_TEN + (exponent << 3));
}

/** The upper 64 bits of the unsigned product. */
// @inline
export function multiplyHigh(a: u64, b: u64): u64 {
  const middle = (a >> 32) * (b & HALF) + (((a & HALF) * (b & HALF)) >> 32);
  const other = (a & HALF) * (b >> 32) + (middle & HALF);
  return (a >> 32) * (b >> 32) + (middle >> 32) + (other >> 32);
}

/** Negates when `sign` is all ones, and changes nothing when it is zero. */
// @inline
export function negateIf(low: u64, upper: u64, sign: u64): u64 {
  high = (upper ^ sign) + (sign & u64(low == 0));
  return (low ^ sign) - sign;
}

// @inline
export function isLess(aLow: u64, aHigh: i64, bLow: u64, bHigh: i64): bool {
  return aHigh < bHigh || (aHigh == bHigh && aLow < bLow);
}

/** One 32-bit digit of a long division by a divisor whose top bit is set. */
function divideStep(upper: u64, digit: u64, divisor: u64): u64 {
  const top = divisor >> 32;
  let quotient = upper / top;
  let rest = upper - quotient * top;
  while (rest <= HALF && (quotient > HALF || quotient * (divisor & HALF) > ((rest << 32) | digit))) {
    quotient--;
    rest += top;
  }
  remainderLow = ((upper << 32) | digit) - quotient * divisor;
  return quotient;
}

/** Divides 128 unsigned bits by 64, where `upper` is less than `divisor`. Sets `remainderLow`. */
export function divideNarrow(low: u64, upper: u64, divisor: u64): u64 {
  const shift = clz(divisor);
  if (shift) upper = (upper << shift) | (low >> (64 - shift));
  low <<= shift;
  const first = divideStep(upper, low >> 32, divisor << shift);
  const second = divideStep(remainderLow, low & HALF, divisor << shift);
  remainderLow >>= shift;
  return (first << 32) | second;
}

/** Unsigned division by a divisor that is not zero. */
export function divideWide(aLow: u64, aHigh: u64, bLow: u64, bHigh: u64): u64 {
  high = 0;
  remainderHigh = 0;
  if (!bHigh) {
    if (aHigh) {
      high = aHigh / bLow;
      return divideNarrow(aLow, aHigh - high * bLow, bLow);
    }
    const whole = aLow / bLow;
    remainderLow = aLow - whole * bLow;
    return whole;
  }
  let quotient: u64 = 0;
  for (let shift = i64(clz(bHigh)) - i64(clz(aHigh)); shift >= 0; shift--) {
    const low = bLow << shift;
    const upper = shift ? (bHigh << shift) | (bLow >> (64 - shift)) : bHigh;
    if (aHigh < upper || (aHigh == upper && aLow < low)) continue;
    aHigh -= upper + u64(aLow < low);
    aLow -= low;
    quotient |= u64(1) << shift;
  }
  remainderLow = aLow;
  remainderHigh = aHigh;
  return quotient;
}
