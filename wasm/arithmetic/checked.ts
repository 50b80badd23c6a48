// Integer kernels that can fail. Each starts at row `first` and returns the first failing row, or -1.
import { LANE_I128, LANE_I32, LANE_I64 } from '../../ts/kernels/layout/lanes';
import {
  OP_ADD,
  OP_DIVIDE,
  OP_MULTIPLY,
  OP_REMAINDER,
  OP_SHIFT_LEFT,
  OP_SHIFT_RIGHT,
  OP_SUBTRACT,
} from '../../ts/kernels/layout/numeric';
import { isValid } from '../vector/bits';
import { divideWide, high, isLess, multiplyHigh, negateIf, remainderHigh, remainderLow } from './wide';

// @inline
function tryNarrow(op: i32, a: i64, b: i64, out: usize): bool {
  let result: i64 = 0;
  let fits = true;
  if (op == OP_ADD) {
    result = a + b;
    fits = ((a ^ result) & (b ^ result)) >= 0;
  } else if (op == OP_SUBTRACT) {
    result = a - b;
    fits = ((a ^ b) & (a ^ result)) >= 0;
  } else if (op == OP_MULTIPLY) {
    result = a * b;
    if (u64((a + 0x80000000) | (b + 0x80000000)) >> 32) {
      fits = i64(multiplyHigh(a, b)) - ((a >> 63) & b) - ((b >> 63) & a) == result >> 63;
    }
  } else if (op == OP_SHIFT_LEFT) {
    result = a << b;
    fits = (a | b) >= 0 && (a == 0 || b < clz(a));
  } else if (op == OP_SHIFT_RIGHT) {
    if (u64(b) < 64) result = a >> b;
  } else if (b != 0) {
    if (b == -1) {
      result = -a;
      fits = op == OP_REMAINDER || a != i64.MIN_VALUE;
    } else result = u64(a | b) >> 32 ? a / b : i64(u32(a) / u32(b));
    if (op == OP_REMAINDER) result = a - result * b;
  }
  store<i64>(out, result);
  return fits;
}

// @inline
function checkNarrow(op: i32, a: usize, b: usize, out: usize, validity: usize, first: u32, count: u32): i32 {
  for (let i = first; i < count; i++) {
    const at = usize(i) << 3;
    if (!tryNarrow(op, load<i64>(a + at), load<i64>(b + at), out + at) && isValid(validity, i)) return i;
  }
  return -1;
}

/** Stores a magnitude with a sign, and says whether that fits. */
function storeSigned(out: usize, low: u64, upper: u64, sign: u64): bool {
  store<u64>(out, negateIf(low, upper, sign));
  store<u64>(out, high, 8);
  return i64(high ^ sign) >= 0 || (low | upper) == 0;
}

function tryWide(op: i32, a: usize, b: usize, out: usize): bool {
  let aLow = load<u64>(a);
  let aHigh = load<u64>(a, 8);
  let bLow = load<u64>(b);
  let bHigh = load<u64>(b, 8);
  if (op == OP_ADD || op == OP_SUBTRACT) {
    const carry = u64(op == OP_SUBTRACT);
    const low = aLow + (bLow ^ -carry) + carry;
    bHigh ^= -carry;
    const upper = aHigh + bHigh + u64(carry ? low <= aLow : low < aLow);
    store<u64>(out, low);
    store<u64>(out, upper, 8);
    return i64((aHigh ^ upper) & (bHigh ^ upper)) >= 0;
  }
  const aSign = u64(i64(aHigh) >> 63);
  const bSign = u64(i64(bHigh) >> 63);
  aLow = negateIf(aLow, aHigh, aSign);
  aHigh = high;
  bLow = negateIf(bLow, bHigh, bSign);
  bHigh = high;
  if (op == OP_MULTIPLY) {
    const large = aHigh | bHigh;
    const small = aHigh ? bLow : aLow;
    const upper = multiplyHigh(aLow, bLow) + large * small;
    if ((aHigh != 0 && bHigh != 0) || multiplyHigh(large, small) != 0 || upper < large * small) return false;
    return storeSigned(out, aLow * bLow, upper, aSign ^ bSign);
  }
  if ((bLow | bHigh) == 0) return true;
  const quotient = divideWide(aLow, aHigh, bLow, bHigh);
  if (op == OP_DIVIDE) return storeSigned(out, quotient, high, aSign ^ bSign);
  return storeSigned(out, remainderLow, remainderHigh, aSign);
}

/** Arithmetic in I64 or I128, and shifts in I64. A divisor of zero gives any result: the caller makes that row NULL. */
export function integerChecked(
  op: i32,
  lane: i32,
  a: usize,
  b: usize,
  out: usize,
  validity: usize,
  first: u32,
  count: u32,
): i32 {
  if (lane == LANE_I64) {
    if (op == OP_ADD) return checkNarrow(OP_ADD, a, b, out, validity, first, count);
    if (op == OP_SUBTRACT) return checkNarrow(OP_SUBTRACT, a, b, out, validity, first, count);
    if (op == OP_MULTIPLY) return checkNarrow(OP_MULTIPLY, a, b, out, validity, first, count);
    return checkNarrow(op, a, b, out, validity, first, count);
  }
  for (let i = first; i < count; i++) {
    const at = usize(i) << 4;
    if (isValid(validity, i) && !tryWide(op, a + at, b + at, out + at)) return i;
  }
  return -1;
}

/** Finds a value outside `bounds`: the least and the greatest allowed, as two I128 that fit the lane. */
export function integerFindOutside(
  lane: i32,
  values: usize,
  bounds: usize,
  validity: usize,
  first: u32,
  count: u32,
): i32 {
  const least = load<i64>(bounds);
  const greatest = load<i64>(bounds, 16);
  for (let i = first; i < count; i++) {
    let outside: bool;
    if (lane == LANE_I128) {
      const low = load<u64>(values + (i << 4));
      const upper = load<i64>(values + (i << 4), 8);
      outside = isLess(low, upper, least, load<i64>(bounds, 8)) || isLess(greatest, load<i64>(bounds, 24), low, upper);
    } else {
      const value = lane == LANE_I32 ? i64(load<i32>(values + (i << 2))) : load<i64>(values + (i << 3));
      outside = u64(value - least) > u64(greatest - least);
    }
    if (outside && isValid(validity, i)) return i;
  }
  return -1;
}
