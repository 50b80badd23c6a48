// A decompressor trusts nothing in its input. It may write up to 32 bytes past the end of its output, and returns the
// address after the last byte that it meant, or 0 if the input is damaged.

/** Copies from a source that lies elsewhere or at least 16 bytes back. */
// @inline
export function copyLiterals(out: usize, source: usize, length: usize): void {
  v128.store(out, v128.load(source));
  for (let at: usize = 16; at < length; at += 16) v128.store(out + at, v128.load(source + at));
}

/** Repeats earlier output, which may overlap what is being written. */
// @inline
export function copyMatch(out: usize, distance: usize, length: usize): void {
  const source = out - distance;
  if (distance >= 16 || distance >= length) copyLiterals(out, source, length);
  else if (distance >= 8) for (let at: usize = 0; at < length; at += 8) store<u64>(out + at, load<u64>(source + at));
  else for (let at: usize = 0; at < length; at++) store<u8>(out + at, load<u8>(source + at));
}
