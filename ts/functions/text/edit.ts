// Rarer functions of text. They count in code points.
import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { INTEGER, TEXT } from '../../core/types.js';
import { RECODE_KEEP_ASCII, RECODE_REVERSE_ASCII } from '../../kernels/layout/text.js';
import { shapeOf } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { strictVector } from '../../kernels/vectors.js';
import type { ScalarCall, ScalarFunction, Signature } from '../declaration.js';
import { fallible, simpleFunction } from '../simple.js';
import { changeCase } from './case.js';
import { recodeFunction } from './recode.js';
import { builtVector, sizeVector } from './results.js';

const MAX_CODE_POINT = 0x10ffffn;

let graphemes: Intl.Segmenter | undefined;

/** Keeps each accent or modifier after its letter. */
function reverse(text: string): string {
  if (/^[\0-\u02ff]*$/.test(text)) return text.split('').reverse().join('');
  if (/^[\p{Lu}\p{Ll}\p{N}\p{P} -~\u4e00-\u9fff]*$/u.test(text)) return [...text].reverse().join('');
  graphemes ??= new Intl.Segmenter('en');
  return Array.from(graphemes.segment(text), ({ segment }) => segment)
    .reverse()
    .join('');
}

function character(code: bigint): string {
  if (code >= 0n && code <= MAX_CODE_POINT && (code < 0xd800n || code > 0xdfffn))
    return String.fromCodePoint(Number(code));
  throw new BodkinError('FUNCTION', `${code} is not the code of a Unicode character`);
}

function compileTranslate(call: ScalarCall): Vector {
  const [text, from, to] = call.args;
  return builtVector(call, call.args, (pool, data, count, validity) =>
    call.frame.kernels.textTranslate(text.data, from.data, to.data, validity, LIMITS.valueBytes, pool, data, count),
  );
}

function compileLevenshtein(call: ScalarCall): Vector {
  const { frame, args } = call;
  const pool = frame.space.scratch.pool();
  return sizeVector(call, (data, count, validity) =>
    frame.kernels.textEditDistance(args[0].data, args[1].data, validity, pool, data, count),
  );
}

function firstCodeFunction(names: readonly string[], doc: string, none: number): ScalarFunction {
  const shape = shapeOf(INTEGER, { range: { min: BigInt(none), max: MAX_CODE_POINT } });
  return {
    kind: 'scalar',
    names,
    doc,
    signatures: [{ args: ['TEXT'], returns: INTEGER }],
    compile: ({ frame, args }) =>
      strictVector(frame, shape, args, (data, count) => frame.kernels.textFirstCode(args[0].data, none, data, count)),
  };
}

function initcap(text: string): string {
  return changeCase(text, false).replace(/(?<![\p{L}\p{M}\p{N}])\p{L}/gu, (letter) => changeCase(letter, true));
}

function hamming(a: string, b: string): bigint {
  const [first, second] = [[...a], [...b]];
  if (first.length === second.length) return BigInt(first.filter((letter, index) => letter !== second[index]).length);
  throw new BodkinError('FUNCTION', `hamming needs texts of one length, not ${first.length} and ${second.length}`);
}

function substringIndex(text: string, separator: string, count: bigint): string {
  if (separator === '') return '';
  const parts = text.split(separator);
  return (count < 0n ? parts.slice(Number(count)) : parts.slice(0, Number(count))).join(separator);
}

const TO_TEXT: readonly Signature[] = [{ args: ['TEXT'], returns: TEXT }];
const FROM_INTEGER: readonly Signature[] = [{ args: ['INTEGER'], returns: TEXT }];
const DISTANCE: readonly Signature[] = [{ args: ['TEXT', 'TEXT'], returns: INTEGER }];

export const EDIT_FUNCTIONS: readonly ScalarFunction[] = [
  ...[
    simpleFunction(['chr', 'char'], 'The character with a Unicode code.', FROM_INTEGER, character),
    simpleFunction(
      ['hamming', 'mismatches'],
      'The positions at which two texts of one length differ.',
      DISTANCE,
      hamming,
    ),
  ].map(fallible),
  recodeFunction(['reverse'], 'The characters, last first.', TO_TEXT, RECODE_REVERSE_ASCII, reverse),
  firstCodeFunction(['ascii'], 'The Unicode code of the first character; 0 for empty text.', 0),
  firstCodeFunction(['unicode', 'ord'], 'As ascii, but -1 for empty text.', -1),
  {
    kind: 'scalar',
    names: ['translate'],
    doc: 'Replaces each character of the second text by the one at its position in the third, or by nothing.',
    signatures: [{ args: ['TEXT', 'TEXT', 'TEXT'], returns: TEXT }],
    compile: compileTranslate,
  },
  simpleFunction(['initcap'], 'Each word with a capital, and the rest in lower case.', TO_TEXT, initcap),
  recodeFunction(['strip_accents'], 'The text without accents.', TO_TEXT, RECODE_KEEP_ASCII, (text: string) =>
    text.normalize('NFD').replace(/\p{M}/gu, '').normalize(),
  ),
  recodeFunction(['nfc_normalize'], 'The text in Unicode normal form C.', TO_TEXT, RECODE_KEEP_ASCII, (text: string) =>
    text.normalize(),
  ),
  simpleFunction(
    ['substring_index'],
    'The text before the nth separator, or after the nth from the end if n is negative.',
    [{ args: ['TEXT', 'TEXT', 'INTEGER'], returns: TEXT }],
    substringIndex,
  ),
  {
    kind: 'scalar',
    names: ['levenshtein', 'editdist3'],
    doc: 'The fewest characters to insert, delete or change to turn one text into the other.',
    signatures: DISTANCE,
    compile: compileLevenshtein,
  },
];
