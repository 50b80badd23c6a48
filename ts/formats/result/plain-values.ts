// Values as `rows()` and `arrays()` give them.
import { formatValue } from '../../core/format.js';
import type { SqlType, TimestampType } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { Lane } from '../../kernels/shape.js';
import type { CopiedColumn } from '../copied-rows.js';
import { propertyNames } from '../names.js';
import { orNull, type RowReader, valueReader } from './exact-values.js';

type Convert = (value: Value) => unknown;

const MILLIS_PER_DAY = 86_400_000;
const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
/** Powers of ten up to here are exact doubles, so dividing by one rounds correctly. */
const EXACT_POWERS = 22;

function timestampToDate(value: bigint, { precision }: TimestampType): Date {
  if (precision === 0) return new Date(Number(value) * 1000);
  const perMilli = precision === 9 ? 1_000_000n : precision === 6 ? 1000n : 1n;
  return new Date(Number((value < 0n ? value - perMilli + 1n : value) / perMilli));
}

function nestedConverter(type: SqlType, exact: boolean): Convert {
  const convert = converter(type, exact);
  return convert ? (value) => (value === null ? null : convert(value)) : (value) => value;
}

/** How a value that is not NULL becomes a plain one; undefined if it is one already. */
function converter(type: SqlType, exact: boolean): Convert | undefined {
  const asText: Convert = (value) => formatValue(value, type);
  switch (type.id) {
    case 'INTEGER':
      if (exact) return undefined;
      return (value) => ((value as bigint) > MAX_SAFE || (value as bigint) < -MAX_SAFE ? value : Number(value));
    case 'DECIMAL':
      return exact ? asText : (value) => Number(`${value as bigint}e-${type.scale}`);
    case 'DATE':
      return (value) => new Date(Number(value) * MILLIS_PER_DAY);
    case 'TIMESTAMP':
      return exact ? asText : (value) => timestampToDate(value as bigint, type);
    case 'TIME':
    case 'INTERVAL':
      return asText;
    case 'JSON':
      return exact ? undefined : (value) => JSON.parse(value as string) as unknown;
    case 'LIST': {
      const element = nestedConverter(type.element, exact);
      return (value) => (value as Value[]).map((item) => element(item));
    }
    case 'STRUCT': {
      const names = propertyNames(type.fields);
      const fields = type.fields.map((field) => nestedConverter(field.type, exact));
      return (value) => Object.fromEntries((value as Value[]).map((item, at) => [names[at], fields[at](item)]));
    }
    default:
      return undefined;
  }
}

/** Reads integers as doubles, without making a bigint. Those past 2^53 come out rounded, and so not safe. */
function numberReader({ lane, bytes }: CopiedColumn): RowReader<number> | undefined {
  if (lane !== Lane.I32 && lane !== Lane.I64) return undefined;
  const words = new Int32Array(bytes.buffer);
  if (lane === Lane.I32) return (row) => words[row];
  return (row) => {
    const low = words[2 * row];
    const high = words[2 * row + 1];
    return high === low >> 31 ? low : high * 2 ** 32 + (low >>> 0);
  };
}

/** As `converter`, from a safe integer. */
function numberConverter(type: SqlType): ((value: number) => unknown) | undefined {
  if (type.id === 'INTEGER') return (value) => value;
  if (type.id === 'DATE') return (value) => new Date(value * MILLIS_PER_DAY);
  if (type.id === 'DECIMAL' && type.scale <= EXACT_POWERS) {
    const unit = Number(`1e${type.scale}`);
    return (value) => value / unit;
  }
  if (type.id !== 'TIMESTAMP') return undefined;
  if (type.precision === 0) return (value) => new Date(value * 1000);
  const perMilli = 10 ** (type.precision - 3);
  return (value) => new Date((value - (((value % perMilli) + perMilli) % perMilli)) / perMilli);
}

export function plainReader(type: SqlType, column: CopiedColumn, exact: boolean): RowReader<unknown> {
  const read = valueReader(type, column);
  const convert = converter(type, exact);
  if (!convert) return orNull(column, read);
  const fromNumber = exact ? undefined : numberConverter(type);
  const readNumber = fromNumber && numberReader(column);
  if (!fromNumber || !readNumber) return orNull(column, (row) => convert(read(row)));
  return orNull(column, (row) => {
    const value = readNumber(row);
    return Number.isSafeInteger(value) ? fromNumber(value) : convert(read(row));
  });
}
