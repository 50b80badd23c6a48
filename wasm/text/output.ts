// Builds one string at a time in a pool, when its size is not known beforehand.
import { copyBytes } from '../memory/bytes';
import { poolTake, poolTrim } from '../memory/pool';
import { writeView } from '../vector/view';
import { appendBytes } from './build';

let pool: usize = 0;
let limit: u32 = 0;
let start: usize = 0;
let cursor: usize = 0;
let roomEnd: usize = 0;

/** Starts a string of about `guess` bytes. Nothing else may take from the pool until it is finished. */
// @inline
export function startOutput(into: usize, most: u32, guess: u32): void {
  pool = into;
  limit = most;
  cursor = start = poolTake(into, guess);
  roomEnd = start + guess;
}

function grow(bytes: u32): void {
  const size = cursor - start;
  const room = size + max<usize>(size, bytes);
  const moved = poolTake(pool, room);
  copyBytes(moved, start, size);
  start = moved;
  cursor = moved + size;
  roomEnd = moved + room;
}

/** The address at which up to `bytes` may be written, before `advanceOutput`. */
// @inline
export function outputRoom(bytes: u32): usize {
  if (bytes > roomEnd - cursor) grow(bytes);
  return cursor;
}

// @inline
export function advanceOutput(end: usize): void {
  cursor = end;
}

// @inline
export function outputBytes(bytes: usize, length: u32): void {
  cursor = appendBytes(outputRoom(length), bytes, length);
}

// @inline
export function outputByte(byte: u32): void {
  store<u8>(outputRoom(1), byte);
  cursor++;
}

/** A loop that writes must end once this is false. */
// @inline
export function outputFits(): bool {
  return cursor - start <= limit;
}

/** False if the string is past the limit. */
export function finishOutput(view: usize): bool {
  poolTrim(pool, cursor);
  writeView(view, start, u32(cursor - start));
  return outputFits();
}
