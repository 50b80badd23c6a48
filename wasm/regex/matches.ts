// The matches of one text, in order. Most are found by a guess: from the first place where a match might start, take the
// pattern's first choice that fits the next character. If that reaches a match, no other comes before it. After one
// guess has failed, the rest of the text goes the sure way of walk.ts, so the time stays linear.
import { REGEX_ANCHORED, REGEX_TRAILING } from '../../ts/kernels/layout/regex';
import { nextCharacter } from '../text/scan';
import { applySaves, clearGroups, noteMatch } from './groups';
import { earliestStart, scan, scanBack, skipAhead } from './scan';
import { contextBefore, EMPTY, field, firstState, GUESSING, machine, MATCHED, SAVED, SAVES, symbolAt } from './states';
import { knownState, nextState } from './transitions';
import { dropTrail, layTrail, startOnTrail, walk } from './walk';

let text: usize = 0;
let textEnd: usize = 0;
let wantsAll = false;
let onTrail = false;
/** Where the search for the next match starts, or 0 if it is over. */
let cursor: usize = 0;
/** How far the latest guess got. */
let guessedTo: usize = 0;

/** Gets ready for `nextMatch`, which finds only the first unless `all` are wanted. */
// @inline
export function openText(start: usize, end: usize, all: bool): void {
  text = start;
  textEnd = end;
  wantsAll = all && !field(REGEX_ANCHORED);
  onTrail = false;
  cursor = field(REGEX_TRAILING) ? scanBack(start, end, true) : start;
}

// @inline
export function closeText(): void {
  if (onTrail) dropTrail();
}

/** The end of the match that starts at `at`, or 0 if the guess fails. */
function guess(at: usize, end: usize): usize {
  const own = machine;
  let state = firstState(GUESSING | contextBefore(at, text));
  let flags: u32 = 0;
  for (;;) {
    let next = at < end ? knownState(own, state, load<u8>(at)) : 0;
    let after = at + 1;
    // A branch, so that a run in one state need not wait for each look-up.
    if (next != state) {
      if (!next) {
        next = nextState(state, at < end ? symbolAt(at) : 0, true);
        after = nextCharacter(at, end);
      }
      state = next;
      flags = load<u32>(state);
    }
    if (flags & (SAVED | MATCHED | EMPTY)) {
      if (flags & SAVED) applySaves(load<usize>(state, SAVES), at);
      if (flags & (MATCHED | EMPTY)) break;
    }
    at = after;
  }
  guessedTo = at;
  return flags & MATCHED ? at : 0;
}

/** Lays the trail after a guess from `start` has failed. Returns where it starts, or 0 if there is surely no match. */
function takeTrail(start: usize): usize {
  let end = textEnd;
  // A scan narrows the stretch, which is of little use if the guess has read all of it.
  if (guessedTo < end || start == end) {
    const bound = scan(text, start, end, false, !wantsAll);
    if (!bound) return 0;
    start = earliestStart;
    if (!wantsAll) end = bound;
  }
  layTrail(text, textEnd, start, end);
  onTrail = true;
  return start;
}

/** Finds the next match and its groups. After an empty one, the search goes on one character later. */
export function nextMatch(): bool {
  if (!cursor) return false;
  let start = cursor;
  let end: usize = 0;
  if (!onTrail) {
    if (!field(REGEX_ANCHORED)) start = skipAhead(start, textEnd);
    clearGroups();
    end = guess(start, textEnd);
    if (!end && !(start = takeTrail(start))) return false;
  }
  if (!end) {
    if (!(start = startOnTrail(start))) return false;
    clearGroups();
    end = walk(start);
  }
  noteMatch(start, end);
  if (!wantsAll || start == textEnd) cursor = 0;
  else cursor = end > start ? end : nextCharacter(start, textEnd);
  return true;
}
