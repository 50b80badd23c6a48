// The JSON object types, for PL and for TypeScript alike. An element is a handle on a node of a tree.
import { floorDivide } from '../../core/calendar.js';
import { BodkinError } from '../../core/errors.js';
import { type JsonNode, JsonNumber, type JsonObject, parseJson, printJson } from '../../core/json.js';
import { decodeJsonBytes } from '../../core/json-values.js';
import { checkSize, copyOf, equalityKey, JsonMoment, type Reader, typeOf } from './nodes.js';
import { readBoolean, readBytes, readDate, readNumber, readText, readTimestamp } from './nodes.js';

/** What can be put into a container. A string is never parsed, bytes are UTF-8 text, and a Date is a timestamp. */
export type JsonValue = JSON_ELEMENT_T | string | number | bigint | boolean | Date | Uint8Array | null;

/** JSON text, or its bytes in UTF-8, UTF-16 or UTF-32. */
export type JsonText = string | Uint8Array;

/** For each level of `on_Error`, the failures that are errors. */
const REPORTED: Readonly<Record<number, readonly Failure[]>> = {
  0: [],
  1: ['missing', 'mismatch', 'invalid'],
  2: ['missing'],
  3: ['mismatch'],
  4: ['invalid'],
  7: ['mismatch', 'invalid'],
};

type Failure = 'missing' | 'mismatch' | 'invalid';

function parse(text: JsonText): JsonNode {
  if (typeof text === 'string') return parseJson(text);
  if (text instanceof Uint8Array) return parseJson(decodeJsonBytes(text));
  throw new BodkinError('TYPE', `JSON is parsed from text or bytes, not from ${String(text)}`);
}

function nodeFor(value: JsonValue): JsonNode {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
  if (value instanceof JSON_ELEMENT_T) return copyOf(value.node);
  if (value instanceof Uint8Array) return decodeUtf8(value);
  if (typeof value === 'bigint' || Number.isFinite(value)) return new JsonNumber(String(value));
  if (value instanceof Date && value.getUTCFullYear() >= 1 && value.getUTCFullYear() <= 9999) {
    return new JsonMoment('TIMESTAMP', BigInt(value.getTime()) * 1_000_000n);
  }
  throw new BodkinError('CONVERSION', `Cannot convert ${String(value)} to JSON`);
}

function decodeUtf8(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new BodkinError('CONVERSION', 'Bytes that go into JSON must be UTF-8 text', { cause });
  }
}

function plainNumber(node: JsonNode): number | bigint | undefined {
  const exact = readNumber(node);
  const number = exact && Number(String(exact));
  return exact?.scale === 0 && !Number.isSafeInteger(number) ? exact.units : number;
}

function plainDate(node: JsonNode): Date | undefined {
  const days = readDate(node);
  return days === undefined ? undefined : new Date(Number(days) * 86_400_000);
}

function plainTimestamp(node: JsonNode): Date | undefined {
  const nanos = readTimestamp(node);
  return nanos === undefined ? undefined : new Date(Number(floorDivide(nanos, 1_000_000n)));
}

/** @internal A handle of the class that suits the node. */
export function elementOf(node: JsonNode, errorLevel = 0): JSON_ELEMENT_T {
  const element = Array.isArray(node) ? new JSON_ARRAY_T() : node instanceof Map ? new JSON_OBJECT_T() : new Scalar();
  return Object.assign(element, { node, errorLevel });
}

/** Any JSON value. */
export abstract class JSON_ELEMENT_T {
  /** @internal */
  node: JsonNode = null;
  /** @internal */
  errorLevel = 0;

  static parse(text: JsonText): JSON_ELEMENT_T {
    return elementOf(parse(text));
  }

  /** Which failures are errors rather than null: 0 none, 1 all, 2 a missing value, 3 a wrong type, 4 a bad position, 7 both of those. */
  on_Error(level: number): void {
    if (!Object.hasOwn(REPORTED, level)) {
      throw new BodkinError('TYPE', `on_Error takes one of ${Object.keys(REPORTED).join(', ')}, not ${level}`);
    }
    this.errorLevel = level;
  }

  clone(): this {
    return elementOf(copyOf(this.node), this.errorLevel) as this;
  }

  /** The keys of an object, the elements of an array, or 1. */
  get_Size(): number {
    return this.node instanceof Map ? this.node.size : Array.isArray(this.node) ? this.node.length : 1;
  }

