import { LIMITS } from '../core/limits.js';
import { nameKey } from '../core/names.js';
import {
  DATE,
  type DecimalType,
  decimalType,
  FLOAT,
  HUGEINT,
  INT64_RANGE,
  INTEGER,
  INTERVAL,
  listType,
  NULL_TYPE,
  sameType,
  type SqlType,
  type StructType,
  structType,
  TEXT,
  TIME,
  type TimestampType,
  timestampType,
  type TypeId,
  typeRange,
} from '../core/types.js';
import type { Value } from '../core/value.js';
import type { Argument } from './declaration.js';

/** The conversions that happen unasked, with their costs. Only the order of the sums matters. */
const COSTS: Partial<Record<TypeId, Partial<Record<TypeId, number>>>> = {
  BOOLEAN: { INTEGER: 20, DECIMAL: 25, FLOAT: 25 },
  INTEGER: { DECIMAL: 10, FLOAT: 10, BOOLEAN: 50 },
  DECIMAL: { FLOAT: 10 },
  DATE: { TIMESTAMP: 10 },
  TEXT: { JSON: 30 },
  BLOB: { JSON: 40 },
  JSON: { TEXT: 40, FLOAT: 45, INTEGER: 90, BOOLEAN: 90 },
};
const NULL_COST = 1;
const TEXT_COST = 30;
const UNLIKELY_TEXT_COST = 100;

/** Each converts to those after it. */
const NUMBER_ORDER: readonly TypeId[] = ['BOOLEAN', 'INTEGER', 'DECIMAL', 'FLOAT'];
const INTEGER_DIGITS = 19;

/** A number as SQL writes it: exact if it has no exponent and fits, else a FLOAT. */
export function readNumeral(text: string): Required<Argument> {
  if (!/e/i.test(text)) {
    const point = text.indexOf('.');
    if (point < 0) {
      const value = BigInt(text);
      if (fits(value, HUGEINT)) return { type: fits(value, INTEGER) ? INTEGER : HUGEINT, value };
    } else {
      const precision = text.length - (text[0] === '-' || text[0] === '+' ? 2 : 1);
      const type = decimalType(precision, text.length - point - 1);
      if (precision <= LIMITS.decimalDigits) return { type, value: BigInt(text.replace('.', '')) };
    }
  }
  return { type: FLOAT, value: Number(text) };
}

/** The unit for a timestamp in text: microseconds, which reach year 9999, unless it has more digits. */
export function timestampTypeOfText(text: string): TimestampType {
  return timestampType(/\.\d{7}/.test(text) ? 9 : 6);
}

/** What a text constant looks like. This only steers the choice of a type; the cast decides what is valid. */
function apparentType(value: string): SqlType {
  const text = value.trim();
  if (/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text)) return readNumeral(text).type;
  if (/^\d+-\d+-\d+$/.test(text)) return DATE;
  if (/^\d+-\d+-\d+[ T]/.test(text)) return timestampTypeOfText(text);
  if (/^\d+:\d/.test(text)) return TIME;
  return /^[+-]?[\d.]+ *[a-z]/i.test(text) ? INTERVAL : TEXT;
}

/** The cost of converting an argument unasked; undefined if that is not done. Of text, only constants convert, except to JSON. */
export function conversionCost(arg: Argument, to: TypeId): number | undefined {
  if (arg.type.id === to) return 0;
  if (arg.type.id === 'NULL') return NULL_COST;
  if (typeof arg.value !== 'string' || arg.type.id === 'JSON' || to === 'JSON') return COSTS[arg.type.id]?.[to];
  if (to === 'LIST' || to === 'STRUCT' || to === 'NULL') return undefined;
  return TEXT_COST + (conversionCost({ type: apparentType(arg.value) }, to) ?? UNLIKELY_TEXT_COST);
}

/** The type with this id that an argument is converted to. */
export function convertedType(arg: Argument, to: TypeId): SqlType {
  if (arg.type.id === to) return arg.type;
  switch (to) {
    case 'DECIMAL':
      return decimalFor(arg);
    case 'TIMESTAMP':
      return typeof arg.value === 'string' ? timestampTypeOfText(arg.value) : timestampType(6);
    case 'LIST':
      return listType(NULL_TYPE);
    case 'STRUCT':
      return arg.type;
    default:
      return { id: to };
  }
}

function decimalFor({ type, value }: Argument): DecimalType {
  if (type.id === 'DECIMAL') return type;
  if (typeof value === 'string') {
    const apparent = apparentType(value);
    if (apparent.id === 'INTEGER') return decimalFor({ type: apparent, value: BigInt(value) });
    return apparent.id === 'DECIMAL' ? apparent : decimalType(18, 3);
  }
  if (type.id !== 'INTEGER') return decimalType(1, 0);
  if (typeof value !== 'bigint') return decimalType(type.huge ? LIMITS.decimalDigits : INTEGER_DIGITS, 0);
  return decimalType(Math.min(String(value < 0n ? -value : value).length, LIMITS.decimalDigits), 0);
}

/** The type without the checks that only a cast to it makes. */
export function unconstrained(type: SqlType): SqlType {
  if (type.id === 'TEXT') return TEXT;
  return type.id === 'INTEGER' && !type.huge ? INTEGER : type;
}

