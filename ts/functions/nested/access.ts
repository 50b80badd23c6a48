// Building lists and structs, and reading parts of them.
import { BodkinError } from '../../core/errors.js';
import { didYouMean, nameKey } from '../../core/names.js';
import { INTEGER, listType, NULL_TYPE, type SqlType, structType, TEXT, typeName } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { SLICE_BETWEEN, SLICE_SUBSTRING } from '../../kernels/layout/text.js';
import { Lane } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { constantVector, inLane } from '../../kernels/vectors.js';
import type { Argument, Resolution, ScalarCall, ScalarFunction, Signature } from '../declaration.js';
import { rowwise } from '../rowwise.js';
import { partVector } from '../text/results.js';
import { compileSlice } from '../text/slice.js';
import { elementVector, packedVector } from './packing.js';
import { elementType } from './types.js';

/** The field that a constant names, or numbers from 1. */
function findField(type: SqlType, key: Value | undefined): { index: number; type: SqlType } {
  if (type.id === 'NULL') return { index: 0, type };
  const fields = type.id === 'STRUCT' ? type.fields : [];
  const index =
    typeof key === 'string' ? fields.findIndex(({ name }) => nameKey(name) === nameKey(key)) : Number(key) - 1;
  if (fields[index]) return { index, type: fields[index].type };
  if (key === undefined) throw new BodkinError('TYPE', 'The field of a struct must be chosen by a constant');
  const hint = didYouMean(
    String(key),
    fields.map(({ name }) => name),
  );
  throw new BodkinError('NAME', `${typeName(type)} has no field "${key}"${hint}`);
}

const FIELD_SIGNATURES: readonly Signature[] = (['TEXT', 'INTEGER'] as const).map((key) => ({
  args: ['STRUCT', key],
  returns: ([struct, field]) => findField(struct.type, field.value).type,
}));

function compileExtract(call: ScalarCall): Vector {
  const { frame, args, type } = call;
  const [whole, key] = args;
  const integer = (value: number): Vector => constantVector(frame, BigInt(value), INTEGER);
  if (whole.shape.type.id === 'TEXT') return compileSlice({ ...call, args: [...args, integer(1)] }, SLICE_SUBSTRING);
  if (whole.shape.type.id === 'NULL') return constantVector(frame, null, type);
  const position = whole.shape.type.id === 'LIST' ? key : integer(findField(whole.shape.type, key.constant).index + 1);
  return elementVector(whole, position, type);
}

function resolveSlice([{ type }, ...positions]: readonly Argument[]): Resolution {
  return { args: [type, ...positions.map(() => INTEGER)], returns: type.id === 'TEXT' ? TEXT : type };
}

/** A negative step goes from the first position down to the second. */
function sliceByStep([list, ...rest]: Value[]): Value {
  const elements = list as Value[];
  const [first, last, step] = rest.map(Number);
  if (step === 0) throw new BodkinError('FUNCTION', 'The step of a slice cannot be 0');
  const ends = [first, last].map((position) => (position < 0 ? elements.length + position + 1 : position));
  if (step < 0) ends.reverse();
  const part = elements.slice(Math.max(ends[0] - 1, 0), Math.max(ends[1], 0));
  return (step < 0 ? part.reverse() : part).filter((_, index) => index % step === 0);
}

export function compileListSlice(call: ScalarCall): Vector {
  if (call.type.id !== 'LIST') return compileSlice(call, SLICE_BETWEEN);
  if (call.args.length > 3) return rowwise(call, sliceByStep);
  const [list] = call.args;
  const [first, last] = call.args.slice(1).map((position) => inLane(position, Lane.I64));
  return partVector(call, [list, first, last], (data, count, validity) =>
    call.frame.kernels.packedSlice(list.data, first.data, last.data, validity, data, count),
  );
}

export const ACCESS_FUNCTIONS: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    names: ['list_value', 'list_pack'],
    doc: 'A list of the arguments, also written [a, b].',
    signatures: [
      { args: [], returns: listType(NULL_TYPE) },
      { args: ['SAME'], variadic: true, returns: ([arg]) => listType(arg.type) },
    ],
    nulls: 'handled',
    compile: (call) => packedVector(call),
  },
  {
    kind: 'scalar',
    names: ['struct_pack', 'row'],
    doc: "A struct of the arguments: struct_pack(a := 1) or {'a': 1} with names, row(1) without.",
    signatures: [
      { args: ['ANY'], variadic: true, returns: (args) => structType(args.map(({ type }) => ({ name: '', type }))) },
    ],
    nulls: 'handled',
    compile: (call) => packedVector(call),
  },
  {
    kind: 'scalar',
    names: ['struct_extract'],
    doc: 'The field with a name or a position, also written s.name.',
    signatures: FIELD_SIGNATURES,
    compile: compileExtract,
  },
  {
    kind: 'scalar',
    names: ['list_extract', 'list_element', 'array_extract'],
    doc: 'The element or character at a position (from 1, or back from the end if negative), also written x[n].',
    signatures: [
      { args: ['LIST', 'INTEGER'], returns: ([{ type }]) => ({ args: [type, INTEGER], returns: elementType(type) }) },
      { args: ['TEXT', 'INTEGER'], returns: TEXT },
      ...FIELD_SIGNATURES,
    ],
    compile: compileExtract,
  },
  {
    kind: 'scalar',
    names: ['list_slice', 'array_slice'],
    doc: 'The elements or characters between two positions, both included, also written x[from:to]. Lists take a step.',
    signatures: [
      { args: ['LIST', 'INTEGER', 'INTEGER'], returns: resolveSlice },
      { args: ['TEXT', 'INTEGER', 'INTEGER'], returns: resolveSlice },
      { args: ['BLOB', 'INTEGER', 'INTEGER'], returns: resolveSlice },
      { args: ['LIST', 'INTEGER', 'INTEGER', 'INTEGER'], returns: resolveSlice },
    ],
    canFail: true,
    compile: compileListSlice,
  },
];
