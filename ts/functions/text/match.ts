import { BodkinError } from '../../core/errors.js';
import { BOOLEAN, INTEGER, TEXT } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { HAS_ANYWHERE, HAS_AT_END, HAS_AT_START } from '../../kernels/layout/text.js';
import { shapeOf } from '../../kernels/shape.js';
import { shapeOfValues, writeValues } from '../../kernels/values.js';
import type { Vector } from '../../kernels/vector.js';
import { constantVector, strictVector } from '../../kernels/vectors.js';
import type { CallFacts, ScalarCall, ScalarFunction, Signature } from '../declaration.js';
import { compileListContains, LIST_CONTAINS_SIGNATURE } from '../nested/search.js';
import { rowwise } from '../rowwise.js';
import { caseVector, changeCase } from './case.js';
import { sizeVector } from './results.js';

const TEST = shapeOf(BOOLEAN);

/** Whether the text is `pieces`, at least two, with anything between them. */
export function matchPieces(text: Vector, pieces: readonly string[]): Vector {
  const { frame } = text;
  const middles = pieces.slice(1, -1).filter((piece) => piece !== '');
  const values = [pieces[0], pieces[pieces.length - 1], ...middles];
  const views = writeValues(frame.space.scratch, values, shapeOfValues(values, TEXT)).data;
  return strictVector(frame, TEST, [text], (data, count) =>
    frame.kernels.textLikePieces(text.data, views, middles.length, data, count),
  );
}

/** The literal text around each wildcard, and whether finding those pieces in order is the whole of the pattern. */
function literalPieces(pattern: string, escape: string): { pieces: string[]; exact: boolean } {
  const pieces = [''];
  let exact = true;
  for (let at = 0; at < pattern.length; at++) {
    const escaped = pattern[at] === escape;
    if (escaped ? ++at === pattern.length : pattern[at] === '_') exact = false;
    if (!escaped && (pattern[at] === '%' || pattern[at] === '_')) pieces.push('');
    else pieces[pieces.length - 1] += pattern[at] ?? '';
  }
  return pieces.length > 1 ? { pieces, exact } : { pieces: [...pieces, ''], exact: false };
}

function checkEscape(escape: Value): string | null {
  if (escape === null || (typeof escape === 'string' && /^\p{ASCII}?$/u.test(escape))) return escape;
  throw new BodkinError('FUNCTION', `The ESCAPE of LIKE must be empty or one ASCII character, not '${escape}'`);
}

function hasVaryingEscape({ args }: CallFacts): boolean {
  return args.length > 2 && args[2].value === undefined;
}

/** The same pattern, with a backslash for its escape. */
function withBackslashes([pattern, escape]: Value[]): string {
  const mark = checkEscape(escape);
  const letters = [...(pattern as string)];
  let written = '';
  for (let at = 0; at < letters.length; at++) {
    if (letters[at] === mark) written += `\\${letters[++at] ?? ''}`;
    else written += letters[at] === '\\' ? '\\\\' : letters[at];
  }
  return written;
}

function compileLike(call: ScalarCall, ignoreCase: boolean): Vector {
  const { frame, args } = call;
  const given = args.length > 2 ? args[2].constant : '';
  if (given === undefined) {
    const patterns = rowwise({ frame, args: args.slice(1), type: TEXT }, withBackslashes);
    return compileLike({ ...call, args: [args[0], patterns, constantVector(frame, '\\', TEXT)] }, ignoreCase);
  }
  const written = checkEscape(given);
  if (written === null) return constantVector(frame, null, BOOLEAN);
  const escape = ignoreCase ? changeCase(written, false) : written;
  const [text, pattern] = args.slice(0, 2).map((arg) => (ignoreCase ? caseVector(arg, false) : arg));
  const literal = typeof pattern.constant === 'string' ? literalPieces(pattern.constant, escape) : undefined;
  const possible = literal && matchPieces(text, literal.pieces);
  if (possible && literal.exact) return possible;
  const escapeCode = escape === '' ? -1 : escape.charCodeAt(0);
  return strictVector(frame, TEST, [text, pattern], (data, count) =>
    frame.kernels.textLike(text.data, pattern.data, escapeCode, possible?.load().data ?? 0, data, count),
  );
}

