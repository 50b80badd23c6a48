// Taking documents apart. ts/kernels/layout/documents.ts describes the pieces.
import * as layout from '../../ts/kernels/layout/documents';
import { compareBytes } from '../memory/bytes';
import { poolTake, poolTrim } from '../memory/pool';
import { appendBytes } from '../text/build';
import { viewAt, viewBytes, viewLength, writeView } from '../vector/view';
import { hashBytes } from './parse';
import { byteAt, firstItem, nextItem, OPEN_OBJECT, put, skipString, skipValue } from './scan';

let drafts: usize = 0;
let slots: usize = 0;
let slotMask: u32 = 0;
let draftCount: u32 = 0;
let draftLimit: u32 = 0;
let skeleton: usize = 0;
let remainder: usize = 0;

// @inline
function hasMembers(value: usize): bool {
  return byteAt(value) == OPEN_OBJECT && firstItem(value) != 0;
}

/** The node of the key from `key` up to `value`, which is added while there is room; 0 if there is none. */
function findDraft(parent: usize, key: usize, value: usize): usize {
  const length = u32(value - key);
  const parentNumber = u32(parent - drafts) / layout.DRAFT_BYTES;
  let slot = hashBytes(u64(parentNumber), key, value) & slotMask;
  for (; load<u32>(slots + (slot << 2)); slot = (slot + 1) & slotMask) {
    const draft = drafts + load<u32>(slots + (slot << 2)) * layout.DRAFT_BYTES;
    const isAlike =
      load<u32>(draft, layout.NODE_PARENT) == parentNumber && load<u32>(draft, layout.NODE_KEY_LENGTH) == length;
    if (isAlike && compareBytes(load<usize>(draft, layout.NODE_KEY), key, length) == 0) return draft;
  }
  if (draftCount >= draftLimit) return 0;
  store<u32>(slots + (slot << 2), draftCount);
  const added = drafts + draftCount++ * layout.DRAFT_BYTES;
  store<u32>(added, parentNumber, layout.NODE_PARENT);
  store<usize>(added, key, layout.NODE_KEY);
  store<u32>(added, length, layout.NODE_KEY_LENGTH);
  return added;
}

/** Returns the object's end. */
function surveyObject(parent: usize, object: usize): usize {
  let end = object;
  for (let key = object + 1; key; key = nextItem(end)) {
    const value = skipString(key) + 1;
    const draft = findDraft(parent, key, value);
    const descends = draft != 0 && hasMembers(value);
    const counter = draft + (descends ? layout.NODE_OBJECTS : layout.NODE_LEAVES);
    if (draft) store<u32>(counter, load<u32>(counter) + 1);
    end = descends ? surveyObject(draft, value) : skipValue(value);
  }
  return end + 1;
}

/** Counts the documents that have each path. `nodes` has zeroed room for `limit`, and `table` twice as many slots. */
export function documentsSurvey(views: usize, nodes: usize, table: usize, limit: u32, count: u32): u32 {
  drafts = nodes;
  slots = table;
  slotMask = 2 * limit - 1;
  draftCount = 1;
  draftLimit = limit;
  for (let i: u32 = 0; i < count; i++) {
    const view = viewAt(views, i);
    if (viewLength(view) && hasMembers(viewBytes(view))) surveyObject(nodes, viewBytes(view));
  }
  return draftCount;
}

// @inline
function putOperation(node: u32, operation: u32): void {
  store<u16>(skeleton, u16((node << 2) | operation));
  skeleton += 2;
}

// @inline
function putRest(node: u32, operation: u32, start: usize, end: usize): void {
  putOperation(node, operation);
  remainder = put(appendBytes(remainder, start, u32(end - start)), 0);
}

function splitObject(parent: usize, object: usize, row: u32): usize {
  putOperation(load<u32>(parent, layout.NODE_COLUMN), layout.OP_OPEN);
  let end = object;
  for (let key = object + 1; key; key = nextItem(end)) {
    const value = skipString(key) + 1;
    const draft = findDraft(parent, key, value);
    const node = draft ? load<u32>(draft, layout.NODE_COLUMN) : 0;
    if (node && hasMembers(value)) {
      end = splitObject(draft, value, row);
      continue;
    }
    end = skipValue(value);
    const cell = node ? load<usize>(draft, layout.DRAFT_CELLS) : 0;
    if (!cell) putRest(node, node ? layout.OP_REST : layout.OP_MEMBER, node ? value : key, end);
    else {
      putOperation(node, layout.OP_CELL);
      store<u32>(cell, row);
      store<usize>(cell, value, 4);
      store<u32>(cell, u32(end - value), 8);
      store<usize>(draft, cell + layout.CELL_BYTES, layout.DRAFT_CELLS);
    }
  }
  putOperation(0, layout.OP_CELL);
  return end + 1;
}

/** Follows `documentsSurvey`. Makes each document's skeleton and remainder, and notes its cells. Returns the longest's length. */
export function documentsSplit(views: usize, skeletons: usize, remainders: usize, pool: usize, count: u32): u32 {
  let longest: u32 = 0;
  draftLimit = 0;
  for (let i: u32 = 0; i < count; i++) {
    const bytes = viewBytes(viewAt(views, i));
    const length = viewLength(viewAt(views, i));
    longest = max(longest, length);
    // The skeleton is made past the remainder's room, and then moved up to it.
    const start = (remainder = poolTake(pool, 2 * length + 48));
    const operations = (skeleton = start + length + 32);
    if (length && hasMembers(bytes)) splitObject(drafts, bytes, i);
    else if (length) putRest(0, layout.OP_REST, bytes, bytes + length);
    const size = u32(skeleton - operations);
    for (let at: u32 = 0; at < size; at += 16) v128.store(remainder + at, v128.load(operations + at));
    writeView(viewAt(remainders, i), start, u32(remainder - start));
    writeView(viewAt(skeletons, i), remainder, size);
    poolTrim(pool, remainder + size);
  }
  return longest;
}

/** Writes the view of each noted cell at its row. */
export function documentsScatter(cells: usize, out: usize, count: u32): void {
  for (const end = cells + count * layout.CELL_BYTES; cells < end; cells += layout.CELL_BYTES) {
    writeView(viewAt(out, load<u32>(cells)), load<usize>(cells, 4), load<u32>(cells, 8));
  }
}
