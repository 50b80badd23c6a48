// Functions that count in characters. A kernel with a `limit` returns the first row that would pass it, or -1.
import { poolTake, poolTrim } from '../memory/pool';
import { isValid } from '../vector/bits';
import { viewAt, viewBytes, viewEnd, viewLength, writeView } from '../vector/view';
import { appendBytes, appendView } from './build';
import { finishOutput, outputBytes, outputFits, startOutput } from './output';
import { codePointAt, countCharacters, find, nextCharacter, skipCharacters } from './scan';
import { clampPosition, positionAt } from './slice';

/** Fills `length` bytes with a string over and over. Returns the end. */
function appendRepeated(target: usize, view: usize, length: u32): usize {
  if (viewLength(view) == 1) {
    for (let at: u32 = 0; at < length; at += 16) v128.store(target + at, v128.load8_splat(view, 4));
  } else {
    for (let at: u32 = 0; at < length; at += viewLength(view)) {
      appendBytes(target + at, viewBytes(view), min(viewLength(view), length - at));
    }
  }
  return target + length;
}

export function textRepeat(
  views: usize,
  times: usize,
  validity: usize,
  limit: u32,
  pool: usize,
  out: usize,
  count: u32,
): i32 {
  for (let i: u32 = 0; i < count; i++) {
    const view = viewAt(views, i);
    const length = isValid(validity, i) ? u64(clampPosition(positionAt(times, i), limit + 1)) * viewLength(view) : 0;
    if (length > limit) return i;
    const start = poolTake(pool, usize(length));
    appendRepeated(start, view, u32(length));
    writeView(viewAt(out, i), start, u32(length));
  }
  return -1;
}

/** Fills strings up to i64 sizes, and if `cuts` shortens the longer. It also stops at a row whose filler is empty. */
export function textPad(
  before: bool,
  cuts: bool,
  views: usize,
  sizes: usize,
  fillers: usize,
  validity: usize,
  limit: u32,
  pool: usize,
  out: usize,
  count: u32,
): i32 {
  for (let i: u32 = 0; i < count; i++) {
    const view = viewAt(views, i);
    const bytes = viewBytes(view);
    const length = viewLength(view);
    const size = isValid(validity, i) ? clampPosition(positionAt(sizes, i), limit + 1) : 0;
    const missing = i32(size - countCharacters(bytes, length));
    if (missing <= 0) {
      writeView(viewAt(out, i), bytes, cuts ? skipCharacters(bytes, length, size) : length);
      continue;
    }
    const filler = viewAt(fillers, i);
    let added = u32(missing);
    if (viewLength(filler) != 1) {
      const period = countCharacters(viewBytes(filler), viewLength(filler));
      if (!period) return i;
      added =
        (added / period) * viewLength(filler) + skipCharacters(viewBytes(filler), viewLength(filler), added % period);
    }
    if (length + added > limit) return i;
    const start = poolTake(pool, length + added);
    if (before) appendView(appendRepeated(start, filler, added), view);
    else appendRepeated(appendView(start, view), filler, added);
    writeView(viewAt(out, i), start, length + added);
  }
  return -1;
}

/** The address of a character in a string, or 0. */
// @inline
function findCharacter(view: usize, at: usize, size: u32): usize {
  if (size > 1 || viewLength(view) > 16) return find(viewBytes(view), viewEnd(view), at, size);
  const index = u32(ctz(i8x16.bitmask(i8x16.eq(v128.load(viewBytes(view)), v128.load8_splat(at)))));
  return index < viewLength(view) ? viewBytes(view) + index : 0;
}

export function textTranslate(
  views: usize,
  sources: usize,
  targets: usize,
  validity: usize,
  limit: u32,
  pool: usize,
  out: usize,
  count: u32,
): i32 {
  for (let i: u32 = 0; i < count; i++) {
    const source = viewAt(sources, i);
    const target = viewAt(targets, i);
    let copied = viewBytes(viewAt(views, i));
    const end = isValid(validity, i) ? viewEnd(viewAt(views, i)) : copied;
    startOutput(pool, limit, u32(end - copied));
    for (let next = copied; next < end;) {
      const at = next;
      next = nextCharacter(at, end);
      const found = findCharacter(source, at, u32(next - at));
      if (!found) continue;
      const index = countCharacters(viewBytes(source), u32(found - viewBytes(source)));
      const other = viewBytes(target) + skipCharacters(viewBytes(target), viewLength(target), index);
      outputBytes(copied, u32(at - copied));
      outputBytes(other, u32(min(nextCharacter(other, viewEnd(target)), viewEnd(target)) - other));
      if (!outputFits()) return i;
      copied = next;
    }
    outputBytes(copied, u32(end - copied));
    if (!finishOutput(viewAt(out, i))) return i;
  }
  return -1;
}

/** The code of each string's first character, or `none` if it is empty. */
export function textFirstCode(views: usize, none: i32, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    store<i32>(out + (i << 2), viewLength(viewAt(views, i)) ? codePointAt(viewAt(views, i) + 4) : none);
  }
}

/** Levenshtein's distance, by rows of a table. A cell is the code of a character of `b`, and the distance up to it. */
function editDistance(a: usize, b: usize, pool: usize): u32 {
  const cells = poolTake(pool, viewLength(b) << 3);
  let last = cells;
  let distance: u32 = 0;
  for (let at = viewBytes(b), end = viewEnd(b); at < end; at = nextCharacter(at, end), last += 8) {
    store<u32>(last, codePointAt(at));
    store<u32>(last, ++distance, 4);
  }
  for (let at = viewBytes(a), end = viewEnd(a), row: u32 = 0; at < end; at = nextCharacter(at, end)) {
    const code = codePointAt(at);
    let diagonal = row;
    distance = ++row;
    for (let cell = cells; cell < last; cell += 8) {
      const above = load<u32>(cell, 4);
      distance = min(distance + 1, min(above + 1, diagonal + u32(load<u32>(cell) != code)));
      store<u32>(cell, distance, 4);
      diagonal = above;
    }
  }
  poolTrim(pool, cells);
  return distance;
}

export function textEditDistance(a: usize, b: usize, validity: usize, pool: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    store<u32>(out + (i << 2), isValid(validity, i) ? editDistance(viewAt(a, i), viewAt(b, i), pool) : 0);
  }
}
