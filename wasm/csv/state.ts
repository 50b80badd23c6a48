export const TAB: u32 = 0x09;
export const LINE_FEED: u32 = 0x0a;
export const RETURN: u32 = 0x0d;
export const SPACE: u32 = 0x20;
export const PLUS: u32 = 0x2b;
export const COMMA: u32 = 0x2c;
export const MINUS: u32 = 0x2d;
export const POINT: u32 = 0x2e;
export const ZERO: u32 = 0x30;

// @inline
export function word(block: usize, index: u32): u32 {
  return load<u32>(block + (index << 2));
}

// @inline
export function setWord(block: usize, index: u32, value: u32): void {
  store<u32>(block + (index << 2), value);
}

// @inline
export function byteAt(address: usize): u32 {
  return load<u8>(address);
}

// @inline
export function isBlank(byte: u32): bool {
  return byte == SPACE || byte == TAB;
}

// @inline
export function isDigit(byte: u32): bool {
  return byte - ZERO <= 9;
}

// @inline
export function isLineEnd(byte: u32): bool {
  return byte == LINE_FEED || byte == RETURN;
}

/** The address after the line end at `at`. It is past the end of the text if more is needed to tell. */
// @inline
export function afterLineEnd(at: usize): usize {
  return at + 1 + usize(load<u16>(at) == (RETURN | (LINE_FEED << 8)));
}
