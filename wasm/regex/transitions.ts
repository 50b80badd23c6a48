// How one state follows from another.
import {
  REGEX_ASCII,
  REGEX_CHECK,
  REGEX_CONTEXTS,
  REGEX_FINISH,
  REGEX_FORK,
  REGEX_MATCH,
  REGEX_SAVE,
  REGEX_SET_BYTES,
  REGEX_START,
  REGEX_TAKE,
  REGEX_WORK,
} from '../../ts/kernels/layout/regex';
import { copyBytes } from '../memory/bytes';
import { getBit, setBit } from '../vector/bits';
import {
  BACKWARDS,
  clearWork,
  CONTEXT,
  EMPTY,
  field,
  firstState,
  forgetIfFull,
  GUESSING,
  IDLE,
  instructionAt,
  MATCHED,
  RESUME,
  SAVED,
  SAVES,
  SEEKING,
  setOf,
  stateFor,
  takeBytes,
  TRANSITIONS,
} from './states';

/** Puts an instruction on the stack unless it has been there. Returns the new top. */
function visit(top: usize, index: u32): usize {
  const visited = field(REGEX_WORK) + field(REGEX_SET_BYTES);
  if (getBit(visited, index)) return top;
  setBit(visited, index);
  store<u32>(top, index);
  return top + 4;
}

/** Whether an instruction leads to its next one without taking a character. `sides` is a bit as REGEX_CHECK has them. */
// @inline
function passes(instruction: usize, sides: u32): bool {
  const kind = load<u32>(instruction);
  return kind == REGEX_CHECK ? (load<u32>(instruction, 8) & sides) != 0 : kind == REGEX_FORK || kind == REGEX_SAVE;
}

// @inline
function takes(instruction: usize, symbol: u32): bool {
  return load<u32>(instruction) == REGEX_TAKE && getBit(load<usize>(instruction, 8), symbol) != 0;
}

/** Runs the stacked instructions up to the symbol and past it, into `set`. Returns the flags that it finds. */
function runForwards(stack: usize, top: usize, sides: u32, symbol: u32, set: usize): u32 {
  let flags = EMPTY;
  while (top > stack) {
    const instruction = instructionAt(load<u32>((top -= 4)));
    if (load<u32>(instruction) == REGEX_MATCH) flags |= MATCHED;
    if (load<u32>(instruction) == REGEX_FORK) top = visit(top, load<u32>(instruction, 8));
    if (passes(instruction, sides)) top = visit(top, load<u32>(instruction, 4));
    else if (takes(instruction, symbol)) {
      setBit(set, load<u32>(instruction, 4));
      flags &= ~EMPTY;
    }
  }
  return flags;
}

/** The same against the arrows. */
function runBackwards(stack: usize, top: usize, sides: u32, symbol: u32, set: usize): u32 {
  let flags = BACKWARDS | EMPTY;
  while (top > stack) {
    const index = load<u32>((top -= 4));
    if (index == field(REGEX_START)) flags |= MATCHED;
    for (let sources = load<usize>(instructionAt(index), 12); load<u32>(sources); sources += 4) {
      const source = load<u32>(sources);
      if (passes(instructionAt(source), sides)) top = visit(top, source);
      else if (takes(instructionAt(source), symbol)) {
        setBit(set, source);
        flags &= ~EMPTY;
      }
    }
  }
  return flags;
}

/** The bytes of the list of save instructions, at the start of the work area's stack, that `choose` passed. */
let savedBytes: u32 = 0;

// @inline
function stackStart(): usize {
  return field(REGEX_WORK) + (field(REGEX_SET_BYTES) << 1);
}

/**
 * Follows the pattern's choices in order from an instruction, to the match or the first instruction that takes a
 * character: one in the set `live`, or if that is 0 any that takes the symbol. Returns it, or 0 if there is none.
 */
export function choose(index: u32, sides: u32, live: usize, symbol: u32): u32 {
  const visited = clearWork() + field(REGEX_SET_BYTES);
  const saves = stackStart();
  // Second choices wait above the saves, each with the size of the saves before it.
  const bottom = saves + (field(REGEX_SET_BYTES) << 5);
  let top = bottom;
  savedBytes = 0;
  while (index != field(REGEX_FINISH) && !(live ? getBit(live, index) != 0 : takes(instructionAt(index), symbol))) {
    const instruction = instructionAt(index);
    if (getBit(visited, index) || !passes(instruction, sides)) {
      if (top == bottom) return 0;
      top -= 8;
      index = load<u32>(top);
      savedBytes = load<u32>(top, 4);
      continue;
    }
    setBit(visited, index);
    if (load<u32>(instruction) == REGEX_FORK) {
      store<u32>(top, load<u32>(instruction, 8));
      store<u32>(top, savedBytes, 4);
      top += 8;
    } else if (load<u32>(instruction) == REGEX_SAVE) {
      store<u32>(saves + savedBytes, index);
      savedBytes += 4;
    }
    index = load<u32>(instruction, 4);
  }
  return index;
}