  is_Object(): boolean {
    return typeOf(this.node) === 'object';
  }

  is_Array(): boolean {
    return typeOf(this.node) === 'array';
  }

  is_Scalar(): boolean {
    return !this.is_Object() && !this.is_Array();
  }

  is_String(): boolean {
    return typeOf(this.node) === 'string';
  }

  is_Number(): boolean {
    return typeOf(this.node) === 'number';
  }

  is_Boolean(): boolean {
    return typeOf(this.node) === 'boolean';
  }

  is_True(): boolean {
    return this.node === true;
  }

  is_False(): boolean {
    return this.node === false;
  }

  is_Null(): boolean {
    return this.node === null;
  }

  is_Date(): boolean {
    return this.node instanceof JsonMoment && this.node.type === 'DATE';
  }

  is_Timestamp(): boolean {
    return this.node instanceof JsonMoment && this.node.type === 'TIMESTAMP';
  }

  /** Compact JSON text, in which a string keeps its quotes. */
  to_String(): string {
    return printJson(this.node);
  }

  toString(): string {
    return this.to_String();
  }

  to_Clob(): string {
    return this.to_String();
  }

  to_Blob(): Uint8Array {
    return new TextEncoder().encode(this.to_String());
  }

  /** A bigint for a whole number past 2^53. */
  to_Number(): number | bigint | null {
    return this.convert(this.node, 'a number', plainNumber);
  }

  to_Boolean(): boolean | null {
    return this.convert(this.node, 'a boolean', readBoolean);
  }

  to_Date(): Date | null {
    return this.convert(this.node, 'a date', plainDate);
  }

  to_Timestamp(): Date | null {
    return this.convert(this.node, 'a timestamp', plainTimestamp);
  }

  /** @internal */
  convert<T>(node: JsonNode | undefined, wanted: string, read: Reader<T>): T | null {
    if (node === undefined || node === null) return null;
    return read(node) ?? this.fail('mismatch', `The JSON ${typeOf(node)} cannot be read as ${wanted}`);
  }

  /** @internal */
  fail(failure: Failure, message: string): null {
    if (!REPORTED[this.errorLevel].includes(failure)) return null;
    throw new BodkinError(failure === 'missing' ? 'NAME' : 'CONVERSION', message);
  }
}

class Scalar extends JSON_ELEMENT_T {}

/** The getters that objects have by key, and arrays by position. */
export abstract class JsonContainer<Key> extends JSON_ELEMENT_T {
  /** @internal Undefined if there is no such value, and that is no error. */
  abstract child(key: Key): JsonNode | undefined;

  /** An object or array is not copied: changes to it show in this container. */
  get(key: Key): JSON_ELEMENT_T | null {
    const node = this.child(key);
    return node === undefined ? null : elementOf(node, this.errorLevel);
  }

  get_Type(key: Key): 'object' | 'array' | 'string' | 'number' | 'boolean' | 'null' | null {
    const node = this.child(key);
    return node === undefined ? null : typeOf(node);
  }

  get_Object(key: Key): JSON_OBJECT_T | null {
    return this.container(key, 'object') as JSON_OBJECT_T | null;
  }

  get_Array(key: Key): JSON_ARRAY_T | null {
    return this.container(key, 'array') as JSON_ARRAY_T | null;
  }

  /** A string without its quotes, or the exact text of another scalar. */
  get_String(key: Key): string | null {
    return this.convert(this.child(key), 'a string', readText);
  }

  get_Clob(key: Key): string | null {
    return this.get_String(key);
  }

  get_Blob(key: Key): Uint8Array | null {
    return this.convert(this.child(key), 'a string', readBytes);
  }

  get_Number(key: Key): number | bigint | null {
    return this.convert(this.child(key), 'a number', plainNumber);
  }

  get_Boolean(key: Key): boolean | null {
    return this.convert(this.child(key), 'a boolean', readBoolean);
  }

  get_Date(key: Key): Date | null {
    return this.convert(this.child(key), 'a date', plainDate);
  }

  get_Timestamp(key: Key): Date | null {
    return this.convert(this.child(key), 'a timestamp', plainTimestamp);
  }

  private container(key: Key, type: 'object' | 'array'): JSON_ELEMENT_T | null {
    const read: Reader<JSON_ELEMENT_T> = (node) =>
      typeOf(node) === type ? elementOf(node, this.errorLevel) : undefined;
    return this.convert(this.child(key), `an ${type}`, read);
  }
}

