// Finds matches and their groups without backtracking. A stretch of the text is read backwards, which leaves a trail:
// for each byte, the state that says which instructions can still reach a match from there. A walk forwards then takes
// the pattern's first choice that can, and never has to return. So all of a text's matches take linear time together.
//
// The trail holds one segment of the stretch. For the others only the state at the end is kept, as its flags and its
// set, and they are read again when the walk gets there.
import { CONTEXT_EDGE, REGEX_ARENA, REGEX_SET_BYTES, REGEX_START } from '../../ts/kernels/layout/regex';
import { allocate, release } from '../memory/allocator';
import { copyBytes } from '../memory/bytes';
import { isContinuation, nextCharacter, previousCharacter } from '../text/scan';
import { applySaves } from './groups';
import {
  BACKWARDS,
  CONTEXT,
  contextOf,
  field,
  firstState,
  forgetIfFull,
  instructionAt,
  machine,
  MATCHED,
  setOf,
  stateFor,
  STEP_COUNT,
  STEPS,
  symbolAt,
  TRAIL,
} from './states';
import { choose, keepSaves, knownState, nextState } from './transitions';

/** The trail has room for this many states, and one on either side. */
const SEGMENT_BYTES: usize = 4096;

let textStart: usize = 0;
let textEnd: usize = 0;
let stretchStart: usize = 0;
let stretchEnd: usize = 0;
let segmentEnd: usize = 0;
/** The state for address `at` is at `trail + 4 * at`, which wraps around. */
let trail: usize = 0;
let checkpoints: usize = 0;

// @inline
function checkpointAt(segment: usize): usize {
  return checkpoints + segment * (field(REGEX_SET_BYTES) + 4);
}

/** All bytes of a character get one state, so the step is made at its last. */
function stateBefore(state: usize, at: usize): usize {
  if (at + 1 < textEnd && isContinuation(load<u8>(at + 1))) return state;
  return nextState(state, symbolAt(previousCharacter(at + 1, textStart)), false);
}

/** Lays the trail of a segment, from its end to the byte before its start. */
function readSegment(segment: usize): void {
  const start = stretchStart + segment * SEGMENT_BYTES;
  const end = start + min(SEGMENT_BYTES, stretchEnd - start);
  const states = machine + TRAIL - ((start - 1) << 2);
  const own = machine;
  forgetIfFull();
  let state =
    end < stretchEnd
      ? stateFor(load<u32>(checkpointAt(segment)), checkpointAt(segment) + 4)
      : firstState(BACKWARDS | (end == textEnd ? u32(CONTEXT_EDGE) : contextOf(load<u8>(end))));
  store<usize>(states + (end << 2), state);
  for (let at = end - 1, first = max(start - 1, textStart); at >= first; at--) {
    const next = knownState(own, state, load<u8>(at));
    state = next ? next : stateBefore(state, at);
    store<usize>(states + (at << 2), state);
  }
  if (start == textStart) store<usize>(machine, nextState(state, 0, false), TRAIL);
  trail = states;
  segmentEnd = end;
}

// @inline
function stateAt(at: usize): usize {
  return load<usize>(trail + (at << 2));
}

/** Makes the trail cover `at` and the byte before. */
// @inline
function reach(at: usize): void {
  if (at > segmentEnd) readSegment((at - 1 - stretchStart) / SEGMENT_BYTES);
}

/** Starts on the stretch of a text between `from` and `to`. */
export function layTrail(text: usize, end: usize, from: usize, to: usize): void {
  textStart = text;
  textEnd = end;
  stretchStart = from;
  stretchEnd = to;
  let segment = (max<usize>(stretchEnd - stretchStart, 1) - 1) / SEGMENT_BYTES;
  checkpoints = segment ? allocate(field(REGEX_ARENA), u64(segment) * (field(REGEX_SET_BYTES) + 4)) : 0;
  for (; segment; segment--) {
    readSegment(segment);
    const state = stateAt(stretchStart + segment * SEGMENT_BYTES);
    store<u32>(checkpointAt(segment - 1), load<u32>(state));
    copyBytes(checkpointAt(segment - 1) + 4, setOf(state), field(REGEX_SET_BYTES));
  }
  readSegment(0);
}

export function dropTrail(): void {
  release(checkpoints);
}

/** The first position from `at` at which a match starts, or 0. */
// @inline
export function startOnTrail(at: usize): usize {
  for (; at <= stretchEnd; at++) {
    reach(at);
    if (load<u32>(stateAt(at - 1)) & MATCHED && (at == textEnd || !isContinuation(load<u8>(at)))) break;
  }
  return at > stretchEnd ? 0 : at;
}

/**
 * Works out a step of a walk. `origin` is four times an instruction plus the context before. A step is four u32: the
 * state, the origin, four times the next instruction (0 after the match), and a list of the saves passed.
 */
function makeStep(step: usize, state: usize, origin: u32): void {
  const chosen = choose(origin >> 2, 1 << (4 * (origin & CONTEXT) + (load<u32>(state) & CONTEXT)), setOf(state), 0);
  store<usize>(step, state);
  store<u32>(step, origin, 4);
  store<u32>(step, load<u32>(instructionAt(chosen), 4) << 2, 8);
  store<usize>(step, keepSaves(), 12);
}

/** Walks the match that starts at `at`, noting its groups. Returns its end. */
export function walk(at: usize): usize {
  const steps = machine + STEPS;
  let next = field(REGEX_START) << 2;
  let before = load<u32>(stateAt(at - 1)) & CONTEXT;
  for (;;) {
    const state = stateAt(at);
    const origin = next | before;
    const step = steps + (((((u32(state) * 0x9e3779b1) >> 20) + origin) & (STEP_COUNT - 1)) << 4);
    if (load<usize>(step) != state || load<u32>(step, 4) != origin) makeStep(step, state, origin);
    if (load<usize>(step, 12)) applySaves(load<usize>(step, 12), at);
    next = load<u32>(step, 8);
    if (!next) break;
    before = load<u32>(state) & CONTEXT;
    if (load<u8>(at) < 0x80) at++;
    else at = nextCharacter(at, textEnd);
    reach(at);
  }
  return at;
}