function compileHas({ frame, args }: ScalarCall, where: number): Vector {
  const [text, needle] = args;
  const { constant } = needle;
  if (typeof constant === 'string') {
    return matchPieces(text, [
      ...(where === HAS_AT_START ? [] : ['']),
      constant,
      ...(where === HAS_AT_END ? [] : ['']),
    ]);
  }
  return strictVector(frame, TEST, args, (data, count) =>
    frame.kernels.textHas(where, text.data, needle.data, data, count),
  );
}

function compilePosition(call: ScalarCall, text: Vector, needle: Vector): Vector {
  return sizeVector(call, (data, count) => call.frame.kernels.textPosition(text.data, needle.data, data, count));
}

function locateFrom([needle, text, from]: Value[]): bigint {
  const rest = [...(text as string)].slice(Number(from) - 1).join('');
  const at = Number(from) < 1 ? -1 : rest.indexOf(needle as string);
  return at < 0 ? 0n : (from as bigint) + BigInt([...rest.slice(0, at)].length);
}

const TEST_SIGNATURE: Signature = { args: ['TEXT', 'TEXT'], returns: BOOLEAN };
const LIKE_SIGNATURES: readonly Signature[] = [TEST_SIGNATURE, { args: ['TEXT', 'TEXT', 'TEXT'], returns: BOOLEAN }];

export const MATCH_FUNCTIONS: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    names: ['like', 'like_escape'],
    doc: 'Whether the text matches a pattern, in which % is any characters and _ is one. The third argument escapes.',
    signatures: LIKE_SIGNATURES,
    canFail: hasVaryingEscape,
    compile: (call) => compileLike(call, false),
  },
  {
    kind: 'scalar',
    names: ['ilike', 'ilike_escape'],
    doc: 'LIKE, ignoring case.',
    signatures: LIKE_SIGNATURES,
    canFail: hasVaryingEscape,
    compile: (call) => compileLike(call, true),
  },
  {
    kind: 'scalar',
    names: ['contains'],
    compares: 0,
    doc: 'Whether the second argument occurs in a text or a list.',
    signatures: [TEST_SIGNATURE, LIST_CONTAINS_SIGNATURE],
    compile: (call) =>
      call.args[0].shape.type.id === 'LIST' ? compileListContains(call) : compileHas(call, HAS_ANYWHERE),
  },
  {
    kind: 'scalar',
    names: ['starts_with', 'prefix', '^@'],
    doc: 'Whether the first text starts with the second.',
    signatures: [TEST_SIGNATURE],
    compile: (call) => compileHas(call, HAS_AT_START),
  },
  {
    kind: 'scalar',
    names: ['ends_with', 'suffix'],
    doc: 'Whether the first text ends with the second.',
    signatures: [TEST_SIGNATURE],
    compile: (call) => compileHas(call, HAS_AT_END),
  },
  {
    kind: 'scalar',
    names: ['strpos', 'instr', 'position'],
    doc: 'Where the second text first occurs in the first, counting characters from 1; 0 if it does not.',
    signatures: [{ args: ['TEXT', 'TEXT'], returns: INTEGER }],
    compile: (call) => compilePosition(call, call.args[0], call.args[1]),
  },
  {
    kind: 'scalar',
    names: ['locate'],
    doc: 'strpos with its arguments exchanged. A third is the position to look from.',
    signatures: [
      { args: ['TEXT', 'TEXT'], returns: INTEGER },
      { args: ['TEXT', 'TEXT', 'INTEGER'], returns: INTEGER },
    ],
    compile: (call) =>
      call.args.length > 2 ? rowwise(call, locateFrom) : compilePosition(call, call.args[1], call.args[0]),
  },
];
