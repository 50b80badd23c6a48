// Splits text into cells. A quote has a meaning only at the start of a cell, or after spaces there.
import * as csv from '../../ts/kernels/layout/csv';
import { writeView } from '../vector/view';
import { byteAt, isBlank, LINE_FEED, RETURN, setWord, SPACE, word } from './state';

const BLOCK_BYTES: usize = 32;

// What `readQuoted` found.
let contentStart: usize = 0;
let contentLength: u32 = 0;
let contentLines: u32 = 0;

// @inline
function stopsIn(bytes: v128, first: v128): u32 {
  const lineEnds = v128.or(i8x16.eq(bytes, i8x16.splat(i8(LINE_FEED))), i8x16.eq(bytes, i8x16.splat(i8(RETURN))));
  return i8x16.bitmask(v128.or(lineEnds, i8x16.eq(bytes, first)));
}

/** A bit for each byte of a block that is a line end or equals `first`. */
// @inline
function stopsAt(block: usize, first: v128): u32 {
  return stopsIn(v128.load(block), first) | (stopsIn(v128.load(block, 16), first) << 16);
}

// @inline
function isLineEnd(byte: u32): bool {
  return byte == LINE_FEED || byte == RETURN;
}

// @inline
function isDelimiter(state: usize, at: usize): bool {
  const differing = load<u32>(at) ^ word(state, csv.CSV_DELIMITER);
  return differing << (32 - (word(state, csv.CSV_DELIMITER_LENGTH) << 3)) == 0;
}

/** The address after the line end at `at`. It is past `end` if more text is needed to tell. */
// @inline
function afterLineEnd(at: usize): usize {
  return at + 1 + usize(load<u16>(at) == (RETURN | (LINE_FEED << 8)));
}

// @inline
function isEscape(at: usize, quote: u32, escape: u32): bool {
  return byteAt(at) == escape && (byteAt(at + 1) == quote || byteAt(at + 1) == escape);
}

function unescapeContent(state: usize): void {
  const end = contentStart + contentLength;
  const start = contentStart + word(state, csv.CSV_SPARE);
  let out = start;
  for (let at = contentStart; at < end; at++) {
    if (isEscape(at, word(state, csv.CSV_QUOTE), word(state, csv.CSV_ESCAPE))) at++;
    store<u8>(out++, byteAt(at));
  }
  contentStart = start;
  contentLength = u32(out - start);
}

/** Reads the cell whose opening quote is at `opening`. Returns the address of its closing quote, or 0. */
function readQuoted(state: usize, opening: usize): usize {
  const quote = word(state, csv.CSV_QUOTE);
  const escape = word(state, csv.CSV_ESCAPE);
  let escaped = false;
  let at = opening + 1;
  contentLines = 0;
  while (true) {
    const bytes = v128.load(at);
    const stops = stopsIn(bytes, i8x16.splat(i8(quote))) | i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(i8(escape))));
    at += stops ? ctz(stops) : 16;
    if (!stops) continue;
    if (at >= word(state, csv.CSV_END)) return 0;
    if (isEscape(at, quote, escape)) {
      escaped = true;
      at++;
    } else if (byteAt(at) == quote) break;
    else contentLines += u32(isLineEnd(byteAt(at)) && afterLineEnd(at) == at + 1);
    at++;
  }
  contentStart = opening + 1;
  contentLength = u32(at - contentStart);
  if (escaped) unescapeContent(state);
  return at;
}

function skipSpaces(state: usize, at: usize): usize {
  while (byteAt(at) == SPACE && !isDelimiter(state, at)) at++;
  return at;
}

/** The line end of the row at `at` if it is one to pass over, or else 0. */
function endOfSkippedRow(state: usize, at: usize): usize {
  if (byteAt(at) == word(state, csv.CSV_COMMENT)) {
    while (!isLineEnd(byteAt(at))) at++;
    return at;
  }
  const skipped = word(state, csv.CSV_SKIPPED);
  if (skipped == csv.CSV_SKIP_NOTHING) return 0;
  while (!isLineEnd(byteAt(at))) {
    if (isDelimiter(state, at)) {
      if (skipped != csv.CSV_SKIP_EMPTY_ROWS) return 0;
      at += word(state, csv.CSV_DELIMITER_LENGTH);
    } else if (isBlank(byteAt(at))) at++;
    else return 0;
  }
  return at;
}

