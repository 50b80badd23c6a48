// What the JSON object types do to trees, and how they read scalars. A reader gives undefined for what it cannot convert.
import { civilDate, DAY_NANOS, daysOfCivil, floorDivide, MINUTE_NANOS, SECOND_NANOS } from '../../core/calendar.js';
import { BodkinError } from '../../core/errors.js';
import { formatValue } from '../../core/format.js';
import { type JsonNode, JsonNumber, jsonTooDeep } from '../../core/json.js';
import { LIMITS } from '../../core/limits.js';
import { DATE, timestampType } from '../../core/types.js';
import { ExactNumber } from '../number.js';

export type JsonTypeName = 'object' | 'array' | 'string' | 'number' | 'boolean' | 'null';
export type Reader<T> = (node: JsonNode) => T | undefined;

/** A string that remembers being a date or a timestamp. To the printer it is a JsonNumber: a leaf with a ready text. */
export class JsonMoment extends JsonNumber {
  constructor(
    readonly type: 'DATE' | 'TIMESTAMP',
    /** Since 1970. */
    readonly nanos: bigint,
  ) {
    super(`"${type === 'DATE' ? formatValue(nanos / DAY_NANOS, DATE) : formatValue(nanos, timestampType(9))}"`);
  }
}

export function typeOf(node: JsonNode): JsonTypeName {
  if (node === null) return 'null';
  if (typeof node !== 'object') return typeof node === 'string' ? 'string' : 'boolean';
  if (node instanceof JsonNumber) return node instanceof JsonMoment ? 'string' : 'number';
  return Array.isArray(node) ? 'array' : 'object';
}

export function checkSize(values: number): void {
  if (values <= LIMITS.jsonObjectValues) return;
  throw new BodkinError('LIMIT', `A JSON object or array can hold at most ${LIMITS.jsonObjectValues} values`);
}

export function copyOf(root: JsonNode): JsonNode {
  let values = 0;
  function copy(node: JsonNode, depth: number): JsonNode {
    checkSize(values++);
    if (!Array.isArray(node) && !(node instanceof Map)) return node;
    if (depth === LIMITS.jsonDepth) throw jsonTooDeep();
    if (Array.isArray(node)) return node.map((element) => copy(element, depth + 1));
    return new Map(Array.from(node, ([key, value]) => [key, copy(value, depth + 1)]));
  }
  return copy(root, 0);
}

/** The same text for all spellings of a number. */
export function numberKey(text: string): string {
  const [, sign, whole, fraction = '', exponent = '0'] = /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/i.exec(text) ?? [];
  const digits = (whole + fraction).replace(/^0+/, '');
  let length = digits.length;
  while (digits[length - 1] === '0') length--;
  return length === 0
    ? '0'
    : `${sign}.${digits.slice(0, length)}e${BigInt(exponent) + BigInt(digits.length - fraction.length)}`;
}

/** Text that is the same for two trees exactly when they are equal as JSON. */
export function equalityKey(node: JsonNode): string {
  if (node === null || typeof node !== 'object') return JSON.stringify(node);
  if (node instanceof JsonNumber) return node instanceof JsonMoment ? node.text : numberKey(node.text);
  if (Array.isArray(node)) return `[${node.map(equalityKey).join()}]`;
  const members = Array.from(node, ([key, value]) => `${JSON.stringify(key)}:${equalityKey(value)}`);
  return `{${members.sort().join()}}`;
}

export function readText(node: JsonNode): string | undefined {
  if (node instanceof JsonNumber) return node instanceof JsonMoment ? node.text.slice(1, -1) : node.text;
  return typeof node === 'object' ? undefined : String(node);
}

export function readBytes(node: JsonNode): Uint8Array | undefined {
  const text = readText(node);
  return text === undefined ? undefined : new TextEncoder().encode(text);
}

export function readNumber(node: JsonNode): ExactNumber | undefined {
  return typeof node === 'boolean' ? ExactNumber.of(BigInt(node)) : ExactNumber.parse(readText(node) ?? '');
}

export function readBoolean(node: JsonNode): boolean | undefined {
  const text = readText(node)?.toLowerCase();
  if (text !== undefined && typeOf(node) === 'number') return numberKey(text) !== '0';
  return text === 'true' || text === 'false' ? text === 'true' : undefined;
}

const ISO_8601 =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,9}))?)?(?:Z|([+-])(\d\d)(?::?(\d\d))?)?)?$/;

/** Nanoseconds since 1970. */
export function readTimestamp(node: JsonNode): bigint | undefined {
  if (node instanceof JsonMoment) return node.nanos;
  const match = typeof node === 'string' && ISO_8601.exec(node);
  if (!match) return undefined;
  const [year, month, day, hour, minute, second, , , zoneHours, zoneMinutes] = match
    .slice(1)
    .map((part) => Number(part ?? 0));
  const days = daysOfCivil(year, month, day);
  const minutes = hour * 60 + minute - (match[8] === '-' ? -1 : 1) * (zoneHours * 60 + zoneMinutes);
  const fraction = BigInt((match[7] ?? '').padEnd(9, '0'));
  const nanos = days * DAY_NANOS + BigInt(minutes) * MINUTE_NANOS + BigInt(second) * SECOND_NANOS + fraction;
  const utcYear = civilDate(floorDivide(nanos, DAY_NANOS)).year;
  return civilDate(days).month === month && utcYear >= 1 && utcYear <= 9999 ? nanos : undefined;
}

/** Days since 1970. */
export function readDate(node: JsonNode): bigint | undefined {
  const nanos = readTimestamp(node);
  return nanos === undefined ? undefined : floorDivide(nanos, DAY_NANOS);
}
