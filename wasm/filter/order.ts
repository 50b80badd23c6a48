// Forms of floats and intervals whose bits compare as the values do.

const NANOS_PER_DAY: i64 = 86_400_000_000_000;

// @inline
function oneNan(values: v128): v128 {
  return v128.bitselect(values, i64x2.splat(0x7ff8000000000000), f64x2.eq(values, values));
}

/** Flipping all but the sign of negative floats turns their order into that of signed integers, and back. */
// @inline
export function flipNegatives(bits: v128): v128 {
  return v128.xor(bits, i64x2.shr_u(i64x2.lt_s(bits, i64x2.splat(0)), 1));
}

/** Gives equal floats equal bits: one zero and one NaN. */
export function canonicalFloats(values: usize, out: usize, count: u32): void {
  for (let at: usize = 0; at < count << 3; at += 16) {
    v128.store(out + at, oneNan(f64x2.add(v128.load(values + at), f64x2.splat(0))));
  }
}

/** Integers in the floats' order, with -0.0 just below 0.0 and NaN last. */
export function floatsToOrdinals(values: usize, out: usize, count: u32): void {
  for (let at: usize = 0; at < count << 3; at += 16)
    v128.store(out + at, flipNegatives(oneNan(v128.load(values + at))));
}

export function ordinalsToFloats(values: usize, out: usize, count: u32): void {
  for (let at: usize = 0; at < count << 3; at += 16) v128.store(out + at, flipNegatives(v128.load(values + at)));
}

/** Writes an interval's length in 128 bits: whole days, with 30 to a month, above the nanoseconds left over. */
// @inline
export function writeIntervalLength(interval: usize, out: usize): void {
  const nanos = load<i64>(interval, 8);
  const rest = nanos % NANOS_PER_DAY;
  const days = i64(load<i32>(interval)) * 30 + load<i32>(interval, 4) + nanos / NANOS_PER_DAY;
  store<i64>(out, rest < 0 ? rest + NANOS_PER_DAY : rest);
  store<i64>(out, rest < 0 ? days - 1 : days, 8);
}

export function intervalLengths(values: usize, out: usize, count: u32): void {
  for (let at: usize = 0; at < count << 4; at += 16) writeIntervalLength(values + at, out + at);
}
