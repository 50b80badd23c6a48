// The functions that comparisons, groups and sorts of JSON are rewritten to.
import { BLOB, JSON_TYPE, listType, type SqlType, structType } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { jsonKeys } from '../../kernels/keys.js';
import type { Frame } from '../../kernels/vector.js';
import { computeValues } from '../arithmetic/batches.js';
import { parsedJson, quotedJson } from '../cast/json.js';
import type { ScalarFunction } from '../declaration.js';
import { batchwise, rowwise } from '../rowwise.js';

/** The type with BLOB in the place of JSON. */
export function keyType(type: SqlType): SqlType {
  if (type.id === 'LIST') return listType(keyType(type.element));
  if (type.id === 'STRUCT') return structType(type.fields.map((field) => ({ ...field, type: keyType(field.type) })));
  return type.id === 'JSON' ? BLOB : type;
}

function withKeys(frame: Frame, values: readonly Value[], type: SqlType): readonly Value[] {
  if (type.id === 'JSON') return computeValues(frame, [values], [type], ([arg]) => jsonKeys(arg));
  const rows = values as readonly (readonly Value[] | null)[];
  if (type.id === 'LIST') {
    const elements = rows.flatMap((list) => list ?? []);
    const keys = withKeys(frame, elements, type.element);
    let taken = 0;
    return rows.map((list) => list && keys.slice(taken, (taken += list.length)));
  }
  if (type.id !== 'STRUCT') return values;
  const columns = type.fields.map((field, at) =>
    withKeys(
      frame,
      rows.map((row) => row?.[at] ?? null),
      field.type,
    ),
  );
  return rows.map((row, index) => row && columns.map((column) => column[index]));
}

export const SORT_KEY: ScalarFunction = {
  kind: 'scalar',
  names: ['json_sort_key'],
  doc: 'Bytes that compare as the JSON value does. A list or struct has each JSON value in it replaced.',
  signatures: [{ args: ['ANY'], returns: ([arg]) => keyType(arg.type) }],
  compile(call) {
    const { type } = call.args[0].shape;
    if (type.id === 'JSON') return jsonKeys(call.args[0]);
    return batchwise(call, ([values]) => [...withKeys(call.frame, values, type)]);
  },
};

export const FROM_COMPARED_TEXT: ScalarFunction = {
  kind: 'scalar',
  names: ['json_from_text'],
  doc: 'A text as it compares with JSON: parsed if it is a valid object, array or quoted string, and else a string.',
  signatures: [{ args: ['TEXT'], returns: JSON_TYPE }],
  compile(call) {
    const [texts] = call.args;
    const choose = ([parsed, quoted]: Value[]): Value => (/^[[{"]/.test((parsed ?? '') as string) ? parsed : quoted);
    return rowwise({ ...call, args: [parsedJson(texts, true), quotedJson(texts)] }, choose, 'handled');
  },
};
