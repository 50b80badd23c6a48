// Between SQL values and those that a JavaScript function takes and gives. Whatever goes in comes back unchanged.
import { DAY_NANOS, floorDivide, unitNanos } from '../../core/calendar.js';
import { BodkinError } from '../../core/errors.js';
import { formatValue } from '../../core/format.js';
import { type JsonNode, JsonNumber, jsonTooDeep, parseJson, printJson } from '../../core/json.js';
import { LIMITS } from '../../core/limits.js';
import { nameKey } from '../../core/names.js';
import { HUGEINT, type SqlType, type StructType, TEXT, typeName, typeRange } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { constant } from '../../expression/expr.js';
import { propertyNames } from '../../formats/names.js';
import { readExact } from '../../functions/cast/literals.js';
import { convertExactly } from '../../functions/coercion.js';
import type { BindContext } from '../../plan/bind/context.js';
import { castTo } from '../../plan/bind/conversion.js';
import { numberKey } from '../json/nodes.js';

const MILLI_NANOS = 1_000_000n;

function plainInteger(value: bigint): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

/** The number, if it prints as the same value. */
function exactNumber(text: string): number | undefined {
  const number = Number(text);
  return Number.isFinite(number) && numberKey(String(number)) === numberKey(text) ? number : undefined;
}

function dateOf(nanos: bigint): Date {
  const millis = floorDivide(nanos, MILLI_NANOS);
  const date = new Date(Number(millis));
  return nanos === millis * MILLI_NANOS ? date : Object.assign(date, { nanos: Number(nanos - millis * MILLI_NANOS) });
}

function plainJson(node: JsonNode): unknown {
  if (Array.isArray(node)) return node.map(plainJson);
  if (node instanceof Map) return Object.fromEntries(Array.from(node, ([key, value]) => [key, plainJson(value)]));
  if (!(node instanceof JsonNumber)) return node;
  const { text } = node;
  if (/^-?\d{1,100}$/.test(text) && text !== '-0') return plainInteger(BigInt(text));
  return exactNumber(text) ?? Object.assign(Object(Number(text)) as object, { text });
}

export function toJavaScript(value: Value, type: SqlType): unknown {
  if (value === null) return null;
  switch (type.id) {
    case 'INTEGER':
      return plainInteger(value as bigint);
    case 'DECIMAL': {
      const text = formatValue(value, type);
      return (type.precision <= 15 ? Number(text) : exactNumber(text)) ?? text;
    }
    case 'DATE':
      return dateOf((value as bigint) * DAY_NANOS);
    case 'TIMESTAMP':
      return dateOf((value as bigint) * unitNanos(type.precision));
    case 'TIME':
    case 'INTERVAL':
      return formatValue(value, type);
    case 'JSON':
      return plainJson(parseJson(value as string));
    case 'LIST':
      return (value as Value[]).map((element) => toJavaScript(element, type.element));
    case 'STRUCT': {
      const fields = type.fields.map((field, at) => toJavaScript((value as Value[])[at], field.type));
      return Object.fromEntries(propertyNames(type.fields).map((name, at) => [name, fields[at]]));
    }
    default:
      return value;
  }
}

/** Numbers and bigints do not mix, so if one INTEGER argument is a bigint, all become one. */
export function alignIntegers(args: unknown[], types: readonly SqlType[]): unknown[] {
  if (!args.some((arg) => typeof arg === 'bigint')) return args;
  return args.map((arg, at) => (typeof arg === 'number' && types[at].id === 'INTEGER' ? BigInt(arg) : arg));
}

function isPlainObject(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

function show(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 60));
  if (typeof value !== 'object' && typeof value !== 'function') return String(value);
  return `a value of type ${Object.prototype.toString.call(value).slice('[object '.length, -1)}`;
}

/** Converts what one function returns. */
export class Results {
  constructor(
    private readonly context: BindContext,
    private readonly name: string,
  ) {}

  convert(value: unknown, type: SqlType): Value {
    if (value === null || value === undefined) return null;
    const converted = this.direct(value, type);
    if (converted !== undefined) return converted;
    if (typeof value === 'string') return this.cast(value, type);
    const isRounded = type.id === 'INTEGER' && Number.isInteger(value) && !Number.isSafeInteger(value);
    throw this.failure(value, `is not of type ${typeName(type)}${isRounded ? '; past 2^53, return a bigint' : ''}`);
  }

