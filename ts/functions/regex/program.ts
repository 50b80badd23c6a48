// re2js parses a pattern and compiles it to instructions. This is the only file that knows their form there.
import type { RE2JS } from 're2js';
import { BodkinError, internalError } from '../../core/errors.js';
import {
  CONTEXT_EDGE,
  CONTEXT_NEWLINE,
  CONTEXT_WORD,
  REGEX_CHECK,
  REGEX_FAIL,
  REGEX_FORK,
  REGEX_MATCH,
  REGEX_SAVE,
  REGEX_TAKE,
} from '../../kernels/layout/regex.js';

/** Code points, as pairs of a first and a last, in order. */
export type Characters = readonly number[];

/** As in the kernels' layout, but that the argument of REGEX_TAKE is an index into the program's `sets`. */
export interface Instruction {
  readonly kind: number;
  readonly next: number;
  readonly argument: number;
}

export interface Program {
  readonly code: readonly Instruction[];
  readonly sets: readonly Characters[];
  readonly start: number;
  readonly finish: number;
  readonly groups: number;
}

interface Source {
  readonly op: number;
  readonly out: number;
  readonly arg: number;
  readonly runes: ArrayLike<number>;
}

interface SourceProgram {
  readonly inst: readonly Source[];
  readonly start: number;
}

const OP = { fork: 1, save: 3, check: 4, fail: 5, match: 6, nothing: 7, firstTake: 8, lastTake: 11 };

/** What each bit of a check asks for: the start and end of a line, the same of the text, `\b` and `\B`. */
const CONDITIONS: readonly ((before: number, after: number) => boolean)[] = [
  (before) => before === CONTEXT_EDGE || before === CONTEXT_NEWLINE,
  (_, after) => after === CONTEXT_EDGE || after === CONTEXT_NEWLINE,
  (before) => before === CONTEXT_EDGE,
  (_, after) => after === CONTEXT_EDGE,
  (before, after) => (before === CONTEXT_WORD) !== (after === CONTEXT_WORD),
  (before, after) => (before === CONTEXT_WORD) === (after === CONTEXT_WORD),
];

function sidesFor(conditions: number): number {
  let sides = 0;
  for (let pair = 0; pair < 16; pair++) {
    if (CONDITIONS.every((holds, bit) => !(conditions & (1 << bit)) || holds(pair >> 2, pair & 3))) sides |= 1 << pair;
  }
  return sides;
}

let library: typeof RE2JS | undefined;

export async function loadParser(): Promise<void> {
  library ??= (await import('re2js')).RE2JS;
}

function parser(): typeof RE2JS {
  if (!library) throw internalError('a regular expression is compiled before its parser is loaded');
  return library;
}

function sourceOf(pattern: RE2JS): SourceProgram {
  return pattern.re2().prog as SourceProgram;
}

const casesByLetter = new Map<number, Characters>();

/** A letter in all its cases. re2js spells them out only in a class, and keeps one that excludes them as it is. */
function allCases(letter: number): Characters {
  let cases = casesByLetter.get(letter);
  if (!cases) {
    const { inst, start } = sourceOf(parser().compile(`(?i)[^\\x{${letter.toString(16)}}]`));
    const others = Array.from(inst[start].runes).slice(1, -1);
    casesByLetter.set(letter, (cases = others.map((bound, index) => (index % 2 === 0 ? bound + 1 : bound - 1))));
  }
  return cases;
}

function charactersOf({ runes, arg: ignoresCase }: Source): Characters {
  if (runes.length !== 1) return Array.from(runes);
  return ignoresCase ? allCases(runes[0]) : [runes[0], runes[0]];
}

function translate(pattern: RE2JS): Program {
  const { inst, start } = sourceOf(pattern);
  const sets: Characters[] = [];
  const indexes = new Map<string, number>();
  const setFor = (source: Source): number => {
    const characters = charactersOf(source);
    const key = characters.join();
    if (!indexes.has(key)) indexes.set(key, sets.push(characters) - 1);
    return indexes.get(key) ?? 0;
  };
  const code = inst.map((source): Instruction => {
    const { op, out: next, arg: argument } = source;
    if (op >= OP.firstTake && op <= OP.lastTake) return { kind: REGEX_TAKE, next, argument: setFor(source) };
    if (op === OP.fork) return { kind: REGEX_FORK, next, argument };
    if (op === OP.save) return { kind: REGEX_SAVE, next, argument };
    if (op === OP.check) return { kind: REGEX_CHECK, next, argument: sidesFor(argument) };
    if (op === OP.nothing) return { kind: REGEX_CHECK, next, argument: sidesFor(0) };
    if (op === OP.match || op === OP.fail)
      return { kind: op === OP.match ? REGEX_MATCH : REGEX_FAIL, next: 0, argument };
    throw internalError(`a regular expression has the unknown instruction ${op}`);
  });
  const finish = code.findIndex(({ kind }) => kind === REGEX_MATCH);
  return { code, sets, start, finish, groups: pattern.groupCount() };
}

export function compileProgram(source: string, ignoreCase: boolean, dotAll: boolean): Program {
  const { CASE_INSENSITIVE, DOTALL } = parser();
  let pattern: RE2JS;
  try {
    pattern = parser().compile(source, (ignoreCase ? CASE_INSENSITIVE : 0) | (dotAll ? DOTALL : 0));
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message.replace('error parsing regexp: ', '') : cause;
    throw new BodkinError('FUNCTION', `'${source}' is not a regular expression: ${reason}`, { cause });
  }
  return translate(pattern);
}

/** The instructions that one leads to. */
export function successors({ kind, next, argument }: Instruction): number[] {
  if (kind === REGEX_FAIL || kind === REGEX_MATCH) return [];
  return kind === REGEX_FORK ? [next, argument] : [next];
}
