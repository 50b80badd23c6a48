import { wideLess } from '../filter/compare';
import { isValid } from '../vector/bits';
import { placeAt, setPlace } from './places';

// @inline
function less(wide: bool, a: usize, b: usize): bool {
  return wide ? wideLess(a, b) : load<i64>(a) < load<i64>(b);
}

/** Whether the key at `place` lies before the bound. */
// @inline
function precedes(
  wide: bool,
  keys: usize,
  validity: usize,
  place: u32,
  target: usize,
  descending: bool,
  nullsFirst: bool,
  after: bool,
): bool {
  if (!isValid(validity, place)) return nullsFirst;
  const key = keys + (usize(place) << (wide ? 4 : 3));
  return (descending != after ? less(wide, target, key) : less(wide, key, target)) != after;
}

/**
 * Finds, from lows[i] up to highs[i], the first of the sorted I64 or I128 keys that is not before targets[i], or with
 * `after` the first that is past it. `out` holds the answers for NULL targets already.
 */
export function windowSearch(
  wide: bool,
  keys: usize,
  validity: usize,
  descending: bool,
  nullsFirst: bool,
  after: bool,
  targets: usize,
  present: usize,
  lows: usize,
  highs: usize,
  out: usize,
  count: u32,
): void {
  let previous: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    if (!isValid(present, i)) continue;
    const target = targets + (i << (wide ? 4 : 3));
    let low = placeAt(lows, i);
    let high = placeAt(highs, i);
    // The answer is mostly at or just after the last one, so probes start there and stride further each time.
    let probe = max(previous, low + 1) - 1;
    let stride: u32 = 1;
    for (let probes: u32 = 0; low < high; probes++) {
      if (probe < low || probe >= high) probe = (low + high) >> 1;
      if (precedes(wide, keys, validity, probe, target, descending, nullsFirst, after)) {
        low = probe + 1;
        probe += stride;
        if (probes) stride = min(stride << 1, high);
      } else high = probe;
    }
    setPlace(out, i, (previous = low));
  }
}
