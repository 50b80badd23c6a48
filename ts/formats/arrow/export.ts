// Builds apache-arrow objects from buffers alone: the library's builders use `new Function`, which a strict CSP forbids.
import type { Data, DataType, Field as ArrowField, RecordBatch, Schema, Table } from 'apache-arrow';
import type { Field, SqlType } from '../../core/types.js';
import type { Interval, Value } from '../../core/value.js';
import { Lane, laneWidth, shapeOf } from '../../kernels/shape.js';
import { checkStringBytes, type CopiedColumn, type CopiedRows } from '../copied-rows.js';
import { propertyNames } from '../names.js';
import { bigintReader, orNull, valueReader } from '../result/exact-values.js';
import { IpcWriter } from './ipc-writer.js';
import { arrowLibrary } from './library.js';

const encoder = new TextEncoder();

/** The metadata by which Arrow marks text as JSON. */
const JSON_EXTENSION = Object.entries({ 'ARROW:extension:name': 'arrow.json', 'ARROW:extension:metadata': '' });

/** Names are made unique, since apache-arrow merges fields that share one. */
function arrowFields(fields: readonly Field[]): ArrowField[] {
  const { Field } = arrowLibrary();
  return propertyNames(fields).map((name, at) => {
    const { type } = fields[at];
    return new Field(name, arrowType(type), true, type.id === 'JSON' ? new Map(JSON_EXTENSION) : undefined);
  });
}

/** It depends on the SQL type alone, never on the values. Text is plain Utf8, since old readers reject views. */
function arrowType(type: SqlType): DataType {
  const arrow = arrowLibrary();
  switch (type.id) {
    case 'NULL':
      return new arrow.Null();
    case 'BOOLEAN':
      return new arrow.Bool();
    case 'INTEGER':
      return type.huge ? new arrow.Decimal(0, 38) : new arrow.Int64();
    case 'DECIMAL':
      return new arrow.Decimal(type.scale, type.precision);
    case 'FLOAT':
      return new arrow.Float64();
    case 'TEXT':
    case 'JSON':
      return new arrow.Utf8();
    case 'BLOB':
      return new arrow.Binary();
    case 'DATE':
      return new arrow.DateDay();
    case 'TIME':
      return new arrow.TimeNanosecond();
    case 'TIMESTAMP':
      return new arrow.Timestamp(type.precision / 3);
    case 'INTERVAL':
      return new arrow.IntervalMonthDayNano();
    case 'LIST':
      return new arrow.List(new arrow.Field('item', arrowType(type.element), true));
    case 'STRUCT':
      return new arrow.Struct(arrowFields(type.fields));
  }
}

/** The lane whose layout is that of the Arrow type. */
function arrowLane(type: SqlType): Lane {
  return type.id === 'DECIMAL' ? Lane.I128 : shapeOf(type).lane;
}

function bitmap(count: number, isSet: (row: number) => boolean): Uint8Array<ArrayBuffer> {
  const bits = new Uint8Array(Math.ceil(count / 8));
  for (let row = 0; row < count; row++) if (isSet(row)) bits[row >>> 3] |= 1 << (row & 7);
  return bits;
}

/** Fixed-width values in another lane, in which they fit. */
export function inLane(column: CopiedColumn, lane: Lane, count: number): Uint8Array<ArrayBuffer> {
  if (column.lane === lane) return column.bytes;
  if (lane === Lane.Bit || column.lane === Lane.Bit) {
    const read = bigintReader(column);
    const values = Array.from({ length: count }, (_, row) => read(row));
    return fixedFromValues(values, lane);
  }
  const source = new Int32Array(column.bytes.buffer);
  const [from, to] = [laneWidth(column.lane) / 4, laneWidth(lane) / 4];
  const target = new Int32Array(count * to);
  for (let row = 0; row < count; row++) {
    const sign = source[(row + 1) * from - 1] >> 31;
    for (let word = 0; word < to; word++) target[row * to + word] = word < from ? source[row * from + word] : sign;
  }
  return new Uint8Array(target.buffer);
}

export function fixedFromValues(values: readonly Value[], lane: Lane): Uint8Array<ArrayBuffer> {
  if (lane === Lane.Bit) return bitmap(values.length, (row) => Boolean(values[row]));
  const width = laneWidth(lane);
  const view = new DataView(new ArrayBuffer(values.length * width));
  values.forEach((value, row) => {
    const at = row * width;
    if (value === null) return;
    if (lane === Lane.I32) view.setInt32(at, Number(value), true);
    else if (lane === Lane.F64) view.setFloat64(at, value as number, true);
    else if (lane === Lane.Interval) {
      view.setInt32(at, (value as Interval).months, true);
      view.setInt32(at + 4, (value as Interval).days, true);
      view.setBigInt64(at + 8, (value as Interval).nanos, true);
    } else {
      view.setBigInt64(at, value as bigint, true);
      if (lane === Lane.I128) view.setBigInt64(at + 8, (value as bigint) >> 64n, true);
    }
  });
  return new Uint8Array(view.buffer);
}

