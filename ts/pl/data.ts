// The values that variables hold, and their conversions.
import type { RoutineType } from '../catalog/routines.js';
import { BodkinError } from '../core/errors.js';
import { formatValue } from '../core/format.js';
import { LIMITS } from '../core/limits.js';
import { nameKey } from '../core/names.js';
import { decimalType, FLOAT, JSON_TYPE, listType, sameType, type SqlType, TEXT, typeName } from '../core/types.js';
import { type Constant, constant } from '../expression/expr.js';
import { convertExactly, readNumeral } from '../functions/coercion.js';
import type { BindContext } from '../plan/bind/context.js';
import { castTo, FALSE, NULL, requireConstant, TRUE } from '../plan/bind/conversion.js';
import { bindType } from '../plan/bind/types.js';
import type { TypeName } from '../sql/ast.js';
import { JSON_ARRAY_T, JSON_ELEMENT_T, JSON_OBJECT_T } from './json/elements.js';
import { ExactNumber } from './number.js';

/** A value of a SQL type, a NUMBER or a JSON object. NULL is always the first. */
export type Datum = Constant | ExactNumber | JSON_ELEMENT_T;

export type ObjectTypeId = 'JSON_ELEMENT_T' | 'JSON_OBJECT_T' | 'JSON_ARRAY_T';

const OBJECT_TYPES: readonly ObjectTypeId[] = ['JSON_ELEMENT_T', 'JSON_OBJECT_T', 'JSON_ARRAY_T'];

/** What a NUMBER is to a query, whose columns have one scale. */
const NUMBER_IN_QUERIES = decimalType(LIMITS.decimalDigits, 10);

const SYNONYMS = new Map([
  ['pls_integer', 'integer'],
  ['binary_integer', 'integer'],
  ['binary_double', 'float'],
  ['raw', 'blob'],
]);

export function objectTypeNamed(name: string): ObjectTypeId | undefined {
  return OBJECT_TYPES.find((id) => nameKey(id) === nameKey(name));
}

export function isObjectType(type: RoutineType): type is { readonly id: ObjectTypeId } {
  return type.id.endsWith('_T');
}

export function bindVariableType(node: TypeName): RoutineType {
  if (node.kind !== 'named' || node.args.length > 0) return bindType(node);
  if (node.name === 'json_key_list') return listType(TEXT);
  const id = node.name === 'number' ? 'NUMBER' : objectTypeNamed(node.name);
  return id ? { id } : bindType({ ...node, name: SYNONYMS.get(node.name) ?? node.name });
}

export function sqlTypeOf(type: RoutineType): SqlType {
  return isObjectType(type) ? JSON_TYPE : type.id === 'NUMBER' ? NUMBER_IN_QUERIES : type;
}

export function isScalar(datum: Datum): datum is Constant {
  return 'kind' in datum;
}

export function isNull(datum: Datum): boolean {
  return isScalar(datum) && datum.value === null;
}

export function boolean(value: boolean): Constant {
  return value ? TRUE : FALSE;
}

/** The name of a value's type. */
export function describe(datum: Datum): string {
  if (isScalar(datum)) return typeName(datum.type);
  if (datum instanceof ExactNumber) return 'NUMBER';
  return datum instanceof JSON_OBJECT_T
    ? 'JSON_OBJECT_T'
    : datum instanceof JSON_ARRAY_T
      ? 'JSON_ARRAY_T'
      : 'JSON_ELEMENT_T';
}

export function textOf(datum: Datum): string | null {
  if (!isScalar(datum)) return String(datum);
  return datum.value === null ? null : formatValue(datum.value, datum.type);
}

export function truthOf(datum: Datum): boolean | null {
  if (isScalar(datum) && (datum.value === null || typeof datum.value === 'boolean')) return datum.value;
  const number = exactOf(datum);
  if (number) return number.units !== 0n;
  throw new BodkinError('TYPE', `A condition must be BOOLEAN, not ${describe(datum)}`);
}

