// Reads a text, to learn whether it has a match and which stretch of it holds the first.
import {
  CONTEXT_EDGE,
  REGEX_ANCHORED,
  REGEX_LITERAL,
  REGEX_LITERAL_BYTES,
  REGEX_LITERAL_LEADS,
  REGEX_SKIPPED,
} from '../../ts/kernels/layout/regex';
import { find, nextCharacter, previousCharacter } from '../text/scan';
import {
  BACKWARDS,
  contextBefore,
  EMPTY,
  field,
  firstState,
  IDLE,
  machine,
  MATCHED,
  SEEKING,
  symbolAt,
} from './states';
import { knownState, nextState } from './transitions';

/** A skip takes as long as reading this many bytes. A text on which skips lose time is read without them. */
const SKIP_COST = 6;

/** After a scan that found a match: none starts before this address. */
export let earliestStart: usize = 0;

// @inline
function findLiteral(at: usize, end: usize): usize {
  return find(at, end, field(REGEX_LITERAL), field(REGEX_LITERAL_BYTES));
}

/** The first place from `at` where a match might start, or the end. */
export function skipAhead(at: usize, end: usize): usize {
  if (field(REGEX_LITERAL_LEADS)) {
    at = findLiteral(at, end);
    return at ? at : end;
  }
  const skipped = v128.load(machine, REGEX_SKIPPED);
  const bits = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  let stops = 0;
  for (; !stops && at < end; at += ctz(stops | 0x10000)) {
    const block = v128.load(at);
    const rows = i8x16.swizzle(skipped, v128.and(block, i8x16.splat(15)));
    stops = i8x16.bitmask(i8x16.eq(v128.and(rows, i8x16.swizzle(bits, i8x16.shr_u(block, 4))), i8x16.splat(0)));
  }
  return min(at, end);
}

/**
 * 0 if no match starts at `at` or later, and otherwise where one ends. With `thorough` that is no earlier than the end
 * of the first match. With `anchored` only matches that start at `at` count.
 */
export function scan(text: usize, at: usize, end: usize, anchored: bool, thorough: bool): usize {
  const own = machine;
  if (field(REGEX_ANCHORED)) anchored = true;
  else if (field(REGEX_LITERAL_BYTES) && !field(REGEX_LITERAL_LEADS) && !findLiteral(at, end)) return 0;
  let stops = thorough ? EMPTY | IDLE : EMPTY | IDLE | MATCHED;
  let matchEnd: usize = 0;
  let gain = 2 * SKIP_COST;
  let flags: u32;
  do {
    if (!anchored) {
      const from = at;
      at = skipAhead(at, end);
      gain += i32(at - from) - SKIP_COST;
      if (gain < 0) stops &= ~IDLE;
    }
    earliestStart = at;
    let state = firstState(contextBefore(at, text) | (anchored ? 0 : SEEKING));
    do {
      if (at == end) return load<u32>(nextState(state, 0, true)) & MATCHED ? end : matchEnd;
      let next = knownState(own, state, load<u8>(at));
      let after = at + 1;
      if (!next) {
        next = nextState(state, symbolAt(at), true);
        after = nextCharacter(at, end);
      }
      state = next;
      flags = load<u32>(state);
      matchEnd = select<usize>(at, matchEnd, flags & MATCHED);
      at = after;
    } while (!(flags & stops));
  } while (flags & IDLE);
  return matchEnd;
}

/** For a pattern whose matches end with the text: where the first starts, or unless `thorough` any; 0 if none does. */
export function scanBack(text: usize, end: usize, thorough: bool): usize {
  const own = machine;
  if (field(REGEX_LITERAL_BYTES) && !findLiteral(text, end)) return 0;
  const stops = thorough ? EMPTY : EMPTY | MATCHED;
  let state = firstState(BACKWARDS | CONTEXT_EDGE);
  let start: usize = 0;
  for (let at = end, flags: u32 = 0; !(flags & stops);) {
    if (at == text) return load<u32>(nextState(state, 0, true)) & MATCHED ? text : start;
    let before = at - 1;
    let next = knownState(own, state, load<u8>(before));
    if (!next) {
      before = previousCharacter(at, text);
      next = nextState(state, symbolAt(before), true);
    }
    state = next;
    flags = load<u32>(state);
    start = select<usize>(at, start, flags & MATCHED);
    at = before;
  }
  return start;
}
