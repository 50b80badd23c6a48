// Reading chunks: either `count` rows from `first`, when `rows` is 0, or the listed rows.
import {
  CHUNK_BASE,
  CHUNK_DATA,
  CHUNK_ENCODING,
  CHUNK_OFFSETS,
  CHUNK_RUN_COUNT,
  CHUNK_WIDTH,
  ENCODING_NARROW,
  ENCODING_RUNS,
  ENCODING_TEXT,
} from '../../ts/kernels/layout/chunk';
import { copyBytes } from '../memory/bytes';
import { gather } from '../vector/move';
import { viewAt, viewsFromOffsets, writeView } from '../vector/view';

/** Widens four stored values `S` to `T` and adds the base. */
// @inline
function widenFour<S, T>(values: usize, bases: v128, out: usize): void {
  if (sizeof<S>() == 8 && sizeof<T>() == 8) {
    v128.store(out, i64x2.add(v128.load(values), bases));
    v128.store(out, i64x2.add(v128.load(values, 16), bases), 16);
    return;
  }
  let four: v128;
  if (sizeof<S>() == 1) four = i32x4.extend_low_i16x8_u(v128.load8x8_u(values));
  else if (sizeof<S>() == 2) four = v128.load16x4_u(values);
  else if (sizeof<S>() == 4) four = v128.load(values);
  else four = v128.shuffle<u32>(v128.load(values), v128.load(values, 16), 0, 2, 4, 6);
  if (sizeof<T>() == 4) v128.store(out, i32x4.add(four, bases));
  else {
    v128.store(out, i64x2.add(i64x2.extend_low_i32x4_u(four), bases));
    v128.store(out, i64x2.add(i64x2.extend_high_i32x4_u(four), bases), 16);
  }
}

// @inline
function widenEight<S, T>(values: usize, bases: v128, out: usize): void {
  widenFour<S, T>(values, bases, out);
  widenFour<S, T>(values + 4 * sizeof<S>(), bases, out + 4 * sizeof<T>());
}

// @inline
function takeOne<S, T>(values: usize, base: T, row: usize, out: usize): void {
  store<T>(out, <T>load<S>(values + (load<usize>(row) << alignof<S>())) + base);
}

// @inline
function takeFour<S, T>(values: usize, base: T, rows: usize, out: usize): void {
  takeOne<S, T>(values, base, rows, out);
  takeOne<S, T>(values, base, rows + 4, out + sizeof<T>());
  takeOne<S, T>(values, base, rows + 8, out + 2 * sizeof<T>());
  takeOne<S, T>(values, base, rows + 12, out + 3 * sizeof<T>());
}

// @inline
function areEightInARow(rows: usize): bool {
  const first = v128.load32_splat(rows);
  const low = i32x4.eq(i32x4.sub(v128.load(rows), first), i32x4(0, 1, 2, 3));
  return i32x4.all_true(v128.and(low, i32x4.eq(i32x4.sub(v128.load(rows, 16), first), i32x4(4, 5, 6, 7))));
}

function decodeNarrow<S, T>(values: usize, base: T, first: u32, rows: usize, out: usize, count: u32): void {
  const bases = v128.splat<T>(base);
  const end = out + count * sizeof<T>();
  const eight = 8 * sizeof<T>();
  if (!rows) {
    for (values += first * sizeof<S>(); out < end; out += eight, values += 8 * sizeof<S>()) {
      widenEight<S, T>(values, bases, out);
    }
    return;
  }
  // After a filter that drops few rows, most stretches of eight are unbroken.
  const nearlyAll = load<u32>(rows + ((count - 1) << 2)) - load<u32>(rows) - (count - 1) <= count >> 5;
  for (; out + eight <= end; out += eight, rows += 32) {
    if (nearlyAll && areEightInARow(rows)) widenEight<S, T>(values + load<usize>(rows) * sizeof<S>(), bases, out);
    else {
      takeFour<S, T>(values, base, rows, out);
      takeFour<S, T>(values, base, rows + 16, out + 4 * sizeof<T>());
    }
  }
  for (; out < end; out += sizeof<T>(), rows += 4) takeOne<S, T>(values, base, rows, out);
}

