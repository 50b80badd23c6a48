// Functions that make one value of all the elements of a list.
import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import {
  decimalType,
  FLOAT,
  HUGEINT,
  INT128_RANGE,
  INT64_RANGE,
  INTEGER,
  listType,
  rangeContains,
  type SqlType,
  TEXT,
  typeName,
  typeRange,
} from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { OP_DIVIDE } from '../../kernels/layout/numeric.js';
import { shapeOf } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { nullableVector, strictVector } from '../../kernels/vectors.js';
import { combineFloats, toFloats } from '../arithmetic/floats.js';
import { scaleOf } from '../arithmetic/integers.js';
import type { Argument, Resolution, ScalarCall, ScalarFunction } from '../declaration.js';
import { rowwise } from '../rowwise.js';
import { builtVector, sizeVector } from '../text/results.js';
import { ADDRESSES, unpackedVector } from './packing.js';
import { elementType, TO_ELEMENT } from './types.js';

/** How many elements are not NULL. */
export function presentCount(lists: Vector): Vector {
  const { frame } = lists;
  return sizeVector({ frame, args: [lists], type: INTEGER }, (data, count, validity) =>
    frame.kernels.packedCount(lists.data, validity, data, count),
  );
}

function extremeFunction(name: string, which: 'least' | 'greatest'): ScalarFunction {
  return {
    kind: 'scalar',
    names: [name],
    compares: 0,
    doc: `The ${which} element.`,
    signatures: TO_ELEMENT,
    compile({ frame, args, type }) {
      const addresses = strictVector(frame, ADDRESSES, args, (data, count, validity) =>
        frame.kernels.packedExtreme(which === 'greatest', args[0].data, validity, data, count),
      );
      return unpackedVector(addresses, type);
    },
  };
}

function numericElement(type: SqlType): SqlType {
  const element = elementType(type);
  if (['NULL', 'BOOLEAN', 'INTEGER', 'DECIMAL', 'FLOAT'].includes(element.id)) return element;
  throw new BodkinError('TYPE', `The elements of a ${typeName(type)} cannot be added up`);
}

function sumType(list: SqlType): SqlType {
  const element = numericElement(list);
  if (element.id === 'DECIMAL') return decimalType(LIMITS.decimalDigits, element.scale);
  return element.id === 'FLOAT' ? FLOAT : HUGEINT;
}

/** Whether a list's elements may be past 64 bits, so that their sum could overflow. */
function hasWideElements(list: SqlType): boolean {
  return !rangeContains(INT64_RANGE, typeRange(elementType(list)) ?? INT64_RANGE);
}

function wideSum(list: readonly Value[], type: SqlType): Value {
  const values = list.filter((element) => typeof element === 'bigint');
  const total = values.reduce((partial, value) => partial + value, 0n);
  const { min, max } = typeRange(type) ?? INT128_RANGE;
  if (total < min || total > max) throw new BodkinError('OVERFLOW', `The sum of a list does not fit ${typeName(type)}`);
  return values.length === 0 ? null : total;
}

function sumVector(lists: Vector): Vector {
  const { frame, shape } = lists;
  const type = sumType(shape.type);
  if (hasWideElements(shape.type))
    return rowwise({ frame, args: [lists], type }, ([list]) => wideSum(list as Value[], type));
  return nullableVector(frame, shapeOf(type), [lists], (data, count, validity) =>
    frame.kernels.packedSum(type.id === 'FLOAT', lists.data, validity, data, count),
  );
}

function resolveAverage([{ type }]: readonly Argument[]): Resolution {
  numericElement(type);
  return { args: [hasWideElements(type) ? listType(FLOAT) : type], returns: FLOAT };
}

function compileAverage({ args: [lists] }: ScalarCall): Vector {
  const sums = sumVector(lists);
  const { type } = sums.shape;
  return combineFloats(
    OP_DIVIDE,
    type.id === 'FLOAT' ? sums : toFloats(sums, scaleOf(type)),
    toFloats(presentCount(lists), 0),
  );
}

function compileJoin(call: ScalarCall): Vector {
  const [lists, separators] = call.args;
  const join = (pool: number, data: number, count: number, validity: number): number =>
    call.frame.kernels.packedJoin(lists.data, separators.data, validity, LIMITS.valueBytes, pool, data, count);
  return builtVector(call, call.args, join, nullableVector);
}

export const REDUCE_FUNCTIONS: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    names: ['list_count'],
    doc: 'The number of elements that are not NULL.',
    signatures: [{ args: ['LIST'], returns: INTEGER }],
    compile: ({ args }) => presentCount(args[0]),
  },
  extremeFunction('list_min', 'least'),
  extremeFunction('list_max', 'greatest'),
  {
    kind: 'scalar',
    names: ['list_sum'],
    doc: 'The sum of the elements.',
    signatures: [{ args: ['LIST'], returns: ([list]) => sumType(list.type) }],
    canFail: true,
    compile: ({ args }) => sumVector(args[0]),
  },
  {
    kind: 'scalar',
    names: ['list_avg'],
    doc: 'The mean of the elements.',
    signatures: [{ args: ['LIST'], returns: resolveAverage }],
    compile: compileAverage,
  },
  {
    kind: 'scalar',
    names: ['array_to_string'],
    doc: 'The elements that are not NULL, as text, with a separator between them.',
    signatures: [{ args: ['LIST', 'TEXT'], returns: () => ({ args: [listType(TEXT), TEXT], returns: TEXT }) }],
    compile: compileJoin,
  },
];
