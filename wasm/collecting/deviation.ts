// The values nearest to a centre are neighbours in sorted order. So the distance that has k below it is the reach of
// the best run of k + 1 values, whose start a binary search finds. A group's search is the u32 bounds on that start.
import { floatToOrdered, orderedToFloat } from '../nested/element';
import { valueAt } from './select';

export function deviationStart(sizes: usize, ranks: usize, searches: usize, distances: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    store<u64>(searches + (i << 3), u64(valueAt<u32>(sizes, i) - valueAt<u32>(ranks, i)) << 32);
    store<f64>(distances + (i << 3), NaN);
  }
}

/** Writes the ranks of the first and last value of the run that each search tries next. False once all have ended. */
export function deviationProbe(searches: usize, ranks: usize, firsts: usize, lasts: usize, count: u32): bool {
  let open = false;
  for (let i: u32 = 0; i < count; i++) {
    const low = load<u32>(searches + (i << 3));
    const high = load<u32>(searches + (i << 3), 4);
    const start = low < high ? (low + high) >> 1 : 0;
    store<u32>(firsts + (i << 2), start);
    store<u32>(lasts + (i << 2), start + valueAt<u32>(ranks, i));
    open = open || low < high;
  }
  return open;
}

/** Given the values at those ranks, keeps the least reach so far, and halves each search. */
export function deviationNarrow(
  searches: usize,
  centres: usize,
  firsts: usize,
  lasts: usize,
  distances: usize,
  count: u32,
): void {
  for (let i: u32 = 0; i < count; i++) {
    const search = searches + (i << 3);
    if (load<u32>(search) >= load<u32>(search, 4)) continue;
    const start = (load<u32>(search) + load<u32>(search, 4)) >> 1;
    const below = valueAt<f64>(centres, i) - valueAt<f64>(firsts, i);
    const above = valueAt<f64>(lasts, i) - valueAt<f64>(centres, i);
    const reach = max(floatToOrdered(abs(below)), floatToOrdered(abs(above)));
    store<f64>(distances + (i << 3), orderedToFloat(min(reach, floatToOrdered(valueAt<f64>(distances, i)))));
    if (below > above) store<u32>(search, start + 1);
    else store<u32>(search, start, 4);
  }
}