function offsetsOf(count: number, lengthOf: (row: number) => number): Int32Array<ArrayBuffer> {
  const offsets = new Int32Array(count + 1);
  let total = 0;
  for (let row = 0; row < count; row++) offsets[row + 1] = total += lengthOf(row);
  checkStringBytes(total);
  return offsets;
}

export function stringsFromValues(values: readonly Value[]): CopiedColumn {
  const strings = values.map((value) => (value instanceof Uint8Array ? value : encoder.encode(String(value ?? ''))));
  const offsets = offsetsOf(strings.length, (row) => strings[row].length);
  const bytes = new Uint8Array(offsets[strings.length]);
  strings.forEach((string, row) => bytes.set(string, offsets[row]));
  return { lane: Lane.View, bytes, offsets };
}

/** Strings laid out row by row, in place of codes. */
function withoutCodes(column: CopiedColumn): CopiedColumn {
  const { codes, offsets: entries, bytes: source } = column;
  if (!codes || !entries) return column;
  const offsets = offsetsOf(codes.length, (row) => entries[codes[row] + 1] - entries[codes[row]]);
  const bytes = new Uint8Array(offsets[codes.length]);
  for (let row = 0, to = 0; row < codes.length; row++) {
    const code = codes[row];
    for (let from = entries[code]; from < entries[code + 1]; from++) bytes[to++] = source[from];
  }
  return { lane: Lane.View, validity: column.validity, bytes, offsets };
}

function makeData<Type extends DataType>(
  type: Type,
  count: number,
  { offsets, bytes, validity }: Partial<CopiedColumn>,
  children?: Data[],
): Data<Type> {
  const { Data } = arrowLibrary();
  const values = bytes && new type.ArrayType(bytes.buffer);
  const buffers = [offsets, values, validity ?? new Uint8Array(), undefined] as const;
  return new Data<DataType>(type, 0, count, validity ? -1 : 0, buffers, children) as Data<Type>;
}

function dataFromValues(type: SqlType, target: DataType, values: readonly Value[]): Data {
  const count = values.length;
  if (type.id === 'NULL') return new (arrowLibrary().Data)(target, 0, count, count);
  const validity = values.includes(null) ? bitmap(count, (row) => values[row] !== null) : undefined;
  const nested = values as readonly (readonly Value[] | null)[];
  if (type.id === 'LIST') {
    const offsets = offsetsOf(count, (row) => nested[row]?.length ?? 0);
    const elements = nested.flatMap((list) => list ?? []);
    const child = dataFromValues(type.element, target.children[0].type, elements);
    return makeData(target, count, { offsets, validity }, [child]);
  }
  if (type.id === 'STRUCT') {
    const children = type.fields.map((field, at) => {
      const members = nested.map((struct) => struct && struct[at]);
      return dataFromValues(field.type, target.children[at].type, members);
    });
    return makeData(target, count, { validity }, children);
  }
  const lane = arrowLane(type);
  const buffers = lane === Lane.View ? stringsFromValues(values) : { bytes: fixedFromValues(values, lane) };
  return makeData(target, count, { ...buffers, validity });
}

function dataFromColumn(type: SqlType, target: DataType, column: CopiedColumn, count: number): Data {
  if (type.id === 'NULL' || type.id === 'LIST' || type.id === 'STRUCT') {
    const read = orNull(column, valueReader(type, column));
    const values = Array.from({ length: count }, (_, row) => read(row));
    return dataFromValues(type, target, values);
  }
  if (column.lane === Lane.View) return makeData(target, count, withoutCodes(column));
  return makeData(target, count, { validity: column.validity, bytes: inLane(column, arrowLane(type), count) });
}

function batchOf(schema: Schema, count: number, children: Data[]): RecordBatch {
  const { RecordBatch, Struct } = arrowLibrary();
  return new RecordBatch(schema, makeData(new Struct(schema.fields), count, {}, children));
}

function schemaOf(fields: readonly Field[]): Schema {
  return new (arrowLibrary().Schema)(arrowFields(fields));
}

export function toRecordBatch(fields: readonly Field[], piece: CopiedRows, schema = schemaOf(fields)): RecordBatch {
  const { count, columns } = piece;
  const children = fields.map(({ type }, at) => dataFromColumn(type, schema.fields[at].type, columns[at], count));
  return batchOf(schema, count, children);
}

/** A table without rows still has one batch, since some readers learn the columns only from a batch. */
export function toTable(fields: readonly Field[], pieces: readonly CopiedRows[]): Table {
  const schema = schemaOf(fields);
  const batches = pieces.filter((piece) => piece.count > 0).map((piece) => toRecordBatch(fields, piece, schema));
  if (batches.length === 0) {
    const children = fields.map(({ type }, at) => dataFromValues(type, schema.fields[at].type, []));
    batches.push(batchOf(schema, 0, children));
  }
  return new (arrowLibrary().Table)(schema, batches);
}

export function toIPC(fields: readonly Field[], pieces: readonly CopiedRows[]): Uint8Array {
  const { schema, batches } = toTable(fields, pieces);
  const writer = new IpcWriter(schema, true);
  for (const batch of batches) writer.write(batch);
  return writer.finish();
}