/** The arguments of the saves that `choose` passed, in a list that ends with 0; or 0 for none. */
export function keepSaves(): usize {
  if (!savedBytes) return 0;
  const list = takeBytes(savedBytes + 4);
  for (let at: u32 = 0; at < savedBytes; at += 4) {
    store<u32>(list + at, load<u32>(instructionAt(load<u32>(stackStart() + at)), 8));
  }
  store<u32>(list + savedBytes, 0);
  return list;
}

function makeGuess(from: u32, sides: u32, symbol: u32, context: u32): usize {
  const chosen = choose(from, sides, 0, symbol);
  const set = clearWork();
  if (!chosen) return stateFor(GUESSING | EMPTY, set);
  setBit(set, chosen);
  for (let at: u32 = 0; at < savedBytes; at += 4) setBit(set, load<u32>(stackStart() + at));
  const state = stateFor(
    GUESSING | context | (savedBytes ? SAVED : 0) | (chosen == field(REGEX_FINISH) ? MATCHED : 0),
    set,
  );
  store<u32>(state, load<u32>(instructionAt(chosen), 4), RESUME);
  if (!load<usize>(state, SAVES)) store<usize>(state, keepSaves(), SAVES);
  return state;
}

/**
 * Runs a state's instructions past a symbol, into the work area's set, and returns the flags. A match may also start,
 * or backwards end, at this position. That is the same for all states, so it is taken from the first state's successor.
 */
function runState(state: usize, sides: u32, symbol: u32): u32 {
  const old = load<u32>(state);
  const first = old & (BACKWARDS | SEEKING) ? firstState(old & (BACKWARDS | SEEKING | CONTEXT)) : 0;
  const fresh = first && first != state ? nextState(first, symbol, false) : 0;
  const set = clearWork();
  const stack = stackStart();
  let top = first == state ? visit(stack, field(old & BACKWARDS ? REGEX_FINISH : REGEX_START)) : stack;
  for (let at: u32 = 0; at < field(REGEX_SET_BYTES); at += 8) {
    for (let word = load<u64>(setOf(state) + at); word; word &= word - 1) top = visit(top, (at << 3) + u32(ctz(word)));
  }
  if (fresh) copyBytes(set, setOf(fresh), field(REGEX_SET_BYTES));
  let flags =
    old & BACKWARDS ? runBackwards(stack, top, sides, symbol, set) : runForwards(stack, top, sides, symbol, set);
  if (fresh) flags |= load<u32>(fresh) & MATCHED;
  if (fresh && !(load<u32>(fresh) & (EMPTY | IDLE))) flags &= ~EMPTY;
  return old & SEEKING && !(flags & MATCHED) ? SEEKING | (flags & EMPTY ? IDLE : 0) : flags;
}

/** If `forgets`, this may forget all other states. */
function makeNextState(state: usize, symbol: u32, forgets: bool): usize {
  const old = load<u32>(state);
  const resume = load<u32>(state, RESUME);
  const context = u32(load<u8>(field(REGEX_CONTEXTS) + symbol));
  const sides: u32 = 1 << (old & BACKWARDS ? 4 * context + (old & CONTEXT) : 4 * (old & CONTEXT) + context);
  const flags = old & GUESSING ? 0 : runState(state, sides, symbol);
  const forgotten = forgets && forgetIfFull();
  const next =
    old & GUESSING ? makeGuess(resume, sides, symbol, context) : stateFor(context | flags, field(REGEX_WORK));
  if (!forgotten) store<usize>(state + (symbol << 2), next, TRANSITIONS);
  return next;
}

export function nextState(state: usize, symbol: u32, forgets: bool): usize {
  const next = load<usize>(state + (symbol << 2), TRANSITIONS);
  return next ? next : makeNextState(state, symbol, forgets);
}

/** The state after a byte, if that is an ASCII character that has been met here before; otherwise 0. */
// @inline
export function knownState(machine: usize, state: usize, byte: u32): usize {
  return byte < 0x80 ? load<usize>(state + (u32(load<u8>(machine + byte, REGEX_ASCII)) << 2), TRANSITIONS) : 0;
}
