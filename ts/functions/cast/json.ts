// Casts to and from JSON.
import { BodkinError } from '../../core/errors.js';
import { invalidJson, jsonTooDeep, parseJson, printJson } from '../../core/json.js';
import { decodeJsonBytes, toJsonNode } from '../../core/json-values.js';
import { LIMITS } from '../../core/limits.js';
import { nameKey } from '../../core/names.js';
import { JSON_TYPE, type SqlType, TEXT } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { JSON_REPEATS, JSON_TOO_DEEP, UNQUOTE_TEXT } from '../../kernels/layout/json.js';
import { VIEW_BYTES } from '../../kernels/layout/memory.js';
import { shapeOf } from '../../kernels/shape.js';
import { readValue, storeValues } from '../../kernels/values.js';
import type { Vector } from '../../kernels/vector.js';
import { nullableVector, reshape, strictVector } from '../../kernels/vectors.js';
import { fallibleVector, valueAt } from '../arithmetic/fallible.js';
import { rowwise } from '../rowwise.js';
import { builtVector } from '../text/results.js';
import { castToText } from './text.js';

const JSON_SHAPE = shapeOf(JSON_TYPE);

/** Validates texts and makes them compact. */
export function parsedJson(texts: Vector, lenient: boolean): Vector {
  const { heap, kernels, space } = texts.frame;
  const pool = space.scratch.pool();
  const report = space.scratch.allocate(8);
  const reason = (): number => heap.views.u32[report >>> 2];
  const failure = (row: number): BodkinError => {
    if (reason() === JSON_TOO_DEEP) return jsonTooDeep();
    const text = valueAt(texts, row) as string;
    const before = new TextEncoder().encode(text).subarray(0, heap.views.u32[(report >>> 2) + 1]);
    return invalidJson(text, new TextDecoder().decode(before).length);
  };
  const dropRepeats = (data: number, row: number): boolean => {
    if (reason() !== JSON_REPEATS) return false;
    const slot = { shape: JSON_SHAPE, data: data + row * VIEW_BYTES, validity: 0 };
    storeValues(heap, [printJson(parseJson(readValue(heap, slot, 0) as string))], JSON_SHAPE, slot, pool);
    return true;
  };
  const parse = (data: number, validity: number, first: number, count: number): number => {
    if (first === 0) kernels.resetPool(pool);
    return kernels.jsonParse(texts.data, pool, report, data, validity, first, count);
  };
  return fallibleVector(JSON_SHAPE, [texts], lenient ? 'null' : failure, parse, dropRepeats);
}

/** Texts as JSON strings. */
export function quotedJson(texts: Vector): Vector {
  const { frame } = texts;
  return builtVector({ frame, args: [], type: JSON_TYPE }, [texts], (pool, data, count) =>
    frame.kernels.jsonQuote(texts.data, LIMITS.valueBytes, pool, data, count),
  );
}

/** The contents of JSON strings. `mode` is one of the UNQUOTE values, for the other kinds. */
export function unquotedJson(values: Vector, mode: number): Vector {
  const { frame } = values;
  const pool = frame.space.scratch.pool();
  const result = mode === UNQUOTE_TEXT ? strictVector : nullableVector;
  return result(frame, shapeOf(TEXT), [values], (data, count, validity) => {
    frame.kernels.resetPool(pool);
    frame.kernels.jsonUnquote(mode, values.data, pool, data, validity, count);
  });
}

function converted(source: Vector, type: SqlType, lenient: boolean, convert: (value: Value) => Value): Vector {
  return rowwise({ frame: source.frame, args: [source], type }, ([value]) => {
    try {
      return convert(value);
    } catch (error) {
      if (lenient && error instanceof BodkinError) return null;
      throw error;
    }
  });
}

export function castToJson(source: Vector, lenient: boolean): Vector {
  const { type } = source.shape;
  switch (type.id) {
    case 'TEXT':
      return parsedJson(source, lenient);
    case 'BLOB': {
      const texts = converted(source, TEXT, lenient, (bytes) => decodeJsonBytes(bytes as Uint8Array));
      return parsedJson(texts, lenient);
    }
    case 'BOOLEAN':
    case 'INTEGER':
    case 'DECIMAL': {
      const texts = castToText(source, TEXT, 'null');
      return reshape(texts, { ...texts.shape, type: JSON_TYPE });
    }
    default:
      return converted(source, JSON_TYPE, lenient, (value) => printJson(toJsonNode(value, type)));
  }
}

/** An array's elements for a list, or an object's values for a struct's fields; undefined for another kind of value. */
export function splitJson(text: string, type: SqlType): Value[] | null | undefined {
  const node = parseJson(text);
  if (node === null) return null;
  if (type.id !== 'STRUCT') return Array.isArray(node) ? node.map((element) => printJson(element)) : undefined;
  if (!(node instanceof Map)) return undefined;
  const members = new Map(Array.from(node, ([key, value]) => [nameKey(key), printJson(value)]));
  return type.fields.map(({ name }) => members.get(nameKey(name)) ?? null);
}
