// Between text, bytes and their spellings.
import { BodkinError } from '../../core/errors.js';
import { BLOB, INTEGER, TEXT } from '../../core/types.js';
import { shapeOf } from '../../kernels/shape.js';
import { reshape } from '../../kernels/vectors.js';
import type { ScalarFunction, Signature } from '../declaration.js';
import { fallible, simpleFunction } from '../simple.js';
import { md5 } from './md5.js';
import { checkSize } from './results.js';

type Bytes = string | Uint8Array;

const encoder = new TextEncoder();
const strictDecoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const latinDecoder = new TextDecoder('latin1');

function bytesOf(value: Bytes): Uint8Array {
  return typeof value === 'string' ? encoder.encode(value) : value;
}

/** An integer in two's complement, or each byte in full, with `bits` to a digit. */
export function toDigits(value: Bytes | bigint, bits: 1 | 4): string {
  if (typeof value === 'bigint') return BigInt.asUintN(64, value).toString(2 ** bits);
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

function toBase64(value: Bytes): string {
  const bytes = bytesOf(value);
  const step = 3 * 1024;
  let text = '';
  for (let at = 0; at < bytes.length; at += step) text += btoa(String.fromCharCode(...bytes.subarray(at, at + step)));
  return text;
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

function urlEncode(text: string): string {
  return encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${toDigits(mark, 4).toUpperCase()}`);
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
  simpleFunction(['hex', 'to_hex'], 'Bytes or an integer in hexadecimal.', TO_DIGITS, (value: Bytes | bigint) =>
    toDigits(value, 4).toUpperCase(),
  ),
  simpleFunction(['bin', 'to_binary'], 'Bytes or an integer in binary.', TO_DIGITS, (value: Bytes | bigint) =>
    toDigits(value, 1),
  ),
  simpleFunction(['base64', 'to_base64'], 'Bytes in base64.', FROM_BYTES, toBase64),
  simpleFunction(['md5'], 'The MD5 digest, in hexadecimal.', FROM_BYTES, (value: Bytes) =>
    toDigits(md5(bytesOf(value)), 4),
  ),
  simpleFunction(['url_encode'], 'Percent-encodes all but letters, digits and -_.~', [TEXT_TO_TEXT], urlEncode),
  simpleFunction(
    ['bit_length'],
    'The number of bits.',
    FROM_BYTES.map(({ args }) => ({ args, returns: INTEGER })),
    (value: Bytes) => BigInt(8 * bytesOf(value).length),
  ),
  ...[
    simpleFunction(['decode'], 'The text that UTF-8 bytes stand for.', [BLOB_TO_TEXT], (bytes: Uint8Array) =>
      decoding(`The BLOB that starts ${toDigits(bytes.subarray(0, 16), 4)} is not UTF-8`, () =>
        strictDecoder.decode(bytes),
      ),
    ),
    simpleFunction(['unhex', 'from_hex'], 'The bytes of hexadecimal digits.', TO_BLOB, (text: string) =>
      fromDigits(text, 4),
    ),
    simpleFunction(['unbin', 'from_binary'], 'The bytes of binary digits.', TO_BLOB, (text: string) =>
      fromDigits(text, 1),
    ),
    simpleFunction(['from_base64'], 'The bytes of base64 text.', TO_BLOB, fromBase64),
    simpleFunction(['url_decode'], 'Undoes percent-encoding.', [TEXT_TO_TEXT], urlDecode),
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
