// Byte arrays become views into the page. A kernel that returns false has found a length that does not fit.
import { copyBytes } from '../memory/bytes';
import { viewAt, viewBytes, viewLength, writeView } from '../vector/view';

/** Each string follows its length, a u32. */
export function parquetPlainViews(source: usize, length: u32, out: usize, count: u32): bool {
  const end = source + length;
  for (let i: u32 = 0; i < count; i++) {
    const size = load<u32>(source);
    source += 4;
    if (source > end || size > end - source) return false;
    writeView(viewAt(out, i), source, size);
    source += size;
  }
  return true;
}

/** The strings lie end to end. Their u32 lengths lie `stride` apart, so 0 gives all the same length. */
export function parquetViewsFromLengths(
  source: usize,
  length: u32,
  lengths: usize,
  stride: u32,
  out: usize,
  count: u32,
): bool {
  const end = source + length;
  for (let i: u32 = 0; i < count; i++, lengths += stride) {
    const size = load<u32>(lengths);
    if (size > end - source) return false;
    writeView(viewAt(out, i), source, size);
    source += size;
  }
  return true;
}

export function parquetViewsOfLength(views: usize, length: u32, count: u32): bool {
  for (let i: u32 = 0; i < count; i++) if (viewLength(viewAt(views, i)) != length) return false;
  return true;
}

/** The bytes that `parquetJoinPrefixes` needs, or -1 if a prefix is longer than the string before it. */
export function parquetPrefixedLength(prefixes: usize, suffixes: usize, count: u32): f64 {
  let total: u64 = 0;
  let previous: u64 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const prefix = u64(load<u32>(prefixes + (i << 2)));
    if (prefix > previous) return -1;
    previous = prefix + viewLength(viewAt(suffixes, i));
    total += previous;
  }
  return f64(total);
}

/** Puts the start of the string before in front of each suffix. The views then point into `bytes`. */
export function parquetJoinPrefixes(prefixes: usize, views: usize, bytes: usize, count: u32): void {
  let previous = bytes;
  for (let i: u32 = 0; i < count; i++) {
    const view = viewAt(views, i);
    const prefix = load<u32>(prefixes + (i << 2));
    const length = prefix + viewLength(view);
    copyBytes(bytes, previous, prefix);
    copyBytes(bytes + prefix, viewBytes(view), viewLength(view));
    writeView(view, bytes, length);
    previous = bytes;
    bytes += length;
  }
}
