// Keys of groups and joins. Integers with known ranges are packed, as `value - bias`, into bit fields of u64 words.
// A nullable field's bias is one below its least value, which leaves 0 for NULL.
import { getBit, isValid } from '../vector/bits';
import { mixValue } from './hash';

/** The word of a join key that matches nothing. Real words have one bit less than their width. */
export const NO_KEY: u64 = ~u64(0);

// @inline
function integerAt(width: u32, values: usize, i: u32): i64 {
  return width == 4 ? i64(load<i32>(values + (i << 2))) : load<i64>(values + (i << 3));
}

/** out[i] = (values[i] - bias) << shift, in 32 bits, joined to what `out` holds unless `first`. */
export function packIndexes(values: usize, bias: i32, shift: i32, first: bool, out: usize, count: u32): void {
  const biases = i32x4.splat(bias);
  const kept = i32x4.splat(first ? 0 : -1);
  for (let at: usize = 0; at < count << 2; at += 16) {
    const field = i32x4.shl(i32x4.sub(v128.load(values + at), biases), shift);
    v128.store(out + at, v128.or(field, v128.and(v128.load(out + at), kept)));
  }
}

/** Adds a field to a word of each key. Keys lie `stride` bytes apart, and start as zeros. */
export function packField(
  width: u32,
  values: usize,
  validity: usize,
  bias: i64,
  shift: u32,
  keys: usize,
  stride: usize,
  count: u32,
): void {
  if (width == 4 && stride == 8 && !validity) {
    const biases = i64x2.splat(bias);
    for (let at: usize = 0; at < count << 3; at += 16, values += 8) {
      const fields = i64x2.shl(i64x2.sub(v128.load32x2_s(values), biases), shift);
      v128.store(keys + at, v128.or(v128.load(keys + at), fields));
    }
    return;
  }
  for (let i: u32 = 0; i < count; i++, keys += stride) {
    if (!isValid(validity, i)) continue;
    store<u64>(keys, load<u64>(keys) | (u64(integerAt(width, values, i) - bias) << u64(shift)));
  }
}

/** Copies values of 8 or 16 bytes whole into the keys, leaving zeros for NULL. */
export function packWhole(width: u32, values: usize, validity: usize, keys: usize, stride: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++, keys += stride, values += width) {
    if (!isValid(validity, i)) continue;
    if (width == 8) store<u64>(keys, load<u64>(values));
    else v128.store(keys, v128.load(values));
  }
}

/** Reads a field of `bits` bits back from the word at `offset` in each row. A `validity` gets the fields that are not 0. */
export function unpackField(
  rows: usize,
  offset: usize,
  shift: u32,
  bits: u32,
  bias: i64,
  width: u32,
  out: usize,
  validity: usize,
  count: u32,
): void {
  const mask = bits ? ~u64(0) >> u64(64 - bits) : 0;
  let present: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const field = (load<u64>(load<usize>(rows + (i << 2)) + offset) >> u64(shift)) & mask;
    if (width == 4) store<i32>(out + (i << 2), i32(field + bias));
    else store<i64>(out + (i << 3), field + bias);
    if (validity) {
      present = (i & 31 ? present : 0) | (u32(field != 0) << i);
      store<u32>(validity + ((i >> 5) << 2), present);
    }
  }
}

/**
 * Adds a field to each join key's word, which has `wordBytes` bytes. A value outside `least` to `least + span` gives
 * NO_KEY, as does NULL unless `nullsMatch`; then fields start from 1.
 */
export function packJoinField(
  width: u32,
  values: usize,
  validity: usize,
  least: i64,
  span: u64,
  nullsMatch: bool,
  shift: u32,
  wordBytes: u32,
  words: usize,
  count: u32,
): void {
  if (width == 4 && wordBytes == 4 && !validity && least == i32(least) && least + i64(span) <= i64(i32.MAX_VALUE)) {
    packSmallFields(values, i32(least), u32(span), nullsMatch, shift, words, count);
    return;
  }
  if (width == 4 && wordBytes == 8 && !validity && least == i32(least) && least + i64(span) <= i64(i32.MAX_VALUE)) {
    packWideWords(values, i32(least), u32(span), nullsMatch, shift, words, count);
    return;
  }
  const ofNull = nullsMatch ? 0 : NO_KEY;
  for (let i: u32 = 0; i < count; i++, words += wordBytes) {
    const value = width == 16 ? load<i64>(values + (i << 4)) : integerAt(width, values, i);
    const field = u64(value - least);
    let part = select<u64>((field + u64(nullsMatch)) << u64(shift), NO_KEY, field <= span);
    if (width == 16 && load<i64>(values + (i << 4), 8) != value >> 63) part = NO_KEY;
    if (validity && !getBit(validity, i)) part = ofNull;
    if (wordBytes == 4) store<u32>(words, load<u32>(words) | u32(part));
    else store<u64>(words, load<u64>(words) | part);
  }
}

function packSmallFields(
  values: usize,
  least: i32,
  span: u32,
  first: bool,
  shift: u32,
  words: usize,
  count: u32,
): void {
  const leasts = i32x4.splat(least);
  const spans = i32x4.splat(span);
  const firsts = i32x4.splat(i32(first));
  for (let at: usize = 0; at < count << 2; at += 16) {
    const fields = i32x4.sub(v128.load(values + at), leasts);
    const parts = v128.or(i32x4.shl(i32x4.add(fields, firsts), shift), i32x4.gt_u(fields, spans));
    v128.store(words + at, v128.or(v128.load(words + at), parts));
  }
}

function packWideWords(values: usize, least: i32, span: u32, first: bool, shift: u32, words: usize, count: u32): void {
  const leasts = i32x4.splat(least);
  const spans = i32x4.splat(span);
  const firsts = i64x2.splat(i64(first));
  for (let at: usize = 0; at < count << 3; at += 16, values += 8) {
    const fields = i32x4.sub(v128.load64_zero(values), leasts);
    const parts = i64x2.shl(i64x2.add(i64x2.extend_low_i32x4_u(fields), firsts), shift);
    const outside = i64x2.extend_low_i32x4_s(i32x4.gt_u(fields, spans));
    v128.store(words + at, v128.or(v128.load(words + at), v128.or(parts, outside)));
  }
}

/** Mixes a value into each join key's word, for keys that do not pack. Equal words then only suggest equal keys. */
export function hashJoinField(
  width: u32,
  isView: bool,
  values: usize,
  validity: usize,
  nullsMatch: bool,
  words: usize,
  count: u32,
): void {
  for (let i: u32 = 0; i < count; i++, words += 8, values += width) {
    const word = load<u64>(words);
    if (word == NO_KEY) continue;
    if (isValid(validity, i)) store<u64>(words, mixValue(word, width, isView, values) >> 1);
    else if (!nullsMatch) store<u64>(words, NO_KEY);
  }
}

/** out[i] = some bits of words[i], as a u32. */
export function partitionWords(words: usize, shift: u32, mask: u32, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++)
    store<u32>(out + (i << 2), u32(load<u64>(words + (i << 3)) >> u64(shift)) & mask);
}
