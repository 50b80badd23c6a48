/** Copies exactly `length` bytes between regions that do not overlap. memory.copy is a slow call on shared memory. */
export function copyBytes(target: usize, source: usize, length: usize): void {
  if (length >= 16) {
    const last = length - 16;
    let at: usize = 0;
    for (; at + 48 <= last; at += 64) {
      v128.store(target + at, v128.load(source + at));
      v128.store(target + at, v128.load(source + at, 16), 16);
      v128.store(target + at, v128.load(source + at, 32), 32);
      v128.store(target + at, v128.load(source + at, 48), 48);
    }
    for (; at < last; at += 16) v128.store(target + at, v128.load(source + at));
    v128.store(target + last, v128.load(source + last));
  } else if (length >= 8) {
    store<u64>(target, load<u64>(source));
    store<u64>(target + length - 8, load<u64>(source + length - 8));
  } else if (length >= 4) {
    store<u32>(target, load<u32>(source));
    store<u32>(target + length - 4, load<u32>(source + length - 4));
  } else {
    for (let at: usize = 0; at < length; at++) store<u8>(target + at, load<u8>(source + at));
  }
}

export function fillBytes(target: usize, byte: u8, length: usize): void {
  memory.fill(target, byte, length);
}

/** Negative, zero or positive, by the first byte that differs. */
// @inline
export function compareBytes(a: usize, b: usize, length: usize): i32 {
  let order = 0;
  for (let at: usize = 0; at < length; at += 16) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(a + at), v128.load(b + at)));
    if (differing) {
      const first = at + ctz(differing);
      if (first < length) order = i32(load<u8>(a + first)) - i32(load<u8>(b + first));
      break;
    }
  }
  return order;
}