/** The type that values of both types convert to unasked; undefined if there is none. */
export function commonType(a: SqlType, b: SqlType): SqlType | undefined {
  if (a.id === 'NULL') return b;
  if (b.id === 'NULL' || sameType(a, b)) return a;
  if (NUMBER_ORDER.includes(a.id) && NUMBER_ORDER.includes(b.id)) return commonNumber(a, b);
  if (isMoment(a) && isMoment(b)) {
    // Nanoseconds reach fewer years than every other unit, so they give way.
    const digits = (type: SqlType): number => (type.id === 'TIMESTAMP' ? Math.min(type.precision, 6) : 0);
    return timestampType(Math.max(digits(a), digits(b)) as TimestampType['precision']);
  }
  if (a.id === 'LIST' && b.id === 'LIST') {
    const element = commonType(a.element, b.element);
    return element && listType(element);
  }
  if (a.id === 'STRUCT' && b.id === 'STRUCT') return commonStruct(a, b);
  return a.id === b.id ? unconstrained(a) : undefined;
}

function isMoment(type: SqlType): boolean {
  return type.id === 'DATE' || type.id === 'TIMESTAMP';
}

function commonNumber(a: SqlType, b: SqlType): SqlType {
  if (a.id === 'FLOAT' || b.id === 'FLOAT') return FLOAT;
  if (a.id !== 'DECIMAL' && b.id !== 'DECIMAL') {
    return [a, b].some((type) => type.id === 'INTEGER' && type.huge) ? HUGEINT : INTEGER;
  }
  const [x, y] = [decimalFor({ type: a }), decimalFor({ type: b })];
  const scale = Math.max(x.scale, y.scale);
  const whole = Math.max(x.precision - x.scale, y.precision - y.scale);
  return decimalType(Math.min(whole + scale, LIMITS.decimalDigits), scale);
}

/** Fields pair up by name, and the result has those of both. The fields of a row value have none, and pair by position. */
function commonStruct(a: StructType, b: StructType): SqlType | undefined {
  const byPosition = [...a.fields, ...b.fields].some((field) => field.name === '');
  if (byPosition && a.fields.length !== b.fields.length) return undefined;
  const fields = [...a.fields];
  for (const [position, field] of b.fields.entries()) {
    const index = byPosition ? position : a.fields.findIndex(({ name }) => nameKey(name) === nameKey(field.name));
    const type = index < 0 ? field.type : commonType(fields[index].type, field.type);
    if (!type) return undefined;
    if (index < 0) fields.push(field);
    else fields[index] = { name: fields[index].name || field.name, type };
  }
  return fields.length < a.fields.length + b.fields.length ? structType(fields) : undefined;
}

/** As `commonType`, for any number of arguments. Constants adapt to the others where that loses nothing. */
export function commonArgumentType(args: readonly Argument[]): SqlType | undefined {
  let common: SqlType | undefined = NULL_TYPE;
  for (const arg of args) if (arg.value === undefined) common &&= commonType(common, arg.type);
  for (const arg of args) if (arg.value !== undefined && arg.type.id !== 'TEXT') common &&= withConstant(common, arg);
  for (const arg of args) if (arg.value !== undefined && arg.type.id === 'TEXT') common &&= withText(common, arg);
  return common && unconstrained(common);
}

function withConstant(common: SqlType, arg: Argument): SqlType | undefined {
  if (common.id === 'DECIMAL' && arg.type.id === 'INTEGER') return commonType(common, decimalFor(arg));
  if (common.id === 'TIMESTAMP' && convertExactly(arg.value ?? null, arg.type, common) !== undefined) {
    return isMoment(arg.type) ? common : commonType(common, arg.type);
  }
  if (common.id === 'LIST' && common.element.id !== 'NULL' && sameType(arg.type, listType(TEXT))) return common;
  return commonType(common, arg.type);
}

function withText(common: SqlType, { value }: Argument): SqlType {
  if (common.id === 'NULL' || common.id === 'TEXT') return TEXT;
  if (typeof value !== 'string' || common.id === 'BOOLEAN') return common;
  const apparent = apparentType(value);
  if (common.id === 'TIMESTAMP' && common.precision === 9) {
    const year = Number.parseInt(value, 10);
    if (!(year < 1678 || year > 2261)) return common;
  }
  return commonType(common, apparent) ?? common;
}

/** Whether values of the two types can be compared as they are held. */
export function sameRepresentation(a: SqlType, b: SqlType): boolean {
  if (a.id === 'DECIMAL' && b.id === 'DECIMAL') return a.scale === b.scale;
  return (a.id === b.id && (a.id === 'INTEGER' || a.id === 'TEXT')) || sameType(a, b);
}

function fits(value: bigint, type: SqlType): boolean {
  const { min, max } = typeRange(type) ?? INT64_RANGE;
  return value >= min && value <= max && !(type.id === 'INTEGER' && type.unsigned && value < 0n);
}

/** How many of the type's units make a whole number, or a day. */
function unitsOf(type: SqlType): bigint | undefined {
  if (type.id === 'INTEGER' || type.id === 'DATE') return 1n;
  if (type.id === 'DECIMAL') return 10n ** BigInt(type.scale);
  return type.id === 'TIMESTAMP' ? 86_400n * 10n ** BigInt(type.precision) : undefined;
}

/** The same number or moment as a value of another type; undefined if that type cannot hold it exactly. */
export function convertExactly(value: Value, from: SqlType, to: SqlType): Value | undefined {
  if (value === null) return null;
  if (typeof value === 'number' && to.id === 'INTEGER' && Number.isSafeInteger(value)) {
    return convertExactly(BigInt(value), INTEGER, to);
  }
  if (typeof value !== 'bigint' || isMoment(from) !== isMoment(to)) return undefined;
  if (from.id === 'INTEGER' && to.id === 'FLOAT')
    return Number.isSafeInteger(Number(value)) ? Number(value) : undefined;
  const [fromUnits, toUnits] = [unitsOf(from), unitsOf(to)];
  if (fromUnits === undefined || toUnits === undefined) return undefined;
  const scaled = value * toUnits;
  return scaled % fromUnits === 0n && fits(scaled / fromUnits, to) ? scaled / fromUnits : undefined;
}