// @inline
function stop(state: usize, reason: u32, rows: u32): u32 {
  setWord(state, csv.CSV_STOP, reason);
  return rows;
}

/**
 * Splits rows of `width` cells, from row `row` of a batch until it has `capacity`, and returns how many it then has.
 * Cell c of row r has the slot c * stride + r: a view in `views`, and a byte in `quoted` that says if it had quotes.
 * Cells past the width go to column `width`. `lines` gets the line ends before each row.
 */
export function csvSplit(
  state: usize,
  views: usize,
  quoted: usize,
  stride: u32,
  width: u32,
  lines: usize,
  row: u32,
  capacity: u32,
): u32 {
  const end = usize(word(state, csv.CSV_END));
  const delimiter = word(state, csv.CSV_DELIMITER) & 0xff;
  const delimiterLength = word(state, csv.CSV_DELIMITER_LENGTH);
  const delimiters = i8x16.splat(i8(delimiter));
  const quote = word(state, csv.CSV_QUOTE);
  let at = usize(word(state, csv.CSV_POSITION));
  let line = word(state, csv.CSV_LINES);
  // The stops of the block that lie at or after `at`.
  let block = at;
  let stops = stopsAt(block, delimiters);
  while (row < capacity) {
    setWord(state, csv.CSV_ROW_START, at);
    setWord(state, csv.CSV_ROW_LINE, line);
    setWord(lines, row, line);
    const first = byteAt(at);
    const maySkip = first <= SPACE || first == delimiter || first == word(state, csv.CSV_COMMENT);
    let lineEnd = maySkip ? endOfSkippedRow(state, at) : 0;
    const isSkipped = lineEnd != 0;
    let cells: u32 = 0;
    while (!lineEnd) {
      const slot = min(cells++, width) * stride + row;
      const opening = byteAt(at) == SPACE ? skipSpaces(state, at) : at;
      const isQuoted = byteAt(opening) == quote;
      let next: usize;
      if (isQuoted) {
        const closing = readQuoted(state, opening);
        if (!closing) return stop(state, csv.CSV_STOP_OPEN_QUOTE, row);
        next = byteAt(closing + 1) == SPACE ? skipSpaces(state, closing + 1) : closing + 1;
        if (!isLineEnd(byteAt(next)) && !isDelimiter(state, next)) return stop(state, csv.CSV_STOP_STRAY_QUOTE, row);
        writeView(views + (slot << 4), contentStart, contentLength);
        line += contentLines;
      } else {
        do {
          while (!stops) stops = stopsAt((block += BLOCK_BYTES), delimiters);
          next = block + ctz(stops);
          stops &= stops - 1;
        } while (delimiterLength > 1 && byteAt(next) == delimiter && !isDelimiter(state, next));
        writeView(views + (slot << 4), at, u32(next - at));
      }
      store<u8>(quoted + slot, isQuoted);
      if (byteAt(next) != delimiter) lineEnd = next;
      at = next + (lineEnd ? 1 : delimiterLength);
      if (isQuoted || delimiterLength > 1) stops = stopsAt((block = at), delimiters);
    }
    at = afterLineEnd(lineEnd);
    if (at > end) return stop(state, csv.CSV_STOP_NEEDS_TEXT, row);
    if (isSkipped || at != lineEnd + 1) stops = stopsAt((block = at), delimiters);
    setWord(state, csv.CSV_POSITION, at);
    setWord(state, csv.CSV_LINES, ++line);
    if (isSkipped) continue;
    setWord(state, csv.CSV_ROW_CELLS, cells);
    if (cells != width) return stop(state, csv.CSV_STOP_WIDTH, row);
    row++;
  }
  return stop(state, csv.CSV_STOP_FULL, row);
}
