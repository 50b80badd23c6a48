// Arrow data by its structure alone, whether it comes from IPC bytes or from any version of apache-arrow.
import * as types from '../../core/types.js';
import { checkDepth, corrupt, unsupported } from '../failures.js';
import { uniqueNames } from '../names.js';
import { storedDecimalType } from '../stored-values.js';

/** The numbers of the format; a dictionary has one only in apache-arrow. */
export const TypeId = {
  Dictionary: -1,
  Null: 1,
  Int: 2,
  Float: 3,
  Binary: 4,
  Utf8: 5,
  Bool: 6,
  Decimal: 7,
  Date: 8,
  Time: 9,
  Timestamp: 10,
  Interval: 11,
  List: 12,
  Struct: 13,
  Union: 14,
  FixedSizeBinary: 15,
  FixedSizeList: 16,
  Map: 17,
  Duration: 18,
  LargeBinary: 19,
  LargeUtf8: 20,
  LargeList: 21,
  RunEndEncoded: 22,
  BinaryView: 23,
  Utf8View: 24,
  ListView: 25,
  LargeListView: 26,
} as const;

/** The properties have the names that apache-arrow gives them. */
export interface ArrowType {
  readonly typeId: number;
  readonly bitWidth?: number;
  readonly isSigned?: boolean;
  readonly precision?: number;
  readonly scale?: number;
  readonly unit?: number;
  readonly byteWidth?: number;
  readonly listSize?: number;
  readonly children?: readonly ArrowField[] | null;
  /** Of a dictionary: its id, and the types of its indices and its values. */
  readonly id?: number;
  readonly indices?: ArrowType;
  readonly dictionary?: ArrowType;
}

export interface ArrowField {
  readonly name: string;
  readonly type: ArrowType;
}

/** Nothing here is trusted: a buffer may be too short, and an offset or an index may point anywhere. */
export interface ArrowArray {
  readonly length: number;
  /** Where row 0 is in `validity`, and in the values of booleans. */
  readonly firstBit: number;
  /** Absent if no row is NULL; `none` if all are, and then there need be no buffers. */
  readonly validity?: Uint8Array | 'none';
  readonly offsets: Uint8Array;
  readonly values: Uint8Array;
  /** The buffers that string views point into. */
  readonly viewed: readonly Uint8Array[];
  readonly children: readonly ArrowArray[];
  /** The parts of a dictionary. Batches that share one share this array. */
  readonly dictionary?: readonly ArrowArray[];
}

export interface ArrowBatch {
  readonly length: number;
  readonly columns: readonly ArrowArray[];
}

export function hasLargeOffsets({ typeId }: ArrowType): boolean {
  return typeId === TypeId.LargeBinary || typeId === TypeId.LargeUtf8 || typeId === TypeId.LargeList;
}

export function elementOf(type: ArrowType): ArrowType {
  if (type.children?.length !== 1) throw corrupt('a list has no single type of element');
  return type.children[0].type;
}

/** Checks a property of a type. */
export function oneOf<Choice extends number>(
  what: string,
  value: number | undefined,
  choices: readonly Choice[],
): Choice {
  const choice = choices.find((known) => known === value);
  if (choice === undefined) throw corrupt(`a type has the ${what} ${value}`);
  return choice;
}

/** The digits after the second in a time, a timestamp or a duration. */
export function unitDigits({ unit }: ArrowType): 0 | 3 | 6 | 9 {
  return ([0, 3, 6, 9] as const)[oneOf('unit', unit, [0, 1, 2, 3])];
}

export function sqlFields(fields: readonly ArrowField[], depth = 0): types.Field[] {
  const names = uniqueNames(fields.map(({ name }, at) => String(name ?? '') || `column${at}`));
  return fields.map(({ type }, at) => ({ name: names[at], type: sqlType(type, depth + 1) }));
}

/** A map is a list of structs of a key and a value, and a duration is an interval. */
export function sqlType(type: ArrowType, depth = 0): types.SqlType {
  checkDepth(depth);
  switch (type.typeId) {
    case TypeId.Null:
      return types.NULL_TYPE;
    case TypeId.Bool:
      return types.BOOLEAN;
    case TypeId.Int:
      return type.bitWidth === 64 && !type.isSigned ? types.HUGEINT : types.INTEGER;
    case TypeId.Float:
      return types.FLOAT;
    case TypeId.Decimal:
      return storedDecimalType(type.precision ?? 0, type.scale ?? 0);
    case TypeId.Utf8:
    case TypeId.LargeUtf8:
    case TypeId.Utf8View:
      return types.TEXT;
    case TypeId.Binary:
    case TypeId.LargeBinary:
    case TypeId.BinaryView:
    case TypeId.FixedSizeBinary:
      return types.BLOB;
    case TypeId.Date:
      return types.DATE;
    case TypeId.Time:
      return types.TIME;
    case TypeId.Timestamp:
      return types.timestampType(unitDigits(type));
    case TypeId.Interval:
    case TypeId.Duration:
      return types.INTERVAL;
    case TypeId.List:
    case TypeId.LargeList:
    case TypeId.FixedSizeList:
    case TypeId.Map:
      return types.listType(sqlType(elementOf(type), depth + 1));
    case TypeId.Struct:
      if (!type.children?.length) throw unsupported('a struct without fields');
      return types.structType(sqlFields(type.children, depth));
    default:
      if (type.dictionary) return sqlType(type.dictionary, depth + 1);
      throw unsupported(
        `the Arrow type ${Object.entries(TypeId).find(([, id]) => id === type.typeId)?.[0] ?? type.typeId}`,
      );
  }
}
