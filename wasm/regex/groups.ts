// Where the groups of the latest match start and end.
import { REGEX_CAPTURES, REGEX_GROUPS } from '../../ts/kernels/layout/regex';
import { field } from './states';

// @inline
export function clearGroups(): void {
  for (let group = field(REGEX_GROUPS); group; group--) store<u64>(field(REGEX_CAPTURES) + (group << 3), 0);
}

/** Notes a position for each of a list of the arguments of saves, which ends with 0. */
// @inline
export function applySaves(saves: usize, at: usize): void {
  for (; load<u32>(saves); saves += 4) store<usize>(field(REGEX_CAPTURES) + (load<u32>(saves) << 2), at);
}

// @inline
export function noteMatch(start: usize, end: usize): void {
  store<usize>(field(REGEX_CAPTURES), start);
  store<usize>(field(REGEX_CAPTURES), end, 4);
}

/** 0 if the group took no part in the match. */
// @inline
export function groupStart(group: u32): usize {
  return load<usize>(field(REGEX_CAPTURES) + (group << 3));
}

// @inline
export function groupEnd(group: u32): usize {
  return load<usize>(field(REGEX_CAPTURES) + (group << 3), 4);
}

// @inline
export function groupLength(group: u32): u32 {
  return u32(groupEnd(group) - groupStart(group));
}
