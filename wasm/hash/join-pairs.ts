// From the probe rows that found a bucket to pairs of a probe row and a build row.
import { getBit, setBit } from '../vector/bits';

/**
 * Writes up to `capacity` pairs and returns how many. `progress` holds two u32, zero at first: the next of the `found`
 * rows, and how many of its pairs are done. Probe rows whose bit is set in `settled`, if given, are skipped.
 */
export function joinExpand(
  starts: usize,
  members: usize,
  rows: usize,
  buckets: usize,
  found: u32,
  settled: usize,
  progress: usize,
  probeRows: usize,
  buildRows: usize,
  capacity: u32,
): u32 {
  let at = load<u32>(progress);
  let done = load<u32>(progress, 4);
  let size: u32 = 0;
  for (; at < found; at++, done = 0) {
    const row = load<u32>(rows + (at << 2));
    if (settled && getBit(settled, row)) continue;
    const bounds = starts + (load<u32>(buckets + (at << 2)) << 2);
    const first = load<u32>(bounds) + done;
    const left = load<u32>(bounds, 4) - first;
    const taken = min(left, capacity - size);
    const repeated = i32x4.splat(row);
    for (let i: u32 = 0; i < taken; i += 4) {
      v128.store(probeRows + ((size + i) << 2), repeated);
      v128.store(buildRows + ((size + i) << 2), v128.load(members + ((first + i) << 2)));
    }
    size += taken;
    if (taken < left) {
      done += taken;
      break;
    }
  }
  store<u32>(progress, at);
  store<u32>(progress, done, 4);
  return size;
}

/** Sets the bit of each row. Returns false if one was set already. */
export function joinMarkProbe(rows: usize, bits: usize, count: u32): bool {
  let repeated: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const row = load<u32>(rows + (i << 2));
    repeated |= getBit(bits, row);
    setBit(bits, row);
  }
  return repeated == 0;
}

/** Build rows have a flag byte each, as threads set them at once. Writing only once keeps the cache line shared. */
export function joinMarkBuild(rows: usize, flags: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const flag = flags + load<u32>(rows + (i << 2));
    if (!load<u8>(flag)) store<u8>(flag, 1);
  }
}

/** Flags every build row of the buckets. */
export function joinMarkBuckets(starts: usize, members: usize, buckets: usize, flags: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const bounds = starts + (load<u32>(buckets + (i << 2)) << 2);
    const first = members + (load<u32>(bounds) << 2);
    if (!load<u8>(flags + load<u32>(first))) joinMarkBuild(first, flags, load<u32>(bounds, 4) - load<u32>(bounds));
  }
}

/** Lists the rows from `first` on, `count` in all, whose flag is `wanted`. Returns how many. */
export function joinListFlagged(flags: usize, wanted: bool, first: u32, rows: usize, count: u32): u32 {
  let size: u32 = 0;
  for (let row = first; row < first + count; row++) {
    store<u32>(rows + (size << 2), row);
    size += u32(load<u8>(flags + row) == u8(wanted));
  }
  return size;
}
