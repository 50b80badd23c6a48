import { HEAP_DISCARD, VIEW_ADDRESS, VIEW_INLINE } from '../../ts/kernels/layout/memory';
import { compareBytes, copyBytes } from '../memory/bytes';
import { poolTake } from '../memory/pool';

// @inline
export function viewAt(views: usize, index: u32): usize {
  return views + (usize(index) << 4);
}

// @inline
export function viewLength(view: usize): u32 {
  return load<u32>(view);
}

/** The address of the bytes, which for a short string is inside the view. */
// @inline
export function viewBytes(view: usize): usize {
  return select<usize>(view + 4, load<usize>(view, VIEW_ADDRESS), viewLength(view) <= u32(VIEW_INLINE));
}

// @inline
export function viewEnd(view: usize): usize {
  return viewBytes(view) + viewLength(view);
}

/** Writes a view of `length` bytes. A short string is copied into it; a long one stays where it is. */
// @inline
export function writeView(view: usize, bytes: usize, length: u32): void {
  if (length <= u32(VIEW_INLINE)) {
    const positions = i8x16(0, 0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11);
    const kept = v128.and(v128.load(bytes - 4), i8x16.lt_s(positions, i8x16.splat(i8(length))));
    v128.store(view, i32x4.replace_lane(kept, 0, length));
  } else {
    store<u64>(view, u64(length) | (u64(load<u32>(bytes)) << 32));
    store<u64>(view, u64(bytes) << 32, 8);
  }
}

// @inline
export function viewsEqual(a: usize, b: usize): bool {
  if (load<u64>(a) != load<u64>(b)) return false;
  if (load<u64>(a, 8) == load<u64>(b, 8)) return true;
  const length = viewLength(a);
  return (
    length > u32(VIEW_INLINE) && compareBytes(load<usize>(a, VIEW_ADDRESS), load<usize>(b, VIEW_ADDRESS), length) == 0
  );
}

/** Negative, zero or positive, by bytes. */
export function compareViews(a: usize, b: usize): i32 {
  const prefixA = load<u32>(a, 4);
  const prefixB = load<u32>(b, 4);
  if (prefixA != prefixB) return bswap(prefixA) < bswap(prefixB) ? -1 : 1;
  const order = compareBytes(viewBytes(a), viewBytes(b), min(viewLength(a), viewLength(b)));
  return order ? order : i32(viewLength(a)) - i32(viewLength(b));
}

/** Moves a long string's bytes into the pool. */
// @inline
export function keepView(view: usize, pool: usize): void {
  const length = viewLength(view);
  if (length > u32(VIEW_INLINE)) {
    const bytes = poolTake(pool, length);
    copyBytes(bytes, load<usize>(view, VIEW_ADDRESS), length);
    store<usize>(view, bytes, VIEW_ADDRESS);
  }
}

export function keepViews(views: usize, pool: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) keepView(viewAt(views, i), pool);
}

/** Makes views of strings that lie end to end in `bytes`, from `count + 1` u32 offsets. */
export function viewsFromOffsets(bytes: usize, offsets: usize, out: usize, count: u32): void {
  for (let i: u32 = 0; i < count; i++) {
    const start = load<u32>(offsets + (i << 2));
    writeView(viewAt(out, i), bytes + start, load<u32>(offsets + (i << 2), 4) - start);
  }
}

export function viewsTotalLength(views: usize, count: u32): f64 {
  let total: u64 = 0;
  for (let i: u32 = 0; i < count; i++) total += viewLength(viewAt(views, i));
  return f64(total);
}

/** Sorts and joins leave views that point all over memory. A short loop fetches many of their strings at once. */
function warmViews(view: usize, count: u32): void {
  let seen: u32 = 0;
  for (const end = viewAt(view, count); view < end; view += 16) seen |= load<u8>(viewBytes(view));
  store<u32>(HEAP_DISCARD, seen);
}

/** Lays strings end to end from `bytes + start`, and writes `count + 1` offsets, the first being `start`. */
export function viewsToOffsets(views: usize, bytes: usize, start: u32, offsets: usize, count: u32): void {
  store<u32>(offsets, start);
  let end = start;
  for (let i: u32 = 0; i < count; i++) store<u32>(offsets + (i << 2), (end += viewLength(viewAt(views, i))), 4);
  for (let i: u32 = 0; i < count; i++) {
    const view = viewAt(views, i);
    const source = viewBytes(view);
    if (!(i & 127)) warmViews(view, min<u32>(128, count - i));
    // Copying too much, for later strings to write over, spares branches on the length.
    if (viewLength(view) <= 32 && end - start >= 32) {
      v128.store(bytes + start, v128.load(source));
      v128.store(bytes + start, v128.load(source, 16), 16);
    } else copyBytes(bytes + start, source, viewLength(view));
    start += viewLength(view);
  }
}
