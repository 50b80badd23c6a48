// Moving values without looking at them. A `width` is in bytes, and 0 for bits. Rows are u32 positions.
import { clearBit, getBit, setBit, wordAt } from './bits';

// @inline
function gatherAs<T>(values: usize, rows: usize, out: usize, count: u32): void {
  const shift = alignof<T>();
  const fours = rows + (usize(count & ~3) << 2);
  const end = rows + (usize(count) << 2);
  for (; rows < fours; rows += 16, out += 4 << shift) {
    store<T>(out, load<T>(values + (load<usize>(rows) << shift)));
    store<T>(out, load<T>(values + (load<usize>(rows, 4) << shift)), sizeof<T>());
    store<T>(out, load<T>(values + (load<usize>(rows, 8) << shift)), 2 * sizeof<T>());
    store<T>(out, load<T>(values + (load<usize>(rows, 12) << shift)), 3 * sizeof<T>());
  }
  for (; rows < end; rows += 4, out += 1 << shift) store<T>(out, load<T>(values + (load<usize>(rows) << shift)));
}

function gatherBits(bits: usize, rows: usize, out: usize, count: u32): void {
  for (let first: u32 = 0; first < count; first += 32) {
    let word: u32 = 0;
    const size = min<u32>(32, count - first);
    for (let i: u32 = 0; i < size; i++) word |= getBit(bits, load<u32>(rows + ((first + i) << 2))) << i;
    store<u32>(out + (first >> 3), word);
  }
}

/** out[i] = values[rows[i]] */
export function gather(width: u32, values: usize, rows: usize, out: usize, count: u32): void {
  if (width == 4) gatherAs<u32>(values, rows, out, count);
  else if (width == 8) gatherAs<u64>(values, rows, out, count);
  else if (width == 16) gatherAs<v128>(values, rows, out, count);
  else gatherBits(values, rows, out, count);
}

// @inline
function scatterAs<T>(values: usize, rows: usize, out: usize, count: u32): void {
  for (let i: usize = 0; i < count; i++) {
    store<T>(out + (load<usize>(rows + (i << 2)) << alignof<T>()), load<T>(values + (i << alignof<T>())));
  }
}

/** out[rows[i]] = values[i]. For bits, `values` may be 0 for all ones. */
export function scatter(width: u32, values: usize, rows: usize, out: usize, count: u32): void {
  if (width == 4) scatterAs<u32>(values, rows, out, count);
  else if (width == 8) scatterAs<u64>(values, rows, out, count);
  else if (width == 16) scatterAs<v128>(values, rows, out, count);
  else {
    for (let i: u32 = 0; i < count; i++) {
      if (!values || getBit(values, i)) setBit(out, load<u32>(rows + (i << 2)));
      else clearBit(out, load<u32>(rows + (i << 2)));
    }
  }
}

// @inline
function loadFieldsAs<T>(addresses: usize, offset: usize, out: usize, count: u32): void {
  for (let i: usize = 0; i < count; i++) {
    store<T>(out + (i << alignof<T>()), load<T>(load<usize>(addresses + (i << 2)) + offset));
  }
}

/** out[i] = the 4, 8 or 16 bytes at addresses[i] + offset */
export function loadFields(width: u32, addresses: usize, offset: usize, out: usize, count: u32): void {
  if (width == 4) loadFieldsAs<u32>(addresses, offset, out, count);
  else if (width == 8) loadFieldsAs<u64>(addresses, offset, out, count);
  else loadFieldsAs<v128>(addresses, offset, out, count);
}

/** Repeats the one value at `value`. */
export function repeat(width: u32, value: usize, out: usize, count: u32): void {
  let pattern = v128.load(value);
  if (width == 0) pattern = i32x4.splat(-i32(getBit(value, 0)));
  else if (width == 4) pattern = v128.load32_splat(value);
  else if (width == 8) pattern = v128.load64_splat(value);
  for (const end = out + (width ? count * width : (count + 7) >> 3); out < end; out += 16) v128.store(out, pattern);
}

/** out[i] = first + i * step, in 32 bits. */
export function sequence32(first: u32, step: u32, out: usize, count: u32): void {
  let next = i32x4.add(i32x4.splat(first), i32x4.mul(i32x4.splat(step), i32x4(0, 1, 2, 3)));
  const stride = i32x4.splat(step << 2);
  for (const end = out + (usize(count) << 2); out < end; out += 16) {
    v128.store(out, next);
    next = i32x4.add(next, stride);
  }
}

export function sequence64(first: i64, step: i64, out: usize, count: u32): void {
  for (let i: usize = 0; i < count; i++, first += step) store<i64>(out + (i << 3), first);
}

/** Zeroes the values of NULL rows, in place. */
export function zeroNulls(width: u32, values: usize, validity: usize, count: u32): void {
  for (let first: u32 = 0; first < count; first += 64) {
    let nulls = ~wordAt(validity, first, count);
    for (; nulls; nulls &= nulls - 1) {
      const row = first + u32(ctz(nulls));
      if (row >= count) break;
      if (width == 4) store<u32>(values + (row << 2), 0);
      else if (width == 8) store<u64>(values + (row << 3), 0);
      else v128.store(values + (row << 4), i32x4.splat(0));
    }
  }
}

// @inline
function blendAs<T>(bits: usize, ifSet: usize, ifClear: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const at = usize(i) << alignof<T>();
    store<T>(out + at, load<T>(select<usize>(ifSet, ifClear, getBit(bits, i) != 0) + at));
  }
}

/** out[i] = bits[i] ? ifSet[i] : ifClear[i]. For bits, either source may be 0 for all ones. */
export function blend(width: u32, bits: usize, ifSet: usize, ifClear: usize, out: usize, count: u32): void {
  if (width == 4) {
    const lanes = i32x4(1, 2, 4, 8);
    for (let i: u32 = 0; i < count; i += 4) {
      const chosen = i32x4.eq(v128.and(i32x4.splat(u32(load<u8>(bits + (i >> 3))) >> (i & 4)), lanes), lanes);
      v128.store(out + (i << 2), v128.bitselect(v128.load(ifSet + (i << 2)), v128.load(ifClear + (i << 2)), chosen));
    }
  } else if (width == 8) blendAs<u64>(bits, ifSet, ifClear, out, count);
  else if (width == 16) blendAs<v128>(bits, ifSet, ifClear, out, count);
  else {
    const ones = i32x4.splat(-1);
    for (let at: u32 = 0; at << 3 < count; at += 16) {
      const set = ifSet ? v128.load(ifSet + at) : ones;
      v128.store(out + at, v128.bitselect(set, ifClear ? v128.load(ifClear + at) : ones, v128.load(bits + at)));
    }
  }
}

/** out[i] = rows[i] + offset */
export function offsetRows(rows: usize, offset: u32, out: usize, count: u32): void {
  const offsets = i32x4.splat(offset);
  for (let at: usize = 0; at < count << 2; at += 16) v128.store(out + at, i32x4.add(v128.load(rows + at), offsets));
}
