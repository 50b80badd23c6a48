// Keeping one row's value: the first, the last, or that of the least or greatest key. Keys are I64, F64 or views.
import {
  CHOICE_KEY,
  CHOICE_VALID,
  CHOICE_VALUE,
  CHOOSE_GREATEST,
  CHOOSE_LAST,
  CHOOSE_LEAST,
} from '../../ts/kernels/layout/collecting';
import { LANE_I64, LANE_VIEW } from '../../ts/kernels/layout/lanes';
import { floatToOrdered } from '../nested/element';
import { stateAt } from '../statistics/state';
import { pushBit } from '../text/match';
import { isValid } from '../vector/bits';
import { compareViews, keepView } from '../vector/view';

// @inline
function keyAt(lane: i32, keys: usize, i: u32): usize {
  return keys + (i << (lane == LANE_VIEW ? 4 : 3));
}

/** Whether the key of a later row takes the place of an earlier one's. Ties go to the earlier. */
// @inline
function replaces(rule: i32, lane: i32, later: usize, earlier: usize): bool {
  if (rule < CHOOSE_LEAST) return rule == CHOOSE_LAST;
  const a = rule == CHOOSE_GREATEST ? earlier : later;
  const b = rule == CHOOSE_GREATEST ? later : earlier;
  if (lane == LANE_I64) return load<i64>(a) < load<i64>(b);
  return lane == LANE_VIEW ? compareViews(a, b) < 0 : floatToOrdered(load<f64>(a)) < floatToOrdered(load<f64>(b));
}

/** A pool is 0 unless its views must be copied. Rows with a NULL key are skipped. `rank` is not 0. */
export function choiceUpdate(
  rule: i32,
  rank: u32,
  width: u32,
  values: usize,
  validity: usize,
  valuePool: usize,
  keyLane: i32,
  keys: usize,
  keyValidity: usize,
  keyPool: usize,
  states: usize,
  offset: usize,
  count: u32,
): void {
  for (let i: u32 = 0; i < count; i++) {
    const state = stateAt(states, offset, i);
    const key = keyAt(keyLane, keys, i);
    if (!isValid(keyValidity, i) || (load<u32>(state) && !replaces(rule, keyLane, key, state + CHOICE_KEY))) continue;
    store<u32>(state, rank);
    store<u32>(state, u32(isValid(validity, i)), CHOICE_VALID);
    v128.store(state, isValid(validity, i) ? v128.load(values + i * width) : i32x4.splat(0), CHOICE_VALUE);
    if (valuePool) keepView(state + CHOICE_VALUE, valuePool);
    if (rule >= CHOOSE_LEAST) v128.store(state, v128.load(key), CHOICE_KEY);
    if (keyPool) keepView(state + CHOICE_KEY, keyPool);
  }
}

export function choiceMerge(rule: i32, keyLane: i32, targets: usize, sources: usize, offset: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const target = stateAt(targets, offset, i);
    const source = stateAt(sources, offset, i);
    if (!load<u32>(source)) continue;
    const sourceIsLater = load<u32>(source) >= load<u32>(target);
    const later = (sourceIsLater ? source : target) + CHOICE_KEY;
    const earlier = (sourceIsLater ? target : source) + CHOICE_KEY;
    if (load<u32>(target) && replaces(rule, keyLane, later, earlier) != sourceIsLater) continue;
    store<u64>(target, load<u64>(source));
    v128.store(target, v128.load(source, CHOICE_VALUE), CHOICE_VALUE);
    if (rule >= CHOOSE_LEAST) v128.store(target, v128.load(source, CHOICE_KEY), CHOICE_KEY);
  }
}

/** A bit for each row in which `later` is chosen over `earlier`. A NULL always loses. */
export function choiceBits(
  rule: i32,
  lane: i32,
  earlier: usize,
  earlierValidity: usize,
  later: usize,
  laterValidity: usize,
  out: usize,
  count: u32,
): void {
  let word: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const better = replaces(rule, lane, keyAt(lane, later, i), keyAt(lane, earlier, i));
    word = pushBit(
      out,
      i,
      word,
      (u32(isValid(laterValidity, i)) & (u32(better) | u32(!isValid(earlierValidity, i)))) != 0,
    );
  }
}
