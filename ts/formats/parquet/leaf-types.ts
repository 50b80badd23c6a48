// The SQL type of each primitive column, and how its decoded values become that type's.
import type { SchemaElement } from 'hyparquet';
import { BLOB, BOOLEAN, DATE, FLOAT, HUGEINT, INTEGER, INTERVAL, TEXT, TIME, timestampType } from '../../core/types.js';
import type { SqlType } from '../../core/types.js';
import type { Arena } from '../../kernels/arena.js';
import { VIEW_BYTES } from '../../kernels/layout/memory.js';
import { Lane } from '../../kernels/shape.js';
import { corrupt } from '../failures.js';
import {
  checkText,
  importFloats,
  importIntegers,
  outOfRange,
  storedDecimalType,
  type StoredInteger,
} from '../stored-values.js';

export interface LeafType {
  readonly type: SqlType;
  /**
   * Takes dense values as the decoders leave them (numbers as in the file, booleans as u32, byte arrays as views) and
   * gives them checked, in the type's lane; booleans stay u32. It may work in place on booleans and views.
   */
  readonly convert: (arena: Arena, data: number, count: number) => number;
}

const UNIT_DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9 } as const;
const UUID_CHARACTERS = 36;

function integers(type: SqlType, stored: StoredInteger): LeafType {
  return { type, convert: (arena, data, count) => importIntegers(arena, { data, validity: 0 }, count, stored, type) };
}

/** Integers that `prepare` first brings into little-endian form. */
function preparedIntegers(type: SqlType, width: number, prepare: LeafType['convert']): LeafType {
  const { convert } = integers(type, { width, signed: true });
  return { type, convert: (arena, data, count) => convert(arena, prepare(arena, data, count), count) };
}

function inPlace(type: SqlType, change?: (arena: Arena, data: number, count: number) => void): LeafType {
  return {
    type,
    convert(arena, data, count) {
      change?.(arena, data, count);
      return data;
    },
  };
}

function decimalOf({ logical_type: logical, converted_type, precision, scale }: SchemaElement): SqlType | undefined {
  if (logical?.type === 'DECIMAL') return storedDecimalType(logical.precision, logical.scale);
  return converted_type === 'DECIMAL' ? storedDecimalType(precision ?? 0, scale ?? 0) : undefined;
}

/** The digits after the second, if the element is of this kind. */
function digitsOf(kind: 'TIME' | 'TIMESTAMP', element: SchemaElement): 3 | 6 | 9 | undefined {
  const { logical_type: logical, converted_type: converted } = element;
  if (logical?.type === kind) return UNIT_DIGITS[logical.unit];
  return converted === `${kind}_MILLIS` ? 3 : converted === `${kind}_MICROS` ? 6 : undefined;
}

function integerLeaf(element: SchemaElement, width: number): LeafType {
  const { logical_type: logical, converted_type: converted } = element;
  const stored = { width, signed: true };
  const decimal = decimalOf(element);
  if (decimal) return integers(decimal, stored);
  if (logical?.type === 'DATE' || converted === 'DATE') return integers(DATE, stored);
  const timestamp = digitsOf('TIMESTAMP', element);
  if (timestamp) return integers(timestampType(timestamp), stored);
  const time = digitsOf('TIME', element);
  if (time) return integers(TIME, { ...stored, factor: 10n ** BigInt(9 - time) });
  const signed = logical?.type === 'INTEGER' ? Boolean(logical.isSigned) : !converted?.startsWith('UINT');
  return integers(width === 8 && !signed ? HUGEINT : INTEGER, { width, signed });
}

/** The annotations that need a fixed length. */
function fixedLeaf({ logical_type: logical, converted_type, type_length }: SchemaElement): LeafType | undefined {
  if (logical?.type === 'UUID' && type_length === 16) {
    return inPlace(TEXT, (arena, views, count) =>
      arena.heap.kernels.parquetUuids(views, arena.allocate(count * UUID_CHARACTERS), count),
    );
  }
  if (logical?.type === 'FLOAT16' && type_length === 2) {
    return { type: FLOAT, convert: (arena, views, count) => importFloats(arena, views + 4, count, 2, VIEW_BYTES) };
  }
  if (converted_type !== 'INTERVAL' || type_length !== 12) return undefined;
  return inPlace(INTERVAL, (arena, views, count) => arena.heap.kernels.parquetIntervals(views, count));
}

function bytesLeaf(element: SchemaElement, binaryAsText: boolean): LeafType {
  const decimal = decimalOf(element);
  if (decimal) {
    return preparedIntegers(decimal, 16, (arena, views, count) => {
      if (arena.heap.kernels.parquetDecimals(views, count) >= 0) throw outOfRange(decimal);
      return views;
    });
  }
  const annotation = element.logical_type?.type ?? element.converted_type;
  const isText = annotation ? ['STRING', 'UTF8', 'ENUM', 'JSON'].includes(annotation) : binaryAsText;
  return isText ? inPlace(TEXT, checkText) : inPlace(BLOB);
}

export function leafType(element: SchemaElement, binaryAsText: boolean): LeafType {
  switch (element.type) {
    case 'BOOLEAN':
      return inPlace(BOOLEAN);
    case 'INT32':
      return integerLeaf(element, 4);
    case 'INT64':
      return integerLeaf(element, 8);
    case 'INT96':
      // Microseconds, as Spark means them: nanoseconds would not reach the year 9999 that such files often hold.
      return preparedIntegers(timestampType(6), 8, (arena, data, count) => {
        const out = arena.values(Lane.I64, count);
        arena.heap.kernels.parquetInt96(data, out, count);
        return out;
      });
    case 'FLOAT':
      return { type: FLOAT, convert: (arena, data, count) => importFloats(arena, data, count, 4) };
    case 'DOUBLE':
      return { type: FLOAT, convert: (arena, data, count) => importFloats(arena, data, count, 8) };
    case 'BYTE_ARRAY':
      return bytesLeaf(element, binaryAsText);
    case 'FIXED_LEN_BYTE_ARRAY':
      return fixedLeaf(element) ?? bytesLeaf(element, binaryAsText);
    default:
      throw corrupt(`the column "${element.name}" has no known type`);
  }
}
