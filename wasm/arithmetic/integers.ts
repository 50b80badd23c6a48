// Integer kernels that cannot fail: the caller has proved from the ranges that the results fit.
import { LANE_F64, LANE_I128, LANE_I32, LANE_I64 } from '../../ts/kernels/layout/lanes';
import {
  OP_ADD,
  OP_AND,
  OP_GREATEST,
  OP_LEAST,
  OP_MULTIPLY,
  OP_OR,
  OP_SUBTRACT,
  OP_XOR,
} from '../../ts/kernels/layout/numeric';
import { isLess, multiplyHigh } from './wide';

// @inline
function apply<T>(op: i32, a: v128, b: v128): v128 {
  if (op == OP_ADD) return v128.add<T>(a, b);
  if (op == OP_SUBTRACT) return v128.sub<T>(a, b);
  if (op == OP_MULTIPLY) return v128.mul<T>(a, b);
  if (op == OP_LEAST) return v128.bitselect(a, b, v128.lt<T>(a, b));
  if (op == OP_GREATEST) return v128.bitselect(b, a, v128.lt<T>(a, b));
  if (op == OP_AND) return v128.and(a, b);
  return op == OP_OR ? v128.or(a, b) : v128.xor(a, b);
}

// @inline
function applyAll<T>(op: i32, a: usize, b: usize, out: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 32) {
    v128.store(out + at, apply<T>(op, v128.load(a + at), v128.load(b + at)));
    v128.store(out + at, apply<T>(op, v128.load(a + at, 16), v128.load(b + at, 16)), 16);
  }
}

function combineAs<T>(op: i32, a: usize, b: usize, out: usize, bytes: usize): void {
  if (op == OP_ADD) applyAll<T>(OP_ADD, a, b, out, bytes);
  else if (op == OP_SUBTRACT) applyAll<T>(OP_SUBTRACT, a, b, out, bytes);
  else if (op == OP_LEAST) applyAll<T>(OP_LEAST, a, b, out, bytes);
  else if (op == OP_GREATEST) applyAll<T>(OP_GREATEST, a, b, out, bytes);
  else if (sizeof<T>() == 4) applyAll<T>(OP_MULTIPLY, a, b, out, bytes);
  else {
    // Most processors have no vector multiplication of 64 bits.
    for (let at: usize = 0; at < bytes; at += 16) {
      store<i64>(out + at, load<i64>(a + at) * load<i64>(b + at));
      store<i64>(out + at, load<i64>(a + at, 8) * load<i64>(b + at, 8), 8);
    }
  }
}

function combineWide(op: i32, a: usize, b: usize, out: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    let low = load<u64>(a + at);
    let upper = load<u64>(a + at, 8);
    const bLow = load<u64>(b + at);
    const bHigh = load<u64>(b + at, 8);
    if (op == OP_ADD) {
      low += bLow;
      upper += bHigh + u64(low < bLow);
    } else if (op == OP_SUBTRACT) {
      upper -= bHigh + u64(low < bLow);
      low -= bLow;
    } else if (op == OP_MULTIPLY) {
      upper = multiplyHigh(low, bLow) + low * bHigh + upper * bLow;
      low *= bLow;
    } else if (isLess(low, upper, bLow, bHigh) == (op == OP_GREATEST)) {
      low = bLow;
      upper = bHigh;
    }
    store<u64>(out + at, low);
    store<u64>(out + at, upper, 8);
  }
}

/** Adds, subtracts, multiplies, takes the least or greatest, or combines bits. Results wrap around. */
export function integerCombine(op: i32, lane: i32, a: usize, b: usize, out: usize, count: u32): void {
  const bytes = usize(count) << (lane + 1);
  if (op == OP_AND) applyAll<i32>(OP_AND, a, b, out, bytes);
  else if (op == OP_OR) applyAll<i32>(OP_OR, a, b, out, bytes);
  else if (op == OP_XOR) applyAll<i32>(OP_XOR, a, b, out, bytes);
  else if (lane == LANE_I32) combineAs<i32>(op, a, b, out, bytes);
  else if (lane == LANE_I64) combineAs<i64>(op, a, b, out, bytes);
  else combineWide(op, a, b, out, bytes);
}

/** Multiplies I32 or I64 values into the next wider lane. */
export function integerMultiplyWiden(lane: i32, a: usize, b: usize, out: usize, count: u32): void {
  if (lane == LANE_I32) {
    for (let at: usize = 0; at < count << 2; at += 16, out += 32) {
      const x = v128.load(a + at);
      const y = v128.load(b + at);
      v128.store(out, i64x2.extmul_low_i32x4_s(x, y));
      v128.store(out, i64x2.extmul_high_i32x4_s(x, y), 16);
    }
  } else {
    for (let at: usize = 0; at < count << 3; at += 8, out += 16) {
      const x = load<i64>(a + at);
      const y = load<i64>(b + at);
      store<i64>(out, x * y);
      store<i64>(out, i64(multiplyHigh(x, y)) - ((x >> 63) & y) - ((y >> 63) & x), 8);
    }
  }
}

// @inline
function nonZeroPair(lane: i32, values: usize, i: usize): i32 {
  if (lane == LANE_I128) {
    return (
      i32(v128.any_true(v128.load(values + (i << 4)))) | (i32(v128.any_true(v128.load(values + (i << 4), 16))) << 1)
    );
  }
  const pair = lane == LANE_I32 ? v128.load32x2_s(values + (i << 2)) : v128.load(values + (i << 3));
  return i64x2.bitmask(lane == LANE_F64 ? f64x2.ne(pair, f64x2.splat(0)) : i64x2.ne(pair, i64x2.splat(0)));
}

/** Sets a bit for each integer or float that is not zero. */
export function numberNonZero(lane: i32, values: usize, out: usize, count: u32): void {
  for (let first: usize = 0; first < count; first += 8) {
    let byte = 0;
    for (let i = 0; i < 8; i += 2) byte |= nonZeroPair(lane, values, first + i) << i;
    store<u8>(out + (first >> 3), byte);
  }
}

/** Counts, into I32, the bits that are set in values of one or two 64-bit words. */
export function integerCountBits(words: u32, values: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++, values += words << 3) {
    store<u32>(out + (i << 2), u32(popcnt(load<u64>(values)) + (words == 2 ? popcnt(load<u64>(values, 8)) : 0)));
  }
}
