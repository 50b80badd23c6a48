// Between text, bytes and their spellings.
import { BodkinError } from '../../core/errors.js';
import { BLOB, INTEGER, TEXT } from '../../core/types.js';
import {
  RECODE_BASE64,
  RECODE_FROM_BASE64,
  RECODE_FROM_HEX,
  RECODE_FROM_URL,
  RECODE_HEX,
  RECODE_KEEP_UTF8,
  RECODE_URL,
} from '../../kernels/layout/text.js';
import { shapeOf } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { reshape } from '../../kernels/vectors.js';
import { multiply, typed } from '../arithmetic/integers.js';
import { printedNumbers } from '../cast/printed-numbers.js';
import type { ScalarCall, ScalarFunction, Signature } from '../declaration.js';
import { rowwise } from '../rowwise.js';
import { fallible, simpleFunction } from '../simple.js';
import { recodedVector, recodeFunction } from './recode.js';
import { builtVector, checkSize } from './results.js';
import { compileLength } from './slice.js';

type Bytes = string | Uint8Array;

const encoder = new TextEncoder();
const strictDecoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const latinDecoder = new TextDecoder('latin1');

function bytesOf(value: Bytes): Uint8Array {
  return typeof value === 'string' ? encoder.encode(value) : value;
}

/** Each byte in full, with `bits` to a digit. */
function toDigits(value: Bytes, bits: 1 | 4): string {
  const bytes = bytesOf(value);
  const perByte = 8 / bits;
  checkSize(bytes.length * perByte);
  const digits = new Uint8Array(bytes.length * perByte).map((_, at) => {
    const digit = (bytes[Math.floor(at / perByte)] >> (8 - bits * (1 + (at % perByte)))) & (2 ** bits - 1);
    return '0123456789abcdef'.charCodeAt(digit);
  });
  return latinDecoder.decode(digits);
}

function fromDigits(text: string, bits: 1 | 4): Uint8Array {
  const stray = (bits === 1 ? /[^01]/u : /[^\da-f]/iu).exec(text);
  if (stray)
    throw new BodkinError('CONVERSION', `'${stray[0]}' is not a ${bits === 1 ? 'binary' : 'hexadecimal'} digit`);
  const perByte = 8 / bits;
  const bytes = new Uint8Array(Math.ceil(text.length / perByte));
  const digits = text.padStart(bytes.length * perByte, '0');
  return bytes.map((_, at) => Number.parseInt(digits.slice(at * perByte, (at + 1) * perByte), 2 ** bits));
}

/** An integer in two's complement, or each byte in full. */
function compileDigits(call: ScalarCall, radix: 2 | 16): Vector {
  const [source] = call.args;
  if (source.shape.type.id === 'INTEGER') return printedNumbers(source, { radix, upperCase: true, unsigned: true });
  return radix === 16 ? recodedVector(call, RECODE_HEX) : rowwise(call, ([value]) => toDigits(value as Bytes, 1));
}

/** Runs one of the runtime's decoders, whose own errors say little. */
function decoding<Result>(problem: string, decode: () => Result): Result {
  try {
    return decode();
  } catch (cause) {
    throw new BodkinError('CONVERSION', problem, { cause });
  }
}

function fromBase64(text: string): Uint8Array {
  const binary = decoding(`'${text.slice(0, 100)}' is not base64`, () => atob(text));
  return new Uint8Array(binary.length).map((_, at) => binary.charCodeAt(at));
}

function urlDecode(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => decoding(`'${run}' is not UTF-8`, () => decodeURIComponent(run)));
}

function toBase(value: bigint, radix: bigint, size = 0n): string {
  if (value < 0n || radix < 2n || radix > 36n || size < 0n || size > 64n) {
    throw new BodkinError('FUNCTION', `to_base cannot write ${value} in base ${radix} with ${size} digits`);
  }
  return value.toString(Number(radix)).toUpperCase().padStart(Number(size), '0');
}

const TEXT_TO_TEXT: Signature = { args: ['TEXT'], returns: TEXT };
const BLOB_TO_TEXT: Signature = { args: ['BLOB'], returns: TEXT };
const TO_BLOB: readonly Signature[] = [{ args: ['TEXT'], returns: BLOB }];
const FROM_BYTES = [TEXT_TO_TEXT, BLOB_TO_TEXT];
const TO_DIGITS: readonly Signature[] = [...FROM_BYTES, { args: ['INTEGER'], returns: TEXT }];

export const ENCODE_FUNCTIONS: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    names: ['encode'],
    doc: 'The UTF-8 bytes of a text.',
    signatures: TO_BLOB,
    cheap: true,
    compile: ({ args: [text] }) => reshape(text, shapeOf(BLOB, text.shape)),
  },
  {
    kind: 'scalar',
    names: ['hex', 'to_hex'],
    doc: 'Bytes or an integer in hexadecimal.',
    signatures: TO_DIGITS,
    compile: (call) => compileDigits(call, 16),
  },
  {
    kind: 'scalar',
    names: ['bin', 'to_binary'],
    doc: 'Bytes or an integer in binary.',
    signatures: TO_DIGITS,
    compile: (call) => compileDigits(call, 2),
  },
  recodeFunction(['base64', 'to_base64'], 'Bytes in base64.', FROM_BYTES, RECODE_BASE64),
  {
    kind: 'scalar',
    names: ['md5'],
    doc: 'The MD5 digest, in hexadecimal.',
    signatures: FROM_BYTES,
    compile: (call) =>
      builtVector(call, call.args, (pool, data, count) => {
        call.frame.kernels.textMd5(call.args[0].data, pool, data, count);
        return -1;
      }),
  },
  recodeFunction(['url_encode'], 'Percent-encodes all but letters, digits and -_.~', [TEXT_TO_TEXT], RECODE_URL),
  {
    kind: 'scalar',
    names: ['bit_length'],
    doc: 'The number of bits.',
    signatures: FROM_BYTES.map(({ args }) => ({ args, returns: INTEGER })),
    compile: (call) => typed(multiply(compileLength(call, 'bytes'), 8n), INTEGER),
  },
  ...[
    recodeFunction(
      ['decode'],
      'The text that UTF-8 bytes stand for.',
      [BLOB_TO_TEXT],
      RECODE_KEEP_UTF8,
      (bytes: Uint8Array) =>
        decoding(`The BLOB that starts ${toDigits(bytes.subarray(0, 16), 4)} is not UTF-8`, () =>
          strictDecoder.decode(bytes),
        ),
    ),
    recodeFunction(
      ['unhex', 'from_hex'],
      'The bytes of hexadecimal digits.',
      TO_BLOB,
      RECODE_FROM_HEX,
      (text: string) => fromDigits(text, 4),
    ),
    simpleFunction(['unbin', 'from_binary'], 'The bytes of binary digits.', TO_BLOB, (text: string) =>
      fromDigits(text, 1),
    ),
    recodeFunction(['from_base64'], 'The bytes of base64 text.', TO_BLOB, RECODE_FROM_BASE64, fromBase64),
    recodeFunction(['url_decode'], 'Undoes percent-encoding.', [TEXT_TO_TEXT], RECODE_FROM_URL, urlDecode),
    simpleFunction(
      ['to_base'],
      'An integer from 0 up in a base from 2 to 36, with at least some digits (up to 64).',
      [
        { args: ['INTEGER', 'INTEGER'], returns: TEXT },
        { args: ['INTEGER', 'INTEGER', 'INTEGER'], returns: TEXT },
      ],
      toBase,
    ),
  ].map(fallible),
];
