// Arrow's strings as views. The view of a NULL is zero. A kernel returns false if a string is not where it can be.
import { VIEW_ADDRESS, VIEW_INLINE } from '../../ts/kernels/layout/memory';
import { isValid } from '../vector/bits';
import { viewAt, viewLength, writeView } from '../vector/view';

// @inline
function offsetAt(offsets: usize, width: u32, index: u32): u64 {
  return width == 4 ? u64(load<u32>(offsets + (index << 2))) : load<u64>(offsets + (index << 3));
}

/** `bytes` holds the `length` bytes from the first of `count + 1` offsets, which have 4 or 8 bytes each. */
export function externalViewsFromOffsets(
  bytes: usize,
  length: u32,
  offsets: usize,
  width: u32,
  validity: usize,
  out: usize,
  count: u32,
): bool {
  const first = offsetAt(offsets, width, 0);
  let start: u64 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const end = offsetAt(offsets, width, i + 1) - first;
    if (end < start || end > u64(length)) return false;
    writeView(viewAt(out, i), bytes + usize(start), isValid(validity, i) ? u32(end - start) : 0);
    start = end;
  }
  return true;
}

/** Points Arrow's views into linear memory, in place. `buffers` has the address and the length of each data buffer. */
export function externalLocateViews(views: usize, buffers: usize, bufferCount: u32, validity: usize, count: u32): bool {
  for (let i: u32 = 0; i < count; i++) {
    const view = viewAt(views, i);
    const length = isValid(validity, i) ? viewLength(view) : 0;
    let bytes = view + 4;
    if (length > u32(VIEW_INLINE)) {
      const index = load<u32>(view, 8);
      const offset = load<u32>(view, VIEW_ADDRESS);
      if (index >= bufferCount || u64(offset) + length > u64(load<u32>(buffers + (index << 3), 4))) return false;
      bytes = load<usize>(buffers + (index << 3)) + offset;
    }
    writeView(view, bytes, length);
  }
  return true;
}

export function externalLongestView(views: usize, count: u32): u32 {
  let longest: u32 = 0;
  for (let i: u32 = 0; i < count; i++) longest = max(longest, viewLength(viewAt(views, i)));
  return longest;
}
