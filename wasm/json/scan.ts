// Moving through compact JSON, which is known to be valid. Reads go up to 16 bytes past it.

export const QUOTE: u32 = 0x22;
export const COMMA: u32 = 0x2c;
export const MINUS: u32 = 0x2d;
export const POINT: u32 = 0x2e;
export const ZERO: u32 = 0x30;
export const COLON: u32 = 0x3a;
export const OPEN_ARRAY: u32 = 0x5b;
export const BACKSLASH: u32 = 0x5c;
export const CLOSE_ARRAY: u32 = 0x5d;
export const OPEN_OBJECT: u32 = 0x7b;
export const CLOSE_OBJECT: u32 = 0x7d;
export const LETTER_F: u32 = 0x66;
export const LETTER_N: u32 = 0x6e;
export const LETTER_T: u32 = 0x74;
export const LETTER_U: u32 = 0x75;
export const NULL_WORD: u32 = 0x6c6c756e;

// @inline
export function byteAt(at: usize): u32 {
  return u32(load<u8>(at));
}

// @inline
export function isDigit(byte: u32): bool {
  return byte - ZERO <= 9;
}

/** Brackets differ from braces in one bit. */
// @inline
export function opens(byte: u32): bool {
  return (byte | 0x20) == OPEN_OBJECT;
}

// @inline
export function matching(block: v128, byte: u32): u32 {
  return u32(i8x16.bitmask(i8x16.eq(block, i8x16.splat(i8(byte)))));
}

// @inline
export function put(out: usize, byte: u32): usize {
  store<u8>(out, u8(byte));
  return out + 1;
}

/** From a string's opening quote to past its closing one. */
// @inline
export function skipString(start: usize): usize {
  let at = start + 1;
  while (true) {
    const block = v128.load(at);
    const stops = matching(block, QUOTE) | matching(block, BACKSLASH);
    if (!stops) {
      at += 16;
      continue;
    }
    at += ctz(stops);
    if (byteAt(at) == QUOTE) break;
    at += 2;
  }
  return at + 1;
}

/** From an opening bracket or brace to past its closing one. Blocks that cannot hold that are only counted. */
export function skipContainer(start: usize): usize {
  let at = start;
  let depth: u32 = 0;
  let inString: u32 = 0;
  let escaped: u32 = 0;
  while (true) {
    const block = v128.load(at);
    for (let slashes = matching(block, BACKSLASH); slashes; slashes &= slashes - 1) {
      escaped |= (slashes & (0 - slashes) & ~escaped) << 1;
    }
    let quoted = matching(block, QUOTE) & ~escaped;
    escaped >>= 16;
    quoted ^= quoted << 1;
    quoted ^= quoted << 2;
    quoted ^= quoted << 4;
    quoted ^= (quoted << 8) ^ inString;
    inString = 0 - ((quoted >> 15) & 1);
    const folded = v128.or(block, i8x16.splat(0x20));
    const openers = matching(folded, OPEN_OBJECT) & ~quoted;
    let closers = matching(folded, CLOSE_OBJECT) & ~quoted;
    const closed = popcnt(closers);
    if (closed >= depth) {
      for (let seen: u32 = 1; closers; closers &= closers - 1, seen++) {
        const place = ctz(closers);
        if (depth + popcnt(openers & ((1 << place) - 1)) == seen) return at + place + 1;
      }
    }
    depth += popcnt(openers) - closed;
    at += 16;
  }
}

/** Past a value that is inside an object or an array, and so has a comma or a closer after it. */
// @inline
export function skipValue(start: usize): usize {
  const first = byteAt(start);
  let at = start;
  if (first == QUOTE) at = skipString(at);
  else if (opens(first)) at = skipContainer(at);
  else {
    let stops: u32 = 0;
    for (; !stops; at += stops ? ctz(stops) : 16) {
      const block = v128.load(at);
      stops = matching(block, COMMA) | matching(v128.or(block, i8x16.splat(0x20)), CLOSE_OBJECT);
    }
  }
  return at;
}

/** The first member or element of a container, or 0 if it has none. */
// @inline
export function firstItem(container: usize): usize {
  return byteAt(container + 1) == byteAt(container) + 2 ? 0 : container + 1;
}

/** The member or element after the one that ends at `end`, or 0. */
// @inline
export function nextItem(end: usize): usize {
  return byteAt(end) == COMMA ? end + 1 : 0;
}

export function countItems(container: usize): i32 {
  const isObject = byteAt(container) == OPEN_OBJECT;
  let count = 0;
  for (let at = firstItem(container); at; count++) at = nextItem(skipValue(isObject ? skipString(at) + 1 : at));
  return count;
}
