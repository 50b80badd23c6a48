// Splits text into cells. A quote has a meaning only at the start of a cell, or after spaces there.
import * as csv from '../../ts/kernels/layout/csv';
import { writeView } from '../vector/view';
import { splitPlainRows } from './plain-rows';
import { afterLineEnd, byteAt, isBlank, isLineEnd, LINE_FEED, RETURN, setWord, SPACE, word } from './state';

// What `readQuoted` found.
let contentStart: usize = 0;
let contentLength: u32 = 0;
let contentLines: u32 = 0;

/** A bit for each byte that is a line end or equals `first`. */
// @inline
function stopsIn(bytes: v128, first: v128): u32 {
  const lineEnds = v128.or(i8x16.eq(bytes, i8x16.splat(i8(LINE_FEED))), i8x16.eq(bytes, i8x16.splat(i8(RETURN))));
  return i8x16.bitmask(v128.or(lineEnds, i8x16.eq(bytes, first)));
}

// @inline
function isDelimiter(state: usize, at: usize): bool {
  const differing = load<u32>(at) ^ word(state, csv.CSV_DELIMITER);
  return differing << (32 - (word(state, csv.CSV_DELIMITER_LENGTH) << 3)) == 0;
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

/** The delimiter or line end that ends a cell without quotes. */
function endOfCell(state: usize, at: usize): usize {
  const delimiters = i8x16.splat(i8(word(state, csv.CSV_DELIMITER)));
  while (true) {
    const stops = stopsIn(v128.load(at), delimiters);
    at += stops ? ctz(stops) : 16;
    if (!stops) continue;
    if (isLineEnd(byteAt(at)) || isDelimiter(state, at)) return at;
    at++;
  }
}

/** Moves on past a line end. False if the text so far does not include all of it. */
function passLineEnd(state: usize, lineEnd: usize, linesInside: u32): bool {
  const after = afterLineEnd(lineEnd);
  if (after > usize(word(state, csv.CSV_END))) return false;
  setWord(state, csv.CSV_POSITION, after);
  setWord(state, csv.CSV_LINES, word(state, csv.CSV_LINES) + linesInside + 1);
  return true;
}

/** Splits the next row, whatever it holds. Returns CSV_STOP_FULL if it is a good one, or else why it is not. */
function splitRow(state: usize, views: usize, quoted: usize, stride: u32, width: u32): u32 {
  for (let lineEnd: usize; (lineEnd = endOfSkippedRow(state, word(state, csv.CSV_POSITION)));) {
    if (!passLineEnd(state, lineEnd, 0)) return csv.CSV_STOP_NEEDS_TEXT;
  }
  let at = usize(word(state, csv.CSV_POSITION));
  setWord(state, csv.CSV_ROW_START, at);
  setWord(state, csv.CSV_ROW_LINE, word(state, csv.CSV_LINES));
  let linesInside: u32 = 0;
  let cells: u32 = 0;
  for (; ; at += word(state, csv.CSV_DELIMITER_LENGTH)) {
    const slot = min(cells++, width) * stride;
    const opening = skipSpaces(state, at);
    const isQuoted = byteAt(opening) == word(state, csv.CSV_QUOTE);
    if (isQuoted) {
      const closing = readQuoted(state, opening);
      if (!closing) return csv.CSV_STOP_OPEN_QUOTE;
      at = skipSpaces(state, closing + 1);
      linesInside += contentLines;
    } else {
      contentStart = at;
      at = endOfCell(state, at);
      contentLength = u32(at - contentStart);
    }
    writeView(views + (slot << 4), contentStart, contentLength);
    store<u8>(quoted + slot, isQuoted);
    if (isLineEnd(byteAt(at))) break;
    if (!isDelimiter(state, at)) {
      // The end of the text so far may have cut a delimiter of several bytes.
      return endOfCell(state, at) < word(state, csv.CSV_END) ? csv.CSV_STOP_STRAY_QUOTE : csv.CSV_STOP_NEEDS_TEXT;
    }
  }
  if (!passLineEnd(state, at, linesInside)) return csv.CSV_STOP_NEEDS_TEXT;
  setWord(state, csv.CSV_ROW_CELLS, cells);
  return cells == width ? csv.CSV_STOP_FULL : csv.CSV_STOP_WIDTH;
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
  const isPlain =
    word(state, csv.CSV_DELIMITER_LENGTH) == 1 && word(state, csv.CSV_ESCAPE) == word(state, csv.CSV_QUOTE);
  let stop: u32 = csv.CSV_STOP_FULL;
  if (row == 0 && capacity > 1) memory.fill(quoted, 0, width * stride);
  // The general way goes first, since it overwrites the marks that a refused row has left in its slots.
  while (row < capacity) {
    stop = splitRow(state, views + (row << 4), quoted + row, stride, width);
    if (stop != csv.CSV_STOP_FULL) break;
    setWord(lines, row++, word(state, csv.CSV_ROW_LINE));
    if (isPlain) row = splitPlainRows(state, views, quoted, stride, width, lines, row, capacity);
  }
  setWord(state, csv.CSV_STOP, stop);
  return row;
}
