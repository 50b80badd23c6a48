import { VIEW_INLINE } from '../../ts/kernels/layout/memory';
import { viewAt, viewBytes, viewLength } from '../vector/view';

/** The length of the well-formed character of several bytes at `at`, or 0. */
// @inline
function characterLength(at: usize): u32 {
  const word = load<u32>(at);
  const first = word & 0xff;
  const second = (word >> 8) & 0xff;
  if ((word & 0xc0e0) == 0x80c0) return first >= 0xc2 ? 2 : 0;
  if ((word & 0xc0c0f0) == 0x8080e0) {
    return (first == 0xe0 && second < 0xa0) || (first == 0xed && second >= 0xa0) ? 0 : 3;
  }
  if ((word & 0xc0c0c0f8) != 0x808080f0 || first > 0xf4) return 0;
  return (first == 0xf0 && second < 0x90) || (first == 0xf4 && second >= 0x90) ? 0 : 4;
}

/** How many bytes from the start are whole, well-formed UTF-8 characters. */
export function externalValidUtf8(bytes: usize, length: u32): u32 {
  let at: u32 = 0;
  while (at < length) {
    const high = i8x16.bitmask(v128.load(bytes + at));
    if (!high) {
      at += 16;
      continue;
    }
    at += ctz(high);
    if (at >= length) break;
    const size = characterLength(bytes + at);
    if (!size || size > length - at) return at;
    at += size;
  }
  return length;
}

/** The first view that is not UTF-8, or -1. */
export function externalInvalidText(views: usize, count: u32): i32 {
  for (let i: u32 = 0; i < count; i++) {
    const view = viewAt(views, i);
    const length = viewLength(view);
    if (length <= u32(VIEW_INLINE) && !i8x16.bitmask(v128.load(view))) continue;
    if (externalValidUtf8(viewBytes(view), length) != length) return i;
  }
  return -1;
}
