// The states of three deterministic automata, made when a text first needs them. A state is a set of instructions.
//   forwards    those that are about to run, for all matches that might be under way
//   backwards   those that take the character just read, and can go on from there to a match
//   guessing    for one match, the first choice that took the character just read, and the saves on the way to it
// Its layout:
//   0 flags   4 next state in its hash bucket   8 guessing: the next instruction   12 guessing: a list of the saves
//   16 the state after each symbol, or 0   then the set
import {
  CONTEXT_EDGE,
  CONTEXT_OTHER,
  REGEX_ASCII,
  REGEX_BUDGET,
  REGEX_CODE,
  REGEX_CONTEXTS,
  REGEX_POOL,
  REGEX_RANGE_COUNT,
  REGEX_RANGES,
  REGEX_SET_BYTES,
  REGEX_START,
  REGEX_SYMBOLS,
  REGEX_TABLES,
  REGEX_USED,
  REGEX_WORK,
} from '../../ts/kernels/layout/regex';
import { compareBytes, copyBytes } from '../memory/bytes';
import { poolTake, resetPool } from '../memory/pool';
import { codePointAt } from '../text/scan';
import { setBit } from '../vector/bits';

/** The flags' low bits are the context of the character just read. */
export const CONTEXT: u32 = 3;
export const BACKWARDS: u32 = 4;
export const GUESSING: u32 = 8;
/** Forwards: a match may yet start at any position, because none has been seen. */
export const SEEKING: u32 = 16;
/** A match ended, or backwards started, at the position before the character was read. */
export const MATCHED: u32 = 32;
/** No instruction took the character, and no other match can start. */
export const EMPTY: u32 = 64;
/** Guessing: a group started or ended before the character. */
export const SAVED: u32 = 128;
/** No instruction took the character, but a match may start later. */
export const IDLE: u32 = 256;

export const RESUME = 8;
export const SAVES = 12;
export const TRANSITIONS = 16;

// The machine's tables: recent characters with their symbols, first states by their flags, hash buckets, the steps of
// walks, and the trail.
const RECENT_CHARACTERS: usize = REGEX_TABLES;
const FIRST_STATES: usize = RECENT_CHARACTERS + 8 * 256;
const BUCKETS: usize = FIRST_STATES + 128;
const BUCKET_BITS: u32 = 12;
export const STEPS: usize = BUCKETS + (4 << BUCKET_BITS);
export const STEP_COUNT: u32 = 1024;
export const TRAIL: usize = STEPS + 16 * STEP_COUNT;

/** The least that a state counts against the budget, which keeps the buckets short. */
const STATE_COST: u32 = 512;

/** The machine that this thread is running. */
export let machine: usize = 0;

export function useMachine(address: usize): void {
  machine = address;
}

// @inline
export function field(offset: usize): u32 {
  return load<u32>(machine + offset);
}

// @inline
export function instructionAt(index: u32): usize {
  return field(REGEX_CODE) + (index << 4);
}

// @inline
export function setOf(state: usize): usize {
  return state + TRANSITIONS + (field(REGEX_SYMBOLS) << 2);
}

function searchSymbol(code: u32): u32 {
  let range: usize = field(REGEX_RANGES);
  for (let left = field(REGEX_RANGE_COUNT); left > 1; left -= left >> 1) {
    const middle = range + ((left >> 1) << 3);
    range = select<usize>(middle, range, load<u32>(middle) <= code);
  }
  return load<u32>(range, 4);
}

/** The symbol of the character at `at`, which is not ASCII. */
// @inline
function wideSymbol(at: usize): u32 {
  const word = load<u32>(at);
  const bytes = word << (32 - (clz(~(word << 24)) << 3));
  const recent = machine + RECENT_CHARACTERS + (((bytes * 0x9e3779b1) >> 24) << 3);
  if (load<u32>(recent) != bytes) {
    store<u32>(recent, bytes);
    store<u32>(recent, searchSymbol(codePointAt(at)), 4);
  }
  return load<u32>(recent, 4);
}

// @inline
export function symbolAt(at: usize): u32 {
  return load<u8>(at) < 0x80 ? load<u8>(machine + load<u8>(at), REGEX_ASCII) : wideSymbol(at);
}

/** The context of the character that a byte is part of. */
// @inline
export function contextOf(byte: u32): u32 {
  return byte < 0x80 ? load<u8>(field(REGEX_CONTEXTS) + load<u8>(machine + byte, REGEX_ASCII)) : CONTEXT_OTHER;
}

// @inline
export function contextBefore(at: usize, text: usize): u32 {
  return at == text ? CONTEXT_EDGE : contextOf(load<u8>(at - 1));
}

/** Bytes that last as long as the states do. */
export function takeBytes(bytes: u32): usize {
  store<u32>(machine, field(REGEX_USED) + bytes, REGEX_USED);
  return poolTake(field(REGEX_POOL), bytes);
}

/** Forgets every state if they have passed the budget, and says whether it did. */
export function forgetIfFull(): bool {
  const full = field(REGEX_USED) > field(REGEX_BUDGET);
  if (full) {
    resetPool(field(REGEX_POOL));
    memory.fill(machine + FIRST_STATES, 0, TRAIL - FIRST_STATES);
    store<u32>(machine, 0, REGEX_USED);
  }
  return full;
}

export function stateFor(flags: u32, set: usize): usize {
  const bytes = field(REGEX_SET_BYTES);
  let hash = u64(flags);
  for (let at: u32 = 0; at < bytes; at += 8) hash = (rotl<u64>(hash, 29) ^ load<u64>(set + at)) * 0x9e3779b97f4a7c15;
  const bucket = machine + BUCKETS + (usize(hash >> (64 - BUCKET_BITS)) << 2);
  let state = load<usize>(bucket);
  for (; state; state = load<usize>(state, 4)) {
    if (load<u32>(state) == flags && compareBytes(setOf(state), set, bytes) == 0) return state;
  }
  const head = u32(setOf(0));
  state = takeBytes(head + bytes);
  if (head + bytes < STATE_COST) store<u32>(machine, field(REGEX_USED) + STATE_COST - head - bytes, REGEX_USED);
  memory.fill(state, 0, head);
  copyBytes(state + head, set, bytes);
  store<u32>(state, flags);
  store<usize>(state, load<usize>(bucket), 4);
  store<usize>(bucket, state);
  return state;
}

/** Empties the two bitmaps of the work area: a set being built, and then the instructions visited. Returns the first. */
export function clearWork(): usize {
  const work = field(REGEX_WORK);
  for (let at: u32 = 0; at < field(REGEX_SET_BYTES) << 1; at += 16) v128.store(work + at, i32x4.splat(0));
  return work;
}

function makeFirstState(flags: u32): usize {
  const set = clearWork();
  if (!(flags & (BACKWARDS | GUESSING | SEEKING))) setBit(set, field(REGEX_START));
  const state = stateFor(flags, set);
  if (flags & GUESSING) store<u32>(state, field(REGEX_START), RESUME);
  store<usize>(machine + (flags << 2), state, FIRST_STATES);
  return state;
}

/** Where reading starts. `flags` is a context, and at most one of BACKWARDS, GUESSING and SEEKING. */
// @inline
export function firstState(flags: u32): usize {
  const state = load<usize>(machine + (flags << 2), FIRST_STATES);
  return state ? state : makeFirstState(flags);
}
