// What is true of every match of a program, and lets a search pass over text.
import { CONTEXT_EDGE, REGEX_CHECK, REGEX_MATCH, REGEX_SAVE, REGEX_TAKE } from '../../kernels/layout/regex.js';
import { type Instruction, type Program, successors } from './program.js';

/** A longer literal would rule out little more, and could make the search for it slow. */
const LITERAL_CHARACTERS = 16;
/** Each costs a pass over the program. */
const LITERALS_TRIED = 8;

/** The instructions that the start leads to, going on only from those that are `open`. */
function reachable({ code, start }: Program, open: (instruction: Instruction) => boolean): Instruction[] {
  const reached = new Set([start]);
  for (const index of reached) if (open(code[index])) for (const next of successors(code[index])) reached.add(next);
  return Array.from(reached, (index) => code[index]);
}

/** Whether a match can only start where the text does. */
export function isAnchored(program: Program): boolean {
  const notAtStart = (1 << (4 * CONTEXT_EDGE)) - 1;
  const open = ({ kind, argument }: Instruction): boolean => kind !== REGEX_CHECK || (argument & notAtStart) !== 0;
  return reachable(program, open).every(({ kind }) => kind !== REGEX_TAKE && kind !== REGEX_MATCH);
}

/** Whether a match can start anywhere, but only end where the text does. */
export function isTrailing(program: Program): boolean {
  const notAtEnd = 0xffff & ~(0x1111 << CONTEXT_EDGE);
  const open = ({ kind, argument }: Instruction): boolean => kind !== REGEX_CHECK || (argument & notAtEnd) !== 0;
  return !isAnchored(program) && reachable(program, open).every(({ kind }) => kind !== REGEX_MATCH);
}

function firstInstructions(program: Program): Instruction[] {
  const reached = reachable(program, ({ kind }) => kind !== REGEX_TAKE);
  return reached.filter(({ kind }) => kind === REGEX_TAKE || kind === REGEX_MATCH);
}

/** The ASCII characters that no match starts with, in the form of REGEX_SKIPPED. */
export function skippedCharacters(program: Program): Uint8Array {
  const skipped = new Uint8Array(16).fill(0xff);
  for (const { kind, argument } of firstInstructions(program)) {
    if (kind === REGEX_MATCH) return skipped.fill(0);
    const set = program.sets[argument];
    for (let at = 0; at < set.length; at += 2) {
      for (let code = set[at]; code <= Math.min(set[at + 1], 0x7f); code++) skipped[code & 15] &= ~(1 << (code >> 4));
    }
  }
  return skipped;
}

/** The characters that must come next, once an instruction is reached. */
function literalFrom({ code, sets }: Program, first: Instruction): number[] {
  const literal: number[] = [];
  for (let at = first; literal.length < LITERAL_CHARACTERS; at = code[at.next]) {
    if (at.kind === REGEX_SAVE || at.kind === REGEX_CHECK) continue;
    const set = at.kind === REGEX_TAKE ? sets[at.argument] : [];
    if (set.length !== 2 || set[0] !== set[1]) break;
    literal.push(set[0]);
  }
  return literal;
}

/** Text that every match contains, which may be empty, and whether every match starts with it. */
export function requiredLiteral(program: Program): { text: string; leads: boolean } {
  const firsts = firstInstructions(program);
  const leading = firsts.length === 1 ? literalFrom(program, firsts[0]) : [];
  if (leading.length > 1) return { text: String.fromCodePoint(...leading), leads: true };
  const { code, finish } = program;
  const followers = new Set(code.filter((at) => literalFrom(program, at).length > 0).map(({ next }) => code[next]));
  const required = code
    .filter((first) => !followers.has(first))
    .map((first) => ({ first, literal: literalFrom(program, first) }))
    .sort((a, b) => b.literal.length - a.literal.length)
    .slice(0, LITERALS_TRIED)
    .find(({ first }) => !reachable(program, (at) => at !== first).includes(code[finish]));
  return { text: String.fromCodePoint(...(required?.literal ?? [])), leads: false };
}
