// The text that is being parsed: the bytes from `cursor` up to `end`.
import { viewBytes, viewLength } from '../vector/view';

export let cursor: usize = 0;
export let end: usize = 0;

// @inline
export function isSpace(byte: u32): bool {
  return byte <= 0x20 && (byte == 0x20 || byte - 9 <= 4);
}

/** Starts on a view's text, without the white space around it. */
// @inline
export function scan(view: usize): void {
  let from = viewBytes(view);
  let to = from + viewLength(view);
  while (from < to && isSpace(load<u8>(from))) from++;
  while (from < to && isSpace(load<u8>(to - 1))) to--;
  cursor = from;
  end = to;
}

// @inline
export function moveTo(position: usize): void {
  cursor = position;
}

/** The next byte, or 0 at the end. */
// @inline
export function peek(): u32 {
  return cursor < end ? u32(load<u8>(cursor)) : 0;
}

// @inline
export function accept(byte: u32): bool {
  const found = peek() == byte;
  cursor += usize(found);
  return found;
}

/** Takes a sign if there is one, and says whether it is a minus. */
// @inline
export function acceptSign(): bool {
  const byte = peek();
  cursor += usize(byte == 0x2d) | usize(byte == 0x2b);
  return byte == 0x2d;
}

/** Appends all the digits that come next to `value`, which wraps around after 19. */
// @inline
export function appendDigits(value: u64): u64 {
  let at = cursor;
  for (const stop = end; at < stop; at++) {
    const digit = u32(load<u8>(at)) - 0x30;
    if (digit > 9) break;
    value = value * 10 + digit;
  }
  cursor = at;
  return value;
}

/** The rest of the text in lower case, first letter lowest, when it is one to seven letters; otherwise matches no word. */
export function restAsWord(): u64 {
  const length = u64(end - cursor);
  return length > 7 ? 0 : (load<u64>(cursor) | 0x2020202020202020) & ((u64(1) << (length << 3)) - 1);
}
