// Characters that a program cannot tell apart share a symbol, which keeps the automata's tables narrow.
import { CONTEXT_EDGE, CONTEXT_NEWLINE, CONTEXT_OTHER, CONTEXT_WORD, REGEX_CHECK } from '../../kernels/layout/regex.js';
import type { Characters, Program } from './program.js';

const WORD: Characters = [0x30, 0x39, 0x41, 0x5a, 0x5f, 0x5f, 0x61, 0x7a];
const NEWLINE: Characters = [0x0a, 0x0a];

export interface Alphabet {
  /** The first code point of each range, in order, and the symbol of each. Symbols rise from 1 as they first occur. */
  readonly firsts: readonly number[];
  readonly symbols: readonly number[];
  /** By symbol. */
  readonly contexts: readonly number[];
  /** A bitmap of the symbols in each of the program's sets. */
  readonly members: readonly Uint8Array[];
}

/** Whether some check gives another answer for a context than for CONTEXT_OTHER. */
function notices({ code }: Program, context: number): boolean {
  const differs = (sides: number, step: number, mask: number): boolean =>
    ((sides >> (step * context)) & mask) !== ((sides >> (step * CONTEXT_OTHER)) & mask);
  return code.some(
    ({ kind, argument }) => kind === REGEX_CHECK && (differs(argument, 4, 0xf) || differs(argument, 1, 0x1111)),
  );
}

export function alphabetOf(program: Program): Alphabet {
  const words = notices(program, CONTEXT_WORD) ? WORD : [];
  const newlines = notices(program, CONTEXT_NEWLINE) ? NEWLINE : [];
  const sets = [...program.sets, words, newlines];
  const firsts = [...new Set([0, ...sets.flatMap((set) => set.map((bound, at) => bound + (at % 2)))])];
  firsts.sort((a, b) => a - b);
  const rangeAt = new Map(firsts.map((first, range) => [first, range]));
  const eachRange = (set: Characters, visit: (range: number) => void): void => {
    for (let at = 0; at < set.length; at += 2) {
      for (let range = rangeAt.get(set[at]) ?? 0; firsts[range] <= set[at + 1]; range++) visit(range);
    }
  };

  const holders = firsts.map(() => '');
  sets.forEach((set, index) => eachRange(set, (range) => (holders[range] += `${index} `)));
  const symbolFor = new Map([...new Set(holders)].map((holder, index) => [holder, index + 1]));
  const symbols = holders.map((holder) => symbolFor.get(holder) ?? 0);

  const contexts = [CONTEXT_EDGE, ...Array<number>(symbolFor.size).fill(CONTEXT_OTHER)];
  eachRange(words, (range) => (contexts[symbols[range]] = CONTEXT_WORD));
  eachRange(newlines, (range) => (contexts[symbols[range]] = CONTEXT_NEWLINE));
  const members = program.sets.map((set) => {
    const bitmap = new Uint8Array(Math.ceil(contexts.length / 8));
    eachRange(set, (range) => (bitmap[symbols[range] >> 3] |= 1 << (symbols[range] & 7)));
    return bitmap;
  });
  return { firsts, symbols, contexts, members };
}
