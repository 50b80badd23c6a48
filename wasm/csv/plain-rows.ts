// The splitter's fast loop. It makes no calls, and leaves any row with something unusual in it to the general one.
import * as csv from '../../ts/kernels/layout/csv';
import { VIEW_INLINE } from '../../ts/kernels/layout/memory';
import { afterLineEnd, byteAt, isLineEnd, RETURN, setWord, SPACE, word } from './state';

const BLOCK_BYTES: usize = 64;

/** Loaded from 12 - n on, it keeps the first n bytes of a short string in a view. */
const KEPT_BYTES = memory.data<i32>([-1, -1, -1, -1, 0, 0, 0, 0]);

// @inline
function stopsIn(bytes: v128, delimiters: v128, quotes: v128, controls: v128): u64 {
  const marks = v128.or(i8x16.eq(bytes, delimiters), i8x16.eq(bytes, quotes));
  return u64(u32(i8x16.bitmask(v128.or(marks, i8x16.eq(i8x16.min_u(bytes, controls), bytes)))));
}

/** A bit for each byte of a block that is a delimiter, a quote, or a control character up to the line ends. */
// @inline
function stopsAt(block: usize, delimiters: v128, quotes: v128, controls: v128): u64 {
  return (
    stopsIn(v128.load(block), delimiters, quotes, controls) |
    (stopsIn(v128.load(block, 16), delimiters, quotes, controls) << 16) |
    (stopsIn(v128.load(block, 32), delimiters, quotes, controls) << 32) |
    (stopsIn(v128.load(block, 48), delimiters, quotes, controls) << 48)
  );
}

/** As writeView, with a mask from memory, which the engine need not build for every cell. */
// @inline
function storeCell(view: usize, bytes: usize, length: u32): void {
  if (length <= u32(VIEW_INLINE)) {
    v128.store(view, v128.and(v128.load(bytes - 4), v128.load(KEPT_BYTES + VIEW_INLINE - length)));
  } else {
    store<u32>(view, load<u32>(bytes), 4);
    store<u64>(view, u64(bytes) << 32, 8);
  }
  store<u32>(view, length);
}

/**
 * As csvSplit, for a one-byte delimiter and doubled quotes, up to the first row that is short or long, may be one to
 * pass over, or has a line end or a quote inside a cell. It sets the marks of quoted cells and clears no others.
 */
export function splitPlainRows(
  state: usize,
  views: usize,
  quoted: usize,
  stride: u32,
  width: u32,
  lines: usize,
  row: u32,
  capacity: u32,
): u32 {
  const delimiter = word(state, csv.CSV_DELIMITER);
  const delimiters = i8x16.splat(i8(delimiter));
  const quotes = i8x16.splat(i8(word(state, csv.CSV_QUOTE)));
  // Not a constant, which the engine would build again for every block.
  const controls = i8x16.splat(i8(RETURN * word(state, csv.CSV_DELIMITER_LENGTH)));
  const step = usize(stride) << 4;
  let at = usize(word(state, csv.CSV_POSITION));
  let block = at;
  let stops = stopsAt(block, delimiters, quotes, controls);
  for (; row < capacity; row++) {
    const first = byteAt(at);
    if (first <= SPACE || first == word(state, csv.CSV_COMMENT)) break;
    if (first == delimiter && (byteAt(at + 1) == delimiter || byteAt(at + 1) <= SPACE)) break;
    let view = views + (row << 4);
    const last = view + (width - 1) * step;
    let next: usize;
    for (; ; view += step, at = next + 1) {
      while (!stops) stops = stopsAt((block += BLOCK_BYTES), delimiters, quotes, controls);
      next = block + usize(ctz(stops));
      stops &= stops - 1;
      let length = u32(next - at);
      if (length == 0 && byteAt(next) == word(state, csv.CSV_QUOTE)) {
        do {
          while (!stops) stops = stopsAt((block += BLOCK_BYTES), delimiters, quotes, controls);
          next = block + usize(ctz(stops));
          stops &= stops - 1;
        } while (byteAt(next) == delimiter);
        if (byteAt(next) != byteAt(at)) return row;
        length = u32(next++ - ++at);
        // What follows is the next stop, or else the row is given up below.
        if (!stops) stops = stopsAt((block += BLOCK_BYTES), delimiters, quotes, controls);
        stops &= stops - 1;
        store<u8>(quoted + ((view - views) >> 4), 1);
      }
      storeCell(view, at, length);
      if (view == last || byteAt(next) != delimiter) break;
    }
    at = afterLineEnd(next);
    if (view != last || !isLineEnd(byteAt(next)) || at > usize(word(state, csv.CSV_END))) break;
    if (at != next + 1) {
      if (!stops) stops = stopsAt((block += BLOCK_BYTES), delimiters, quotes, controls);
      stops &= stops - 1;
    }
    const line = word(state, csv.CSV_LINES);
    setWord(lines, row, line);
    setWord(state, csv.CSV_LINES, line + 1);
    setWord(state, csv.CSV_POSITION, at);
  }
  return row;
}
