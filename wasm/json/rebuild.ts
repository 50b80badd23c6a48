// Reading an ENCODING_DOCUMENTS chunk: either `count` rows from `first`, when `rows` is 0, or the listed rows.
import * as chunks from '../../ts/kernels/layout/chunk';
import * as layout from '../../ts/kernels/layout/documents';
import { STEP_BYTES, STEP_END } from '../../ts/kernels/layout/json';
import { findRun } from '../encoding/decode';
import { compareBytes } from '../memory/bytes';
import { poolTake, poolTrim } from '../memory/pool';
import { appendBytes } from '../text/build';
import { clearBit, getBit, setBit } from '../vector/bits';
import { keepView, viewAt, writeView } from '../vector/view';
import { putNumber } from './numbers';
import { byteAt, CLOSE_OBJECT, COMMA, matching, NULL_WORD, OPEN_OBJECT, put } from './scan';

/** Room for a sign, the digits and a point. */
const NUMBER_BYTES = 24;

/** The length of the text that `textAt` found last. */
let textLength: u32 = 0;

// @inline
function nodeAt(block: usize, node: u32): usize {
  return block + layout.DOCUMENTS_HEADER_BYTES + node * layout.NODE_BYTES;
}

function integerAt(block: usize, column: usize, row: u32): i64 {
  const values = block + load<usize>(column, chunks.CHUNK_DATA);
  if (load<u32>(column, chunks.CHUNK_ENCODING) == chunks.ENCODING_RUNS) {
    const ends = block + load<usize>(column, chunks.CHUNK_OFFSETS);
    return load<i64>(values + (findRun(ends, load<u32>(column, chunks.CHUNK_RUN_COUNT), row) << 3));
  }
  const width = load<u32>(column, chunks.CHUNK_WIDTH);
  const kept = width == 8 ? ~u64(0) : (u64(1) << u64(width << 3)) - 1;
  return load<i64>(column, chunks.CHUNK_BASE) + i64(load<u64>(values + row * width) & kept);
}

/** Of a column of text or codes. */
// @inline
function textAt(block: usize, column: usize, row: u32): usize {
  const isCoded = load<u32>(column, layout.COLUMN_CELLS) == layout.CELLS_CODES;
  const index = isCoded ? u32(integerAt(block, column, row)) : row;
  const offsets = load<usize>(column + (isCoded ? layout.COLUMN_ENTRY_OFFSETS : chunks.CHUNK_OFFSETS));
  const bounds = block + offsets + (index << 2);
  textLength = load<u32>(bounds, 4) - load<u32>(bounds);
  return block + load<usize>(column + (isCoded ? layout.COLUMN_ENTRY_BYTES : chunks.CHUNK_DATA)) + load<u32>(bounds);
}

/** Of a column of numbers. Writes nothing for a row that has no value. */
function putNumberAt(to: usize, block: usize, column: usize, row: u32): usize {
  const validity = load<usize>(column, chunks.CHUNK_VALIDITY);
  if (!validity || getBit(block + validity, row)) {
    const scale = load<u32>(column, layout.COLUMN_SCALE);
    return putNumber(to, integerAt(block, column, row), scale, load<u32>(column, layout.COLUMN_LEAST_SCALE));
  }
  const nulls = load<usize>(column, layout.COLUMN_NULLS);
  store<u32>(to, NULL_WORD);
  return nulls && getBit(block + nulls, row) ? to + 4 : to;
}

/** The offset of the sub-column that has all the values at a path of keys, or one of the PATH values. */
export function documentsLocate(block: usize, steps: usize): i32 {
  const count = load<u32>(block, layout.DOCUMENTS_NODES);
  let found: u32 = 0;
  for (let step = steps; load<i32>(step) != STEP_END; step += STEP_BYTES) {
    const parent = found;
    const length = load<u32>(step, 8);
    for (found++; found < count; found++) {
      const node = nodeAt(block, found);
      if (load<u32>(node, layout.NODE_PARENT) != parent || load<u32>(node, layout.NODE_KEY_LENGTH) != length) continue;
      if (compareBytes(block + load<usize>(node, layout.NODE_KEY), load<usize>(step, 4), length) == 0) break;
    }
    if (found == count)
      return load<u32>(block, layout.DOCUMENTS_COMPLETE) ? layout.PATH_ABSENT : layout.PATH_IN_REMAINDER;
  }
  if (load<u32>(nodeAt(block, found), layout.NODE_OBJECTS)) return layout.PATH_SPREAD;
  const column = load<i32>(nodeAt(block, found), layout.NODE_COLUMN);
  return column ? column : layout.PATH_IN_REMAINDER;
}

