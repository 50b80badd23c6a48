// Between SQL values and JSON trees.
import { BodkinError } from './errors.js';
import { formatValue } from './format.js';
import { type JsonNode, JsonNumber, jsonTooDeep, parseJson, printJson } from './json.js';
import { LIMITS } from './limits.js';
import type { SqlType } from './types.js';
import type { Value } from './value.js';

/** Lists become arrays and structs objects. What JSON has no form for, such as a date or infinity, becomes a string. */
export function toJsonNode(value: Value, type: SqlType): JsonNode {
  if (value === null || typeof value === 'boolean') return value;
  switch (type.id) {
    case 'JSON':
      return parseJson(value as string);
    case 'LIST':
      return (value as Value[]).map((element) => toJsonNode(element, type.element));
    case 'STRUCT': {
      const nodes = type.fields.map((field, index) => toJsonNode((value as Value[])[index], field.type));
      const isRow = type.fields.some(({ name }) => name === '');
      return isRow ? nodes : new Map(type.fields.map(({ name }, index) => [name, nodes[index]]));
    }
    default: {
      const isNumber = type.id === 'INTEGER' || type.id === 'DECIMAL' || Number.isFinite(value);
      return isNumber ? new JsonNumber(formatValue(value, type)) : formatValue(value, type);
    }
  }
}

function nodeOfPlain(given: unknown, depth: number): JsonNode {
  const value = (given as { toJSON?: () => unknown } | null | undefined)?.toJSON?.() ?? given;
  if (value === null || value === undefined) return null;
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'bigint' || Number.isFinite(value)) return new JsonNumber(String(value));
  const tag = Object.prototype.toString.call(value);
  if (tag !== '[object Array]' && tag !== '[object Object]') {
    throw new BodkinError(
      'TYPE',
      `JSON has no form for ${typeof value === 'number' ? value : `a ${tag.slice(8, -1)}`}`,
    );
  }
  if (depth === LIMITS.jsonDepth) throw jsonTooDeep();
  if (Array.isArray(value)) return Array.from(value, (element) => nodeOfPlain(element, depth + 1));
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return new Map(members.map(([key, member]) => [key, nodeOfPlain(member, depth + 1)]));
}

/** As JSON.stringify, but a bigint is a number, and what JSON has no form for is an error. */
export function jsonOfPlain(value: unknown): string {
  return printJson(nodeOfPlain(value, 0));
}

/**
 * The JavaScript value that each list or struct parameter was made from. As JSON it must not gain the NULL fields and
 * the floats that giving it one SQL type has added.
 */
export const PLAIN_SOURCES = new WeakMap<readonly Value[], unknown>();

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = '';
  for (let at = 0; at < bytes.length; at += 4) {
    const code = view.getUint32(at, littleEndian);
    if (code >>> 11 === 0xd800 >>> 11) throw new RangeError('a surrogate is not a character');
    if (at > 0 || code !== 0xfeff) text += String.fromCodePoint(code);
  }
  return text;
}

/** A document starts with a byte order mark or with ASCII, so its first bytes tell the encoding. */
function encodingOf([a, b, c, d]: Uint8Array): string {
  if (a === 0 && b === 0) return 'UTF-32BE';
  if (a === 0 || (a === 0xfe && b === 0xff)) return 'UTF-16BE';
  if (b === 0 || (a === 0xff && b === 0xfe)) return c === 0 && d === 0 ? 'UTF-32LE' : 'UTF-16LE';
  return 'UTF-8';
}

/** The text of a document in UTF-8, UTF-16 or UTF-32, without its byte order mark. */
export function decodeJsonBytes(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  try {
    if (encoding.startsWith('UTF-32')) return decodeUtf32(bytes, encoding.endsWith('LE'));
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new BodkinError('CONVERSION', `Invalid JSON: the bytes are not well-formed ${encoding}`, { cause });
  }
}
