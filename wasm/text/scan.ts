// Searching and counting in UTF-8. These read up to 64 bytes past a string, which the heap's tail allows.
import { compareBytes } from '../memory/bytes';

// @inline
export function isContinuation(byte: u32): bool {
  return (byte & 0xc0) == 0x80;
}

/** The start of the character after the one at `at`. */
// @inline
export function nextCharacter(at: usize, end: usize): usize {
  do at++;
  while (at < end && isContinuation(load<u8>(at)));
  return at;
}

/** The start of the character before `at`. */
// @inline
export function previousCharacter(at: usize, start: usize): usize {
  do at--;
  while (at > start && isContinuation(load<u8>(at)));
  return at;
}

export function codePointAt(at: usize): u32 {
  const lead = u32(load<u8>(at));
  const size = clz(~(lead << 24));
  let code = lead & (0x7f >> size);
  for (let index: u32 = 1; index < size; index++) code = (code << 6) | (u32(load<u8>(at + index)) & 0x3f);
  return code;
}

export function isAscii(bytes: usize, length: u32): bool {
  let high = 0;
  for (let at: u32 = 0; at < length; at += 16) {
    high |= i8x16.bitmask(v128.load(bytes + at)) & ((1 << min<u32>(length - at, 16)) - 1);
  }
  return !high;
}

/** A bit for each of the 16 bytes at `at` that starts a character, of which only `remaining` count. */
// @inline
function characterStarts(at: usize, remaining: u32): u32 {
  const starts = u32(i8x16.bitmask(i8x16.gt_s(v128.load(at), i8x16.splat(-65))));
  return starts & ((1 << min<u32>(remaining, 16)) - 1);
}

// @inline
export function countCharacters(bytes: usize, length: u32): u32 {
  let total: u32 = 0;
  for (let at: u32 = 0; at < length; at += 16) total += popcnt(characterStarts(bytes + at, length - at));
  return total;
}

/** True only if the first `length` bytes are ASCII. It gives up past 16. */
// @inline
export function startsWithAscii(bytes: usize, length: u32): bool {
  return u32(ctz(i8x16.bitmask(v128.load(bytes)) | 0x10000)) >= length;
}

/** The bytes that the first `characters` take, or all of them if there are fewer. */
// @inline
export function skipCharacters(bytes: usize, length: u32, characters: u32): u32 {
  let offset = length;
  for (let at: u32 = 0; at < length; at += 16) {
    let starts = characterStarts(bytes + at, length - at);
    if (characters >= popcnt(starts)) {
      characters -= popcnt(starts);
      continue;
    }
    if ((starts & (starts + 1)) == 0) offset = at + characters;
    else {
      for (; characters; characters--) starts &= starts - 1;
      offset = at + ctz(starts);
    }
    break;
  }
  return offset;
}

/** A bit for each of 16 places at which the needle's first, middle and last bytes all match. */
// @inline
function candidates(at: usize, span: usize, first: v128, middle: v128, last: v128): u64 {
  const ends = v128.and(i8x16.eq(v128.load(at), first), i8x16.eq(v128.load(at + span), last));
  return u64(u32(i8x16.bitmask(v128.and(ends, i8x16.eq(v128.load(at + (span >> 1)), middle)))));
}

/**
 * The address of the first occurrence of a needle, which is not empty, from `at` up to `end`; 0 if there is none.
 * It tests 64 places per round, so that most strings take one round and the loop's exit is predicted.
 */
// @inline
export function findInline(at: usize, end: usize, needle: usize, length: u32): usize {
  const span = usize(length - 1);
  const first = v128.load8_splat(needle);
  const middle = v128.load8_splat(needle + (span >> 1));
  const last = v128.load8_splat(needle + span);
  const short = end - at <= 16;
  let found: usize = 0;
  for (let places = i32(end - at - span); places > 0 && !found; places -= 64, at += 64) {
    let hits = candidates(at, span, first, middle, last);
    if (!short) {
      hits |= candidates(at + 16, span, first, middle, last) << 16;
      hits |= candidates(at + 32, span, first, middle, last) << 32;
      hits |= candidates(at + 48, span, first, middle, last) << 48;
    }
    for (hits &= ~u64(0) >> u64(64 - min(places, 64)); hits; hits &= hits - 1) {
      const place = at + usize(ctz(hits));
      if (compareBytes(place, needle, length) == 0) {
        found = place;
        break;
      }
    }
  }
  return found;
}

/** As `findInline`, but an empty needle is found at once. */
export function find(at: usize, end: usize, needle: usize, length: u32): usize {
  return length ? findInline(at, end, needle, length) : at;
}

/** How often a needle, which is not empty, occurs without overlapping. */
export function countOccurrences(at: usize, end: usize, needle: usize, length: u32): u32 {
  let total: u32 = 0;
  for (at = find(at, end, needle, length); at; at = find(at + length, end, needle, length)) total++;
  return total;
}
