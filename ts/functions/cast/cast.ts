import { BodkinError } from '../../core/errors.js';
import { sameType, type SqlType, structType, typeName } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { UNQUOTE_NULLS, UNQUOTE_NUMBERS } from '../../kernels/layout/json.js';
import { Vector } from '../../kernels/vector.js';
import { constantVector, flatten, reshape } from '../../kernels/vectors.js';
import { type Failure, valueAt } from '../arithmetic/fallible.js';
import type { ScalarCall } from '../declaration.js';
import { mappedLists } from '../nested/packing.js';
import { batchwise } from '../rowwise.js';
import { computeValues } from '../arithmetic/batches.js';
import { conversionError } from './errors.js';
import { castToJson, splitJson, unquotedJson } from './json.js';
import { readBlob, readInterval } from './literals.js';
import { castToMoment } from './moments.js';
import { splitList, splitStruct } from './nested-text.js';
import { castToBoolean, castToExact, castToFloat } from './numbers.js';
import { canCast, fieldSources } from './rules.js';
import { castToText } from './text.js';

export { canCast, castCanFail } from './rules.js';

type Nested = readonly Value[] | null;

/** Reads each text with `read`, which gives undefined for one that is not of the type. */
function readAll(texts: readonly Value[], failure: Failure, read: (text: string) => Value | undefined): Value[] {
  return texts.map((text, row) => {
    const value = text === null ? null : read(text as string);
    if (value === undefined && failure !== 'null') throw failure(row);
    return value ?? null;
  });
}

/** Casts to the types that no kernel makes. The elements of a whole batch go through the kernels together. */
function castValues(call: ScalarCall, values: readonly Value[], failure: Failure): Value[] {
  const { frame, type } = call;
  const from = call.args[0].shape.type;
  const castAll = (elements: readonly Value[], source: SqlType, target: SqlType): Value[] =>
    computeValues(frame, [elements], [source], (args) =>
      compileCast({ frame: args[0].frame, args, type: target }, failure === 'null'),
    );
  const split = (text: string): Value | undefined => {
    if (from.id === 'JSON') return splitJson(text, type);
    return type.id === 'STRUCT' ? splitStruct(text, type) : splitList(text);
  };
  if (type.id === 'LIST') {
    const lists = readAll(values, failure, split) as Nested[];
    const elements = lists.flatMap((list) => list ?? []);
    const cast = castAll(elements, from, type.element);
    let taken = 0;
    return lists.map((list) => list && cast.slice(taken, (taken += list.length)));
  }
  if (type.id !== 'STRUCT') return readAll(values, failure, type.id === 'BLOB' ? readBlob : readInterval);
  const source = from.id === 'STRUCT' ? from : structType(type.fields.map(({ name }) => ({ name, type: from })));
  const rows = (from === source ? values : readAll(values, failure, split)) as Nested[];
  const columns = (fieldSources(source, type) ?? []).map((at, index) => {
    const field = rows.map((row) => row?.[at] ?? null);
    return at < 0 ? field : castAll(field, source.fields[at].type, type.fields[index].type);
  });
  return rows.map((row, index) => row && columns.map((column) => column[index]));
}

/** NULLs of another type. The source still runs, since error() has the type of NULL. */
function nullsAfter(source: Vector, type: SqlType): Vector {
  const nulls = constantVector(source.frame, null, type);
  return new Vector(source.frame, nulls.shape, (out) => {
    source.load();
    out.data = nulls.load().data;
    out.validity = nulls.validity;
  });
}

/** Converts the one argument to the call's type. A lenient cast gives NULL where a strict one fails. */
export function compileCast(call: ScalarCall, lenient: boolean): Vector {
  const { frame, args, type } = call;
  const from = args[0].shape.type;
  if (args[0].constant === null) return constantVector(frame, null, type);
  if (from.id === 'NULL') return nullsAfter(args[0], type);
  if (sameType(from, type)) return args[0];
  if (!canCast(from, type)) throw new BodkinError('TYPE', `Cannot cast ${typeName(from)} to ${typeName(type)}`);
  const source = flatten(args[0]);
  if (type.id === 'JSON') return castToJson(source, lenient);
  if (from.id === 'JSON' && type.id === 'BLOB') return reshape(source, { ...source.shape, type });
  if (from.id === 'JSON' && !['TEXT', 'LIST', 'STRUCT'].includes(type.id)) {
    const mode = ['INTEGER', 'DECIMAL', 'FLOAT'].includes(type.id) ? UNQUOTE_NUMBERS : UNQUOTE_NULLS;
    return compileCast({ frame, args: [unquotedJson(source, mode)], type }, lenient);
  }
  const failure: Failure = lenient ? 'null' : (row) => conversionError(valueAt(source, row), from, type);
  switch (type.id) {
    case 'BOOLEAN':
      return castToBoolean(source, failure);
    case 'INTEGER':
    case 'DECIMAL':
      return castToExact(source, type, failure);
    case 'FLOAT':
      return castToFloat(source, failure);
    case 'TEXT':
      return castToText(source, type, failure);
    case 'DATE':
    case 'TIME':
    case 'TIMESTAMP':
      return castToMoment(source, type, failure);
    default:
      if (from.id === 'LIST' && type.id === 'LIST') {
        return mappedLists(source, type, (elements) =>
          compileCast({ frame: elements.frame, args: [elements], type: type.element }, lenient),
        );
      }
      return batchwise(call, ([values]) => castValues(call, values, failure));
  }
}