/** The value, if it is a NUMBER, an INTEGER or a DECIMAL. */
export function exactOf(datum: Datum): ExactNumber | undefined {
  if (!isScalar(datum)) return datum instanceof ExactNumber ? datum : undefined;
  const { type, value } = datum;
  if (typeof value !== 'bigint') return undefined;
  return type.id === 'INTEGER'
    ? ExactNumber.of(value)
    : type.id === 'DECIMAL'
      ? ExactNumber.of(value, type.scale)
      : undefined;
}

/** Converts a value that is not NULL. */
export function toNumber(datum: Datum): ExactNumber {
  const exact = exactOf(datum);
  if (exact) return exact;
  const value = isScalar(datum) ? datum.value : undefined;
  if (typeof value === 'boolean') return ExactNumber.of(BigInt(value));
  if (typeof value !== 'string' && typeof value !== 'number') {
    throw new BodkinError('TYPE', `Cannot convert ${describe(datum)} to NUMBER`);
  }
  const parsed = ExactNumber.parse(String(value));
  if (parsed) return parsed;
  throw new BodkinError('CONVERSION', `Cannot convert '${String(value).slice(0, 100)}' to NUMBER`);
}

/** The value as SQL sees it. A NUMBER is read as its literal would be, but one that was rounded is a FLOAT, as a quotient is. */
export function toConstant(datum: Datum): Constant {
  if (isScalar(datum)) return datum;
  if (datum instanceof JSON_ELEMENT_T) return constant(datum.to_String(), JSON_TYPE);
  if (datum.rounded) return constant(Number(String(datum)), FLOAT);
  const { value, type } = readNumeral(String(datum));
  return constant(value, type);
}

/** The element that the value is, or that a value of type JSON spells, if that is of the type. */
export function treat(datum: Datum, type: ObjectTypeId): JSON_ELEMENT_T | undefined {
  const isJson = isScalar(datum) && datum.type.id === 'JSON';
  const element = isJson ? JSON_ELEMENT_T.parse(datum.value as string) : datum;
  if (element instanceof JSON_ELEMENT_T)
    return type === 'JSON_ELEMENT_T' || describe(element) === type ? element : undefined;
  throw new BodkinError('TYPE', `Cannot convert ${describe(datum)} to ${type}; use ${type}.parse for text`);
}

function roundTo(number: ExactNumber, type: SqlType): Constant {
  const scale = type.id === 'DECIMAL' ? type.scale : 0;
  const value = convertExactly(number.unitsAt(scale), decimalType(LIMITS.decimalDigits, scale), type);
  if (value === undefined) throw new BodkinError('OVERFLOW', `${String(number)} is out of range for ${typeName(type)}`);
  return constant(value, type);
}

export function toSqlType(context: BindContext, datum: Datum, type: SqlType): Constant {
  if (isScalar(datum) && sameType(datum.type, type)) return datum;
  if (datum instanceof ExactNumber && (type.id === 'INTEGER' || type.id === 'DECIMAL')) return roundTo(datum, type);
  const asText = !isScalar(datum) && (type.id === 'TEXT' || type.id === 'JSON');
  const source = asText ? constant(String(datum), TEXT) : toConstant(datum);
  return requireConstant(context, castTo(context, source, type), 'A value');
}

/** What a variable of the type holds once the value is assigned to it. */
export function convert(context: BindContext, datum: Datum, type: RoutineType): Datum {
  if (isNull(datum)) return nullOf(type);
  if (type.id === 'NUMBER') return toNumber(datum);
  if (!isObjectType(type)) return toSqlType(context, datum, type);
  const element = treat(datum, type.id);
  if (element) return element;
  throw new BodkinError('CONVERSION', `Cannot convert this JSON value to ${type.id}`);
}

export function nullOf(type: RoutineType): Constant {
  return type.id === 'NUMBER' ? NULL : constant(null, sqlTypeOf(type));
}
