// Results that are parts of their input, and point into it.
import { SLICE_BETWEEN, SLICE_LEFT, SLICE_SUBSTRING, TRIM_END, TRIM_START } from '../../ts/kernels/layout/text';
import { viewAt, viewBytes, viewLength, writeView } from '../vector/view';
import {
  countCharacters,
  countOccurrences,
  find,
  nextCharacter,
  previousCharacter,
  skipCharacters,
  startsWithAscii,
} from './scan';

/** Past any string's end, yet safe to add to itself. */
const FAR: i64 = 1 << 61;

// @inline
export function positionAt(values: usize, i: u32): i64 {
  return max(min(load<i64>(values + (i << 3)), FAR), -FAR);
}

// @inline
export function clampPosition(position: i64, length: u32): u32 {
  return u32(max<i64>(min<i64>(position, length), 0));
}

export function textLength(views: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    store<u32>(out + (i << 2), countCharacters(viewBytes(viewAt(views, i)), viewLength(viewAt(views, i))));
  }
}

export function textByteLength(views: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) store<u32>(out + (i << 2), viewLength(viewAt(views, i)));
}

/** Cuts by two i64 arguments, as `mode` reads them, in characters or else in bytes. */
export function textSlice(mode: i32, characters: bool, views: usize, a: usize, b: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const bytes = viewBytes(viewAt(views, i));
    const length = viewLength(viewAt(views, i));
    const first = positionAt(a, i);
    const second = positionAt(b, i);
    const fromEnd = (first | second) < 0 || mode > SLICE_LEFT;
    const size = i64(characters && fromEnd ? countCharacters(bytes, length) : length);
    let from = first < 0 ? size + first : first - 1;
    let to = size;
    if (mode == SLICE_SUBSTRING) {
      to = from + max<i64>(second, 0);
      from += min<i64>(second, 0);
    } else if (mode == SLICE_BETWEEN) to = second < 0 ? size + second + 1 : second;
    else if (mode == SLICE_LEFT) {
      from = 0;
      to = first < 0 ? size + first : first;
    } else from = first < 0 ? -first : size - first;

    let start = clampPosition(from, length);
    const kept = max(clampPosition(to, length), start) - start;
    // A cut within the four bytes that a view holds needs no visit to the string.
    const source = start + kept <= 4 ? viewAt(views, i) + 4 : bytes;
    if (!characters || startsWithAscii(source, start + kept)) writeView(viewAt(out, i), source + start, kept);
    else {
      start = skipCharacters(bytes, length, start);
      writeView(viewAt(out, i), bytes + start, skipCharacters(bytes + start, length - start, kept));
    }
  }
}

/** Whether the character from `at` to `end` is in the string `set`. */
// @inline
function isIn(set: usize, at: usize, end: usize): bool {
  return find(viewBytes(set), viewBytes(set) + viewLength(set), at, u32(end - at)) != 0;
}

/** Removes the characters that are in each row's set from the `sides` of each string. */
export function textTrim(sides: i32, views: usize, sets: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const set = viewAt(sets, i);
    let start = viewBytes(viewAt(views, i));
    let end = start + viewLength(viewAt(views, i));
    while (sides & TRIM_START && start < end) {
      const next = nextCharacter(start, end);
      if (!isIn(set, start, next)) break;
      start = next;
    }
    while (sides & TRIM_END && start < end) {
      const last = previousCharacter(end, start);
      if (!isIn(set, last, end)) break;
      end = last;
    }
    writeView(viewAt(out, i), start, u32(end - start));
  }
}

/** The end of the part that starts at `at`. An empty separator parts characters. */
export function partEnd(at: usize, end: usize, separator: usize, size: u32): usize {
  if (!size) return min(nextCharacter(at, end), end);
  const found = find(at, end, separator, size);
  return found ? found : end;
}

/** The part at an i64 position, from 1 or back from the end; empty if there is none. */
export function textSplitPart(views: usize, separators: usize, positions: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    let at = viewBytes(viewAt(views, i));
    const end = at + viewLength(viewAt(views, i));
    const separator = viewBytes(viewAt(separators, i));
    const size = viewLength(viewAt(separators, i));
    let position = positionAt(positions, i);
    if (position < 0) {
      position += 1 + i64(size ? countOccurrences(at, end, separator, size) + 1 : countCharacters(at, u32(end - at)));
    }
    for (; position > 1 && at < end; position--) at = partEnd(at, end, separator, size) + size;
    writeView(viewAt(out, i), at, position == 1 && at < end ? u32(partEnd(at, end, separator, size) - at) : 0);
  }
}