/** The run that holds `row`. */
export function findRun(ends: usize, runCount: u32, row: u32): u32 {
  let low: u32 = 0;
  for (let high = runCount - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (load<u32>(ends + (middle << 2)) <= row) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Fills `count` values, and up to 7 more. */
// @inline
function fillValues<T>(value: T, out: usize, count: u32): void {
  const repeated = v128.splat<T>(value);
  for (const end = out + count * sizeof<T>(); out < end; out += 16) v128.store(out, repeated);
}

function decodeRuns<T>(chunk: usize, first: u32, rows: usize, out: usize, count: u32): void {
  const values = load<usize>(chunk, CHUNK_DATA);
  const ends = load<usize>(chunk, CHUNK_OFFSETS);
  const runCount = load<u32>(chunk, CHUNK_RUN_COUNT);
  let run = findRun(ends, runCount, rows ? load<u32>(rows) : first);
  if (!rows) {
    for (let row = first; row < first + count; run++) {
      const end = min(load<u32>(ends + (run << 2)), first + count);
      fillValues<T>(load<T>(values + (run << 3)), out + (row - first) * sizeof<T>(), end - row);
      row = end;
    }
    return;
  }
  let previous: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const row = load<u32>(rows + (i << 2));
    if (row - previous > 256) run = findRun(ends, runCount, row);
    run += u32(load<u32>(ends + (run << 2)) <= row);
    while (load<u32>(ends + (run << 2)) <= row) run++;
    store<T>(out + i * sizeof<T>(), load<T>(values + (run << 3)));
    previous = row;
  }
}

function decodeIntegers<T>(chunk: usize, first: u32, rows: usize, out: usize, count: u32): void {
  const width = load<u32>(chunk, CHUNK_WIDTH);
  const values = load<usize>(chunk, CHUNK_DATA);
  const base = load<T>(chunk, CHUNK_BASE);
  if (load<u32>(chunk, CHUNK_ENCODING) == ENCODING_RUNS) decodeRuns<T>(chunk, first, rows, out, count);
  else if (width == 0) fillValues<T>(base, out, count);
  else if (width == 1) decodeNarrow<u8, T>(values, base, first, rows, out, count);
  else if (width == 2) decodeNarrow<u16, T>(values, base, first, rows, out, count);
  else if (width == 4) decodeNarrow<u32, T>(values, base, first, rows, out, count);
  else decodeNarrow<u64, T>(values, base, first, rows, out, count);
}

function takeText(bytes: usize, offsets: usize, rows: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const bounds = offsets + (load<usize>(rows + (i << 2)) << 2);
    writeView(viewAt(out, i), bytes + load<u32>(bounds), load<u32>(bounds, 4) - load<u32>(bounds));
  }
}

/** Writes the values: integers `width` bytes wide, which is 4 or 8, and the other encodings 16. */
export function chunkDecode(chunk: usize, first: u32, rows: usize, width: u32, out: usize, count: u32): void {
  const encoding = load<u32>(chunk, CHUNK_ENCODING);
  const data = load<usize>(chunk, CHUNK_DATA);
  if (encoding == ENCODING_NARROW || encoding == ENCODING_RUNS) {
    if (width == 4) decodeIntegers<u32>(chunk, first, rows, out, count);
    else decodeIntegers<u64>(chunk, first, rows, out, count);
  } else if (encoding == ENCODING_TEXT) {
    const offsets = load<usize>(chunk, CHUNK_OFFSETS);
    if (rows) takeText(data, offsets, rows, out, count);
    else viewsFromOffsets(data, offsets + (first << 2), out, count);
  } else if (rows) gather(16, data, rows, out, count);
  else copyBytes(out, data + (first << 4), count << 4);
}
