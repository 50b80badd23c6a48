// The functions of regular expressions. Each kernel runs one machine on the rows from `first` up to `last`.
import { PACKED_NULL } from '../../ts/core/packed-tags';
import { LIST_GROUPS, LIST_MATCHES, REGEX_GROUPS, REGEX_TRAILING } from '../../ts/kernels/layout/regex';
import { writeBytes } from '../nested/element';
import {
  advanceOutput,
  finishOutput,
  outputByte,
  outputBytes,
  outputFits,
  outputRoom,
  startOutput,
} from '../text/output';
import { clearBit, isValid, setBit } from '../vector/bits';
import { viewAt, viewBytes, viewEnd, viewLength, writeView } from '../vector/view';
import { groupEnd, groupLength, groupStart } from './groups';
import { closeText, nextMatch, openText } from './matches';
import { scan, scanBack } from './scan';
import { field, useMachine } from './states';

const BACKSLASH: u32 = 0x5c;
const ZERO: u32 = 0x30;

// @inline
function test(text: usize, end: usize, whole: bool): bool {
  if (field(REGEX_TRAILING) && !whole) return scanBack(text, end, false) != 0;
  const matchEnd = scan(text, text, end, whole, whole);
  return whole ? matchEnd == end : matchEnd != 0;
}

export function regexTest(
  machine: usize,
  whole: bool,
  views: usize,
  validity: usize,
  out: usize,
  first: u32,
  last: u32,
): void {
  useMachine(machine);
  for (let i = first; i < last; i++) {
    if (isValid(validity, i) && test(viewBytes(viewAt(views, i)), viewEnd(viewAt(views, i)), whole)) setBit(out, i);
    else clearBit(out, i);
  }
}

/** Finds a row's first match. If there is one, the text must be closed. */
function openRow(views: usize, validity: usize, i: u32, all: bool): bool {
  if (!isValid(validity, i)) return false;
  openText(viewBytes(viewAt(views, i)), viewEnd(viewAt(views, i)), all);
  if (nextMatch()) return true;
  closeText();
  return false;
}

/** A group of the first match, or empty text. A row without a match is cleared in the bitmap `found`, unless that is 0. */
export function regexExtract(
  machine: usize,
  group: u32,
  views: usize,
  validity: usize,
  found: usize,
  out: usize,
  first: u32,
  last: u32,
): void {
  useMachine(machine);
  for (let i = first; i < last; i++) {
    v128.store(viewAt(out, i), i32x4.splat(0));
    if (group <= field(REGEX_GROUPS) && openRow(views, validity, i, false)) {
      closeText();
      if (groupStart(group)) writeView(viewAt(out, i), groupStart(group), groupLength(group));
    } else if (found) clearBit(found, i);
  }
}

export function regexCount(machine: usize, views: usize, validity: usize, out: usize, first: u32, last: u32): void {
  useMachine(machine);
  for (let i = first; i < last; i++) {
    let matches: u32 = 0;
    if (openRow(views, validity, i, true)) {
      do matches++;
      while (nextMatch());
      closeText();
    }
    store<u32>(out + (i << 2), matches);
  }
}

/** As in RE2, a replacement that names a missing group or has a stray backslash changes nothing. */
function isReplacement(view: usize): bool {
  const end = viewEnd(view);
  for (let at = viewBytes(view); at < end; at++) {
    if (load<u8>(at) != BACKSLASH) continue;
    const mark = u32(load<u8>(++at));
    if (at == end || (mark != BACKSLASH && mark - ZERO > min<u32>(field(REGEX_GROUPS), 9))) return false;
  }
  return true;
}

// @inline
function outputReplacement(view: usize): void {
  for (let at = viewBytes(view), end = viewEnd(view); at < end && outputFits(); at++) {
    if (load<u8>(at) != BACKSLASH || load<u8>(++at) == BACKSLASH) outputByte(load<u8>(at));
    else outputBytes(groupStart(load<u8>(at) - ZERO), groupLength(load<u8>(at) - ZERO));
  }
}

/** Returns the first row that passes `limit`, or -1. */
export function regexReplace(
  machine: usize,
  all: bool,
  views: usize,
  replacements: usize,
  validity: usize,
  limit: u32,
  pool: usize,
  out: usize,
  first: u32,
  last: u32,
): i32 {
  useMachine(machine);
  for (let i = first; i < last; i++) {
    const view = viewAt(views, i);
    if (!isValid(validity, i) || !isReplacement(viewAt(replacements, i)) || !openRow(views, validity, i, all)) {
      v128.store(viewAt(out, i), v128.load(view));
      continue;
    }
    startOutput(pool, limit, viewLength(view) + 64);
    let copied = viewBytes(view);
    for (let isFirst = true; isFirst || (outputFits() && nextMatch()); isFirst = false) {
      // An empty match straight after another does not count.
      if (!isFirst && groupEnd(0) == copied) continue;
      outputBytes(copied, u32(groupStart(0) - copied));
      outputReplacement(viewAt(replacements, i));
      copied = groupEnd(0);
    }
    closeText();
    outputBytes(copied, u32(viewEnd(view) - copied));
    if (!finishOutput(viewAt(out, i))) return i;
  }
  return -1;
}

function outputElement(start: usize, end: usize): void {
  advanceOutput(writeBytes(outputRoom((u32(end - start) << 1) + 2), start, u32(end - start)));
}

function outputMatches(group: u32): void {
  do {
    if (groupStart(group)) outputElement(groupStart(group), groupEnd(group));
    else outputByte(PACKED_NULL);
  } while (outputFits() && nextMatch());
}

/** An empty match parts characters, but makes no empty part. */
function outputParts(matched: bool, start: usize, end: usize): void {
  for (; matched && outputFits(); matched = nextMatch()) {
    if (groupEnd(0) == start || groupStart(0) == end) continue;
    outputElement(start, groupStart(0));
    start = groupEnd(0);
  }
  outputElement(start, end);
}

function outputGroups(matched: bool, groups: u32): void {
  for (let group: u32 = 1; group <= groups && outputFits(); group++) {
    outputElement(matched ? groupStart(group) : 0, matched ? groupEnd(group) : 0);
  }
}

/** Packs a list or struct of text. `group` is the one to list, or the last. Returns the first row past `limit`, or -1. */
export function regexList(
  machine: usize,
  what: i32,
  group: u32,
  views: usize,
  validity: usize,
  limit: u32,
  pool: usize,
  out: usize,
  first: u32,
  last: u32,
): i32 {
  useMachine(machine);
  for (let i = first; i < last; i++) {
    const view = viewAt(views, i);
    const matched = openRow(views, validity, i, what != LIST_GROUPS);
    startOutput(pool, limit, (viewLength(view) << 1) + 64);
    if (what == LIST_GROUPS) outputGroups(matched, group);
    else if (what != LIST_MATCHES) outputParts(matched, viewBytes(view), viewEnd(view));
    else if (matched) outputMatches(group);
    if (matched) closeText();
    if (!finishOutput(viewAt(out, i))) return i;
  }
  return -1;
}
