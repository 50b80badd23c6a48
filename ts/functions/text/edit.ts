// Rarer functions of text, computed a row at a time. They count in code points.
import { BodkinError } from '../../core/errors.js';
import { editDistance } from '../../core/names.js';
import { INTEGER, TEXT } from '../../core/types.js';
import type { ScalarFunction, Signature } from '../declaration.js';
import { fallible, simpleFunction } from '../simple.js';
import { changeCase } from './case.js';
import { checkSize } from './results.js';

const MAX_CODE_POINT = 0x10ffffn;

function repeat(text: string, times: bigint | number): string {
  if (text === '' || times <= 0) return '';
  checkSize(text.length * Number(times));
  return text.repeat(Number(times));
}

/** The text cut to `size` characters, and the filling that it lacks. */
function padParts(text: string, size: bigint, fill = ' '): [string, string] {
  const kept = [...text].slice(0, Math.max(Number(size), 0));
  const missing = Number(size) - kept.length;
  if (missing <= 0) return [kept.join(''), ''];
  const filler = [...fill];
  if (fill === '')
    throw new BodkinError('FUNCTION', `'${text}' cannot be padded to ${size} characters with empty text`);
  return [text, repeat(fill, Math.floor(missing / filler.length)) + filler.slice(0, missing % filler.length).join('')];
}

let graphemes: Intl.Segmenter | undefined;

/** Keeps each accent or modifier after its letter. */
function reverse(text: string): string {
  if (/^[\0-\u02ff]*$/.test(text)) return text.split('').reverse().join('');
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

function translate(text: string, from: string, to: string): string {
  const [sources, targets] = [[...from], [...to]];
  return Array.from(text, (letter) => {
    const index = sources.indexOf(letter);
    return index < 0 ? letter : (targets[index] ?? '');
  }).join('');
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
const TO_INTEGER: readonly Signature[] = [{ args: ['TEXT'], returns: INTEGER }];
const FROM_INTEGER: readonly Signature[] = [{ args: ['INTEGER'], returns: TEXT }];
const DISTANCE: readonly Signature[] = [{ args: ['TEXT', 'TEXT'], returns: INTEGER }];
const SIZED: Signature = { args: ['TEXT', 'INTEGER'], returns: TEXT };
const PADDED: readonly Signature[] = [SIZED, { args: ['TEXT', 'INTEGER', 'TEXT'], returns: TEXT }];

export const EDIT_FUNCTIONS: readonly ScalarFunction[] = [
  ...[
    simpleFunction(
      ['lpad'],
      'Cuts the text to a length, or fills it on the left with spaces or the third argument.',
      PADDED,
      (text: string, size: bigint, fill?: string) => padParts(text, size, fill).reverse().join(''),
    ),
    simpleFunction(
      ['rpad'],
      'Cuts the text to a length, or fills it on the right with spaces or the third argument.',
      PADDED,
      (text: string, size: bigint, fill?: string) => padParts(text, size, fill).join(''),
    ),
    simpleFunction(['repeat'], 'The text n times over.', [SIZED], repeat),
    simpleFunction(['space'], 'n spaces.', FROM_INTEGER, (size: bigint) => repeat(' ', size)),
    simpleFunction(['chr', 'char'], 'The character with a Unicode code.', FROM_INTEGER, character),
    simpleFunction(
      ['hamming', 'mismatches'],
      'The positions at which two texts of one length differ.',
      DISTANCE,
      hamming,
    ),
  ].map(fallible),
  simpleFunction(['reverse'], 'The characters, last first.', TO_TEXT, reverse),
  simpleFunction(['ascii'], 'The Unicode code of the first character; 0 for empty text.', TO_INTEGER, (text: string) =>
    BigInt(text.codePointAt(0) ?? 0),
  ),
  simpleFunction(['unicode', 'ord'], 'As ascii, but -1 for empty text.', TO_INTEGER, (text: string) =>
    BigInt(text.codePointAt(0) ?? -1),
  ),
  simpleFunction(
    ['translate'],
    'Replaces each character of the second text by the one at its position in the third, or by nothing.',
    [{ args: ['TEXT', 'TEXT', 'TEXT'], returns: TEXT }],
    translate,
  ),
  simpleFunction(['initcap'], 'Each word with a capital, and the rest in lower case.', TO_TEXT, initcap),
  simpleFunction(['strip_accents'], 'The text without accents.', TO_TEXT, (text: string) =>
    text.normalize('NFD').replace(/\p{M}/gu, '').normalize(),
  ),
  simpleFunction(['nfc_normalize'], 'The text in Unicode normal form C.', TO_TEXT, (text: string) => text.normalize()),
  simpleFunction(
    ['substring_index'],
    'The text before the nth separator, or after the nth from the end if n is negative.',
    [{ args: ['TEXT', 'TEXT', 'INTEGER'], returns: TEXT }],
    substringIndex,
  ),
  simpleFunction(
    ['levenshtein', 'editdist3'],
    'The fewest characters to insert, delete or change to turn one text into the other.',
    DISTANCE,
    (a: string, b: string) => BigInt(editDistance([...a], [...b])),
  ),
];
