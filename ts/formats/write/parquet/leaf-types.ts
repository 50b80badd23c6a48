// How each SQL type is stored. The numbers are those of Parquet's Thrift definitions.
import { BodkinError, internalError } from '../../../core/errors.js';
import { formatValue } from '../../../core/format.js';
import { LIMITS } from '../../../core/limits.js';
import { INTERVAL, type SqlType } from '../../../core/types.js';
import type { Interval, Value } from '../../../core/value.js';
import { Lane } from '../../../kernels/shape.js';
import type { ThriftStruct } from './thrift.js';

export const Physical = { Boolean: 0, Int32: 1, Int64: 2, Double: 5, Bytes: 6, Fixed: 7 } as const;
export const Converted = {
  Utf8: 0,
  List: 3,
  Decimal: 5,
  Date: 6,
  Millis: 9,
  Micros: 10,
  Json: 19,
  Interval: 21,
} as const;

export interface LeafFormat {
  readonly physical: number;
  /** Bytes of a value while it is being gathered; 0 where they vary. */
  readonly width: number;
  /** The fields of its schema element that tell the logical type. */
  readonly annotation?: ThriftStruct;
  /** The lane whose bytes are those to store, after `prepare`. */
  readonly lane: Lane;
  readonly prepare?: (value: Value) => Value;
}

const MILLISECOND_NANOS = 1_000_000n;
const DECIMAL_BOUND = 10n ** BigInt(LIMITS.decimalDigits);

function wideDecimalBytes(value: Value): Uint8Array {
  const integer = value as bigint;
  if (integer >= DECIMAL_BOUND || -integer >= DECIMAL_BOUND) {
    throw new BodkinError('OVERFLOW', `Parquet holds ${LIMITS.decimalDigits} digits, and ${integer} has more`);
  }
  const view = new DataView(new ArrayBuffer(16));
  view.setBigInt64(0, integer >> 64n);
  view.setBigInt64(8, integer);
  return new Uint8Array(view.buffer);
}

function intervalBytes(value: Value): Uint8Array {
  const { months, days, nanos } = value as Interval;
  const parts = [months, days, Number(nanos / MILLISECOND_NANOS)];
  if (nanos % MILLISECOND_NANOS === 0n && parts.every((part) => part === part >>> 0)) {
    return new Uint8Array(Uint32Array.from(parts).buffer);
  }
  const problem = `Parquet cannot hold the interval '${formatValue(value, INTERVAL)}'`;
  throw new BodkinError('CONVERSION', `${problem}: it takes whole milliseconds, and no negative part. Cast it to TEXT`);
}

const INT32 = { physical: Physical.Int32, width: 4, lane: Lane.I32 };
const INT64 = { physical: Physical.Int64, width: 8, lane: Lane.I64 };
const BYTES = { physical: Physical.Bytes, width: 0, lane: Lane.View };

function decimalFormat(precision: number, scale: number): LeafFormat {
  const annotation = { 6: Converted.Decimal, 7: scale, 8: precision, 10: { 5: { 1: scale, 2: precision } } };
  if (precision <= 18) return { ...(precision <= 9 ? INT32 : INT64), annotation };
  return { physical: Physical.Fixed, width: 16, annotation, lane: Lane.View, prepare: wideDecimalBytes };
}

/** Neither times nor timestamps are marked as instants, so every reader shows the clock that Bodkin shows. */
function clockUnit(digits: number): ThriftStruct {
  return { 1: false, 2: { [digits / 3]: {} } };
}

function timestampFormat(precision: number): LeafFormat {
  const digits = Math.max(precision, 3);
  const converted = digits === 3 ? Converted.Millis : digits === 6 ? Converted.Micros : undefined;
  const prepare = precision === 0 ? (seconds: Value) => (seconds as bigint) * 1000n : undefined;
  return { ...INT64, annotation: { 6: converted, 10: { 8: clockUnit(digits) } }, prepare };
}

export function leafFormat(type: SqlType): LeafFormat {
  switch (type.id) {
    case 'NULL':
      return INT32;
    case 'BOOLEAN':
      return { ...INT32, physical: Physical.Boolean };
    case 'INTEGER':
      return type.huge ? decimalFormat(LIMITS.decimalDigits, 0) : INT64;
    case 'DECIMAL':
      return decimalFormat(type.precision, type.scale);
    case 'FLOAT':
      return { physical: Physical.Double, width: 8, lane: Lane.F64 };
    case 'TEXT':
      return { ...BYTES, annotation: { 6: Converted.Utf8, 10: { 1: {} } } };
    case 'JSON':
      return { ...BYTES, annotation: { 6: Converted.Json, 10: { 12: {} } } };
    case 'BLOB':
      return BYTES;
    case 'DATE':
      return { ...INT32, annotation: { 6: Converted.Date, 10: { 6: {} } } };
    case 'TIME':
      return { ...INT64, annotation: { 10: { 7: clockUnit(9) } } };
    case 'TIMESTAMP':
      return timestampFormat(type.precision);
    case 'INTERVAL':
      return {
        physical: Physical.Fixed,
        width: 12,
        annotation: { 6: Converted.Interval },
        lane: Lane.View,
        prepare: intervalBytes,
      };
    default:
      throw internalError(`a ${type.id} is no leaf`);
  }
}
