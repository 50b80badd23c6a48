// min and max. Up to 64 bits, the state is the greatest `value ^ flip` as a u64, where `flip` makes the wanted end
// the greatest and the other end zero. Wider values have a state of the value, then a u32 that says there is one.
import { LANE_I128, LANE_I32, LANE_VIEW } from '../../ts/kernels/layout/lanes';
import { wideLess } from '../filter/compare';
import { writeIntervalLength } from '../filter/order';
import { compareViews, keepView } from '../vector/view';
import { stateAt } from './state';

const PRESENT = 16;

// @inline
function raise(state: usize, value: u64): void {
  store<u64>(state, max(load<u64>(state), value));
}

export function extremeUpdate(lane: i32, flip: u64, states: usize, offset: usize, values: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const value = lane == LANE_I32 ? i64(load<i32>(values + (i << 2))) : load<i64>(values + (i << 3));
    raise(stateAt(states, offset, i), u64(value) ^ flip);
  }
}

export function extremeMerge(targets: usize, sources: usize, offset: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) raise(stateAt(targets, offset, i), load<u64>(stateAt(sources, offset, i)));
}

export function extremeFinish(flip: u64, states: usize, offset: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) store<u64>(out + (i << 3), load<u64>(stateAt(states, offset, i)) ^ flip);
}

/** `spare` is 32 bytes to work in. */
function isBelow(lane: i32, a: usize, b: usize, spare: usize): bool {
  if (lane == LANE_VIEW) return compareViews(a, b) < 0;
  if (lane == LANE_I128) return wideLess(a, b);
  writeIntervalLength(a, spare);
  writeIntervalLength(b, spare + 16);
  return wideLess(spare, spare + 16);
}

// @inline
function offerWide(lane: i32, greatest: bool, state: usize, value: usize, pool: usize, spare: usize): void {
  if (load<u32>(state, PRESENT) && !isBelow(lane, greatest ? state : value, greatest ? value : state, spare)) return;
  v128.store(state, v128.load(value));
  store<u32>(state, 1, PRESENT);
  if (pool) keepView(state, pool);
}

// @inline
function prefixOf(view: usize): u32 {
  const bytes = load<u32>(view, 4);
  return rotl<u32>(bytes & 0xff00ff00, 8) | rotr<u32>(bytes & 0x00ff00ff, 8);
}

/** Long strings are copied to `pool`, if there is one. */
export function wideExtremeUpdate(
  lane: i32,
  greatest: bool,
  states: usize,
  offset: usize,
  values: usize,
  pool: usize,
  spare: usize,
  count: u32,
): void {
  const flip: u32 = greatest ? 0 : u32.MAX_VALUE;
  for (let i: u32 = 0; i < count; i++) {
    const state = stateAt(states, offset, i);
    const value = values + (i << 4);
    // The first four bytes settle most strings.
    if (lane == LANE_VIEW && load<u32>(state, PRESENT) && (prefixOf(value) ^ flip) < (prefixOf(state) ^ flip)) continue;
    offerWide(lane, greatest, state, value, pool, spare);
  }
}

export function wideExtremeMerge(
  lane: i32,
  greatest: bool,
  targets: usize,
  sources: usize,
  offset: usize,
  spare: usize,
  count: u32,
): void {
  for (let i: u32 = 0; i < count; i++) {
    const source = stateAt(sources, offset, i);
    if (load<u32>(source, PRESENT)) offerWide(lane, greatest, stateAt(targets, offset, i), source, 0, spare);
  }
}
