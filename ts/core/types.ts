/** Logical types: what a value means to the user. How it is held is a Lane, chosen per query from its range. */
export type SqlType =
  | { readonly id: 'NULL' | 'BOOLEAN' | 'FLOAT' | 'BLOB' | 'JSON' | 'DATE' | 'TIME' | 'INTERVAL' }
  | IntegerType
  | DecimalType
  | TextType
  | TimestampType
  | ListType
  | StructType;

export type TypeId = SqlType['id'];

export interface IntegerType {
  readonly id: 'INTEGER';
  /** 128 bits in place of 64: the type of an exact SUM. */
  readonly huge?: boolean;
  /** A cast to this type refuses negatives. */
  readonly unsigned?: boolean;
}

export interface DecimalType {
  readonly id: 'DECIMAL';
  readonly precision: number;
  readonly scale: number;
}

export interface TextType {
  readonly id: 'TEXT';
  /** A cast to this type refuses more characters. */
  readonly maxLength?: number;
}

export interface TimestampType {
  readonly id: 'TIMESTAMP';
  /** Digits after the second. A value counts these units since 1970, in UTC. */
  readonly precision: 0 | 3 | 6 | 9;
}

export interface ListType {
  readonly id: 'LIST';
  readonly element: SqlType;
}

export interface StructType {
  readonly id: 'STRUCT';
  readonly fields: readonly Field[];
}

export interface Field {
  readonly name: string;
  readonly type: SqlType;
}

/** The type of a bare NULL, which converts to any other. */
export const NULL_TYPE: SqlType = { id: 'NULL' };
export const BOOLEAN: SqlType = { id: 'BOOLEAN' };
export const INTEGER: IntegerType = { id: 'INTEGER' };
export const HUGEINT: IntegerType = { id: 'INTEGER', huge: true };
export const FLOAT: SqlType = { id: 'FLOAT' };
export const TEXT: TextType = { id: 'TEXT' };
export const BLOB: SqlType = { id: 'BLOB' };
export const JSON_TYPE: SqlType = { id: 'JSON' };
export const DATE: SqlType = { id: 'DATE' };
export const TIME: SqlType = { id: 'TIME' };
export const INTERVAL: SqlType = { id: 'INTERVAL' };

export function decimalType(precision: number, scale: number): DecimalType {
  return { id: 'DECIMAL', precision, scale };
}

export function timestampType(precision: TimestampType['precision']): TimestampType {
  return { id: 'TIMESTAMP', precision };
}

export function listType(element: SqlType): ListType {
  return { id: 'LIST', element };
}

export function structType(fields: readonly Field[]): StructType {
  return { id: 'STRUCT', fields };
}

/** The type as Bodkin's SQL spells it. `inner` spells the types inside a list or a struct. */
export function typeName(type: SqlType, inner: (type: SqlType) => string = typeName): string {
  switch (type.id) {
    case 'INTEGER':
      return type.huge ? 'HUGEINT' : type.unsigned ? 'INTEGER UNSIGNED' : 'INTEGER';
    case 'DECIMAL':
      return `DECIMAL(${type.precision},${type.scale})`;
    case 'TEXT':
      return type.maxLength === undefined ? 'TEXT' : `VARCHAR(${type.maxLength})`;
    case 'TIMESTAMP':
      return type.precision === 9 ? 'TIMESTAMP' : `TIMESTAMP(${type.precision})`;
    case 'LIST':
      return `${inner(type.element)}[]`;
    case 'STRUCT':
      return `STRUCT(${type.fields.map((field) => `${quoteName(field.name)} ${inner(field.type)}`).join(', ')})`;
    default:
      return type.id;
  }
}

function quoteName(name: string): string {
  return /^[a-z_]\w*$/i.test(name) ? name : `"${name.replaceAll('"', '""')}"`;
}

/** Whether the type is JSON, or has JSON in it. */
export function holdsJson(type: SqlType): boolean {
  if (type.id === 'STRUCT') return type.fields.some((field) => holdsJson(field.type));
  return type.id === 'LIST' ? holdsJson(type.element) : type.id === 'JSON';
}

export function sameType(a: SqlType, b: SqlType): boolean {
  return a === b || (a.id === b.id && typeName(a) === typeName(b));
}

/** Inclusive bounds. */
export interface Range {
  readonly min: bigint;
  readonly max: bigint;
}

export const INT32_RANGE: Range = { min: -(2n ** 31n), max: 2n ** 31n - 1n };
export const INT64_RANGE: Range = { min: -(2n ** 63n), max: 2n ** 63n - 1n };
export const INT128_RANGE: Range = { min: -(2n ** 127n), max: 2n ** 127n - 1n };

/** Years 1 to 9999, in days since 1970. */
const DATE_RANGE: Range = { min: -719_162n, max: 2_932_896n };
const BOOLEAN_RANGE: Range = { min: 0n, max: 1n };
const TIME_RANGE: Range = { min: 0n, max: 86_400_000_000_000n };

/** The values that a type held as an integer can take; undefined for the other types. */
export function typeRange(type: SqlType): Range | undefined {
  switch (type.id) {
    case 'NULL':
    case 'BOOLEAN':
      return BOOLEAN_RANGE;
    case 'INTEGER':
      return type.huge ? INT128_RANGE : INT64_RANGE;
    case 'DECIMAL': {
      const max = 10n ** BigInt(type.precision) - 1n;
      return { min: -max, max };
    }
    case 'DATE':
      return DATE_RANGE;
    case 'TIME':
      return TIME_RANGE;
    case 'TIMESTAMP': {
      if (type.precision === 9) return INT64_RANGE;
      const perDay = 86_400n * 10n ** BigInt(type.precision);
      return { min: DATE_RANGE.min * perDay, max: (DATE_RANGE.max + 1n) * perDay - 1n };
    }
    default:
      return undefined;
  }
}

export function rangeContains(outer: Range, inner: Range): boolean {
  return outer.min <= inner.min && inner.max <= outer.max;
}

export function rangeUnion(a: Range, b: Range): Range {
  return { min: a.min < b.min ? a.min : b.min, max: a.max > b.max ? a.max : b.max };
}

/** The overlap, whose min exceeds its max when there is none. */
export function rangeIntersection(a: Range, b: Range): Range {
  return { min: a.min > b.min ? a.min : b.min, max: a.max < b.max ? a.max : b.max };
}