/** The values of the sub-column at an offset, as JSON. Marks in `validity` the rows that have one. */
export function documentsCells(
  block: usize,
  offset: usize,
  first: u32,
  rows: usize,
  pool: usize,
  out: usize,
  validity: usize,
  count: u32,
): void {
  const column = block + offset;
  for (let i: u32 = 0; i < count; i++) {
    const row = rows ? load<u32>(rows + (i << 2)) : first + i;
    let start: usize;
    if (load<u32>(column, layout.COLUMN_CELLS) != layout.CELLS_NUMBERS) start = textAt(block, column, row);
    else {
      start = poolTake(pool, NUMBER_BYTES);
      textLength = u32(putNumberAt(start, block, column, row) - start);
      poolTrim(pool, start + textLength);
    }
    writeView(viewAt(out, i), start, textLength);
    if (textLength) setBit(validity, i);
    else clearBit(validity, i);
  }
}

/** Each value is written with a comma after it, and the last comma of an object gives way to its brace. */
function putDocument(start: usize, block: usize, row: u32, withCells: bool): usize {
  let rest = textAt(block, block + load<usize>(block, layout.DOCUMENTS_REMAINDERS), row);
  let at = textAt(block, block + load<usize>(block, layout.DOCUMENTS_SKELETONS), row);
  let to = start;
  for (const end = at + textLength; at < end; at += 2) {
    const code = u32(load<u16>(at));
    const operation = code & 3;
    const node = nodeAt(block, code >> 2);
    if (code && operation == layout.OP_CELL && !withCells) continue;
    to = appendBytes(to, block + load<usize>(node, layout.NODE_KEY), load<u32>(node, layout.NODE_KEY_LENGTH));
    if (!code) to = put(to - usize(byteAt(to - 1) == COMMA), CLOSE_OBJECT);
    else if (operation == layout.OP_CELL) {
      const column = block + load<usize>(node, layout.NODE_COLUMN);
      if (load<u32>(column, layout.COLUMN_CELLS) == layout.CELLS_NUMBERS) to = putNumberAt(to, block, column, row);
      else {
        const text = textAt(block, column, row);
        to = appendBytes(to, text, textLength);
      }
    } else if (operation != layout.OP_OPEN) {
      for (let copied: u32 = 16; copied == 16; rest += copied, to += copied) {
        v128.store(to, v128.load(rest));
        copied = ctz(matching(v128.load(rest), 0) | 0x10000);
      }
      rest++;
    }
    to = put(to, operation == layout.OP_OPEN ? OPEN_OBJECT : COMMA);
  }
  return to > start ? to - 1 : to;
}

/** The documents, which are empty for NULL. Unless `withCells`, they lack the members that sub-columns hold. */
export function documentsRebuild(
  block: usize,
  withCells: bool,
  first: u32,
  rows: usize,
  pool: usize,
  out: usize,
  count: u32,
): void {
  const start = poolTake(pool, load<u32>(block, layout.DOCUMENTS_LONGEST) + 32);
  for (let i: u32 = 0; i < count; i++) {
    const end = putDocument(start, block, rows ? load<u32>(rows + (i << 2)) : first + i, withCells);
    writeView(viewAt(out, i), start, u32(end - start));
    keepView(viewAt(out, i), pool);
  }
}

/** Marks the views that are not empty. */
export function documentsPresent(views: usize, validity: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    if (load<u32>(viewAt(views, i))) setBit(validity, i);
    else clearBit(validity, i);
  }
}