  private direct(value: unknown, type: SqlType): Value | undefined {
    const isNumber = typeof value === 'number' || typeof value === 'bigint';
    switch (type.id) {
      case 'BOOLEAN':
        return typeof value === 'boolean' ? value : value === 0 || value === 1 ? value === 1 : undefined;
      case 'FLOAT':
        return isNumber || typeof value === 'boolean' ? Number(value) : undefined;
      case 'INTEGER':
        if (typeof value !== 'bigint' && typeof value !== 'boolean' && !Number.isSafeInteger(value)) return undefined;
        return this.inRange(convertExactly(BigInt(value as number), HUGEINT, type) as bigint | undefined, type, value);
      case 'DECIMAL':
        return isNumber ? this.inRange(readExact(String(value), type.scale), type, value) : undefined;
      case 'TEXT':
        if (typeof value !== 'string' && typeof value !== 'boolean' && !isNumber) return undefined;
        return type.maxLength === undefined ? String(value) : this.cast(String(value), type);
      case 'BLOB':
        return value instanceof Uint8Array ? value : value instanceof ArrayBuffer ? new Uint8Array(value) : undefined;
      case 'DATE':
      case 'TIMESTAMP':
        return this.moment(value, type, type.id === 'TIMESTAMP' ? unitNanos(type.precision) : DAY_NANOS);
      case 'JSON':
        return printJson(this.json(value, 0));
      case 'LIST':
        if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return undefined;
        return Array.from(value as unknown[], (element) => this.convert(element, type.element));
      case 'STRUCT':
        return isPlainObject(value) ? this.struct(value, type) : undefined;
      default:
        return undefined;
    }
  }

  private moment(value: unknown, type: SqlType, unit: bigint): Value | undefined {
    if (!(value instanceof Date) || Number.isNaN(value.getTime())) return undefined;
    const extra = 'nanos' in value && Number.isInteger(value.nanos) ? BigInt(value.nanos as number) : 0n;
    return this.inRange(floorDivide(BigInt(value.getTime()) * MILLI_NANOS + extra, unit), type, value.toISOString());
  }

  private struct(object: Record<string, unknown>, { fields }: StructType): Value {
    const members = new Map(Object.entries(object).map(([key, value]) => [nameKey(key), value]));
    const names = propertyNames(fields).map(nameKey);
    const surplus = [...members.keys()].find((key) => !names.includes(key));
    if (surplus !== undefined) throw this.failure(object, `has the property "${surplus}" that the struct lacks`);
    return fields.map(({ type }, at) => this.convert(members.get(names[at]), type));
  }

  private json(value: unknown, depth: number): JsonNode {
    if (depth > LIMITS.jsonDepth) throw jsonTooDeep();
    if (value === null || value === undefined) return null;
    if (typeof value === 'string' || typeof value === 'boolean') return value;
    if (typeof value === 'bigint' || Number.isFinite(value)) return new JsonNumber(String(value));
    if (value instanceof Number)
      return 'text' in value ? parseJson(String(value.text)) : this.json(Number(value), depth);
    if (value instanceof Date) return value.toJSON();
    if (Array.isArray(value)) return Array.from(value, (element) => this.json(element, depth + 1));
    if (!isPlainObject(value)) throw this.failure(value, 'has no form in JSON');
    const members = Object.entries(value).filter(([, member]) => member !== undefined);
    return new Map(members.map(([key, member]) => [key, this.json(member, depth + 1)]));
  }

  private inRange(units: bigint | undefined, type: SqlType, value: unknown): bigint {
    const range = typeRange(type);
    if (units !== undefined && range && units >= range.min && units <= range.max) return units;
    throw this.failure(value, `is out of range for ${typeName(type)}`, 'OVERFLOW');
  }

  private cast(text: string, type: SqlType): Value {
    try {
      return this.context.evaluate(castTo(this.context, constant(text, TEXT), type));
    } catch (error) {
      if (!(error instanceof BodkinError) || error.code === 'OUT_OF_MEMORY') throw error;
      throw this.failure(text, `is not of type ${typeName(type)}`);
    }
  }

  private failure(value: unknown, reason: string, code: 'CONVERSION' | 'OVERFLOW' = 'CONVERSION'): BodkinError {
    return new BodkinError(code, `The function "${this.name}" returned ${show(value)}, which ${reason}`);
  }
}

export function thrownBy(name: string, message: string, cause?: unknown): BodkinError {
  return new BodkinError('FUNCTION', `The function "${name}" failed: ${message}`, { cause });
}
