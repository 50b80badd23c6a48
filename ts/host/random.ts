const WORDS = 512;

const words = new Uint32Array(WORDS);
let taken = WORDS;

/** Uniform in [0, 1), and not to be guessed: identifiers are made from it. */
export function secureRandom(): number {
  if (taken === WORDS) {
    crypto.getRandomValues(words);
    taken = 0;
  }
  return (words[taken++] * 2 ** 21 + (words[taken++] >>> 11)) / 2 ** 53;
}