function containerFrom(source: JsonText | JSON_ELEMENT_T, type: 'object' | 'array'): JsonNode {
  const node = source instanceof JSON_ELEMENT_T ? source.node : parse(source);
  if (typeOf(node) === type) return node;
  throw new BodkinError('CONVERSION', `Cannot convert a JSON ${typeOf(node)} to JSON_${type.toUpperCase()}_T`);
}

export class JSON_OBJECT_T extends JsonContainer<string> {
  /** @internal */
  declare node: JsonObject;

  /** An empty object, one that is parsed, or another handle on an element that is an object. */
  constructor(source?: JsonText | JSON_ELEMENT_T) {
    super();
    this.node = source === undefined ? new Map() : (containerFrom(source, 'object') as JsonObject);
  }

  static override parse(text: JsonText): JSON_OBJECT_T {
    return new JSON_OBJECT_T(JSON_ELEMENT_T.parse(text));
  }

  /** @internal */
  child(key: string): JsonNode | undefined {
    if (!this.has(key)) this.fail('missing', `The JSON object has no key "${key}"`);
    return this.node.get(String(key));
  }

  has(key: string): boolean {
    return this.node.has(String(key));
  }

  get_Keys(): string[] {
    return [...this.node.keys()];
  }

  /** Stores a copy. A key that exists keeps its place. */
  put(key: string, value: JsonValue): void {
    if (!this.has(key)) checkSize(this.node.size + 1);
    this.node.set(String(key), nodeFor(value));
  }

  put_Null(key: string): void {
    this.put(key, null);
  }

  remove(key: string): void {
    if (this.child(key) !== undefined) this.node.delete(String(key));
  }

  /** The member keeps its place. */
  rename_Key(from: string, to: string): void {
    if (this.child(from) === undefined || from === to) return;
    if (this.has(to)) throw new BodkinError('CONSTRAINT', `The JSON object already has the key "${to}"`);
    const members = [...this.node];
    this.node.clear();
    for (const [key, value] of members) this.node.set(key === String(from) ? String(to) : key, value);
  }
}

/** Positions start at 0. */
export class JSON_ARRAY_T extends JsonContainer<number> {
  /** @internal */
  declare node: JsonNode[];

  /** An empty array, one that is parsed, or another handle on an element that is an array. */
  constructor(source?: JsonText | JSON_ELEMENT_T) {
    super();
    this.node = source === undefined ? [] : (containerFrom(source, 'array') as JsonNode[]);
  }

  static override parse(text: JsonText): JSON_ARRAY_T {
    return new JSON_ARRAY_T(JSON_ELEMENT_T.parse(text));
  }

  /** @internal */
  child(position: number): JsonNode | undefined {
    if (!this.isPosition(position)) return undefined;
    if (position >= this.node.length) this.fail('missing', `The JSON array has no position ${position}`);
    return this.node[position];
  }

  /** Appends a copy. */
  append(value: JsonValue): void {
    checkSize(this.node.length + 1);
    this.node.push(nodeFor(value));
  }

  append_Null(): void {
    this.append(null);
  }

  /** Appends the elements of an array, or any other value as one. `excl_exis` leaves out those that are there already. */
  append_all(values: JsonValue, excl_exis = false): void {
    const node = nodeFor(values);
    const existing = excl_exis ? new Set(this.node.map(equalityKey)) : undefined;
    const added = (Array.isArray(node) ? node : [node]).filter((element) => !existing?.has(equalityKey(element)));
    checkSize(this.node.length + added.length);
    for (const element of added) this.node.push(element);
  }

  /** Inserts a copy, or with `overwrite` replaces the element. A gap before the position is filled with nulls. */
  put(position: number, value: JsonValue, overwrite = false): void {
    if (!this.isPosition(position)) return;
    checkSize(Math.max(position, this.node.length - Number(overwrite)) + 1);
    const node = nodeFor(value);
    while (this.node.length < position) this.node.push(null);
    this.node.splice(position, overwrite ? 1 : 0, node);
  }

  put_Null(position: number, overwrite = false): void {
    this.put(position, null, overwrite);
  }

  remove(position: number): void {
    if (this.child(position) !== undefined) this.node.splice(position, 1);
  }

  private isPosition(position: number): boolean {
    const valid = Number.isInteger(position) && position >= 0;
    if (!valid) this.fail('invalid', `${position} is not a position in a JSON array`);
    return valid;
  }
}
