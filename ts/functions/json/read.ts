// Functions that read documents.
import { BodkinError } from '../../core/errors.js';
import { parseJson } from '../../core/json.js';
import { isSingle } from '../../core/json-path.js';
import { BOOLEAN, JSON_TYPE, INTEGER, listType, type SqlType, TEXT } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { pathExtractor } from '../../kernels/json-path.js';
import { UNQUOTE_SCALARS, UNQUOTE_TEXT } from '../../kernels/layout/json.js';
import { shapeOf } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { flatten, nullableVector, strictVector } from '../../kernels/vectors.js';
import { bySetting } from '../arithmetic/batches.js';
import { namesFor } from '../arithmetic/tables.js';
import { castToJson, unquotedJson } from '../cast/json.js';
import type { ScalarCall, ScalarFunction, Signature } from '../declaration.js';
import { rowwise } from '../rowwise.js';
import { builtVector, sizeVector } from '../text/results.js';
import { afterPaths, library, load, pathOf } from './library.js';

/** In the order of the `jsonKinds` kernel. */
const KINDS = ['OBJECT', 'ARRAY', 'STRING', 'BOOLEAN', 'NULL', 'INTEGER', 'DOUBLE'];
const KIND_SHAPE = shapeOf(INTEGER, { range: { min: 0n, max: BigInt(KINDS.length - 1) } });
const STARTS: Readonly<Record<string, RegExp>> = { object: /^\{/, array: /^\[/, scalar: /^[^[{]/, value: /^/ };

function extracted(documents: Vector, paths: Vector): Vector {
  return bySetting(
    { frame: documents.frame, args: [documents, paths], type: JSON_TYPE },
    1,
    ({ frame, args }, path) => {
      const steps = pathOf(path as string);
      const extract = pathExtractor(frame.space.scratch, steps);
      const shape = shapeOf(JSON_TYPE, { transient: args[0].shape.transient || !steps.every(isSingle) });
      return nullableVector(frame, shape, [args[0]], (data, count, validity) =>
        extract(args[0].data, { data, validity }, count),
      );
    },
  );
}

/** The matches of several paths, in one array. */
function extractedByAll(call: ScalarCall): Vector {
  const [documents, ...paths] = call.args;
  const gather = (values: Value[]): Value => {
    const texts = values.slice(0, paths.length) as (string | null)[];
    if (texts.includes(null)) return null;
    const matches = (values.slice(paths.length) as (string | null)[]).flatMap((found, index) => {
      if (found === null) return [];
      return pathOf(texts[index] as string).every(isSingle) ? found : found.slice(1, -1);
    });
    return matches.length === 0 ? null : `[${matches.join()}]`;
  };
  const args = [...paths, ...paths.map((path) => extracted(documents, path))];
  return castToJson(rowwise({ ...call, args, type: TEXT }, gather, 'handled'), false);
}

/** Whether `values` has a value, in the rows where none of `inputs` is NULL. */
function present(values: Vector, inputs: readonly Vector[]): Vector {
  const { frame } = values;
  return strictVector(frame, shapeOf(BOOLEAN), inputs, (data, count) =>
    frame.kernels.bitsCopy(data, 0, values.load().validity, 0, count),
  );
}

/** A function of a document, or of the value at a path in it. */
function reader(name: string, doc: string, type: SqlType, compile: (call: ScalarCall) => Vector): ScalarFunction {
  const signatures: Signature[] = [
    { args: ['JSON'], returns: type },
    { args: ['JSON', 'TEXT'], returns: afterPaths(type) },
  ];
  const atPath = ({ args: [documents, paths] }: ScalarCall): Vector =>
    paths ? extracted(documents, paths) : documents;
  return {
    kind: 'scalar',
    names: [name],
    doc,
    signatures,
    load,
    compile: (call) => compile({ ...call, args: [atPath(call)] }),
  };
}

function lengths(arraysOnly: boolean): (call: ScalarCall) => Vector {
  return (call) =>
    sizeVector(call, (data, count, validity) =>
      call.frame.kernels.jsonLengths(arraysOnly, call.args[0].data, data, validity, count),
    );
}

function items(keys: boolean): (call: ScalarCall) => Vector {
  return (call) =>
    builtVector(call, call.args, (pool, data, count, validity) => {
      call.frame.kernels.jsonItems(keys, call.args[0].data, pool, data, validity, count);
      return -1;
    });
}

function compileValid(call: ScalarCall): Vector {
  const [source, kind] = call.args;
  const documents = source.shape.type.id === 'JSON' ? source : castToJson(source, true);
  if (!kind) return present(documents, [source]);
  const test = ([given, name, document]: Value[]): Value => {
    if (given === null || name === null) return null;
    const key = (name as string).toLowerCase();
    if (Object.hasOwn(STARTS, key)) return document !== null && STARTS[key].test(document as string);
    throw new BodkinError('FUNCTION', `json_valid takes the kind ${Object.keys(STARTS).join(', ')}, not '${key}'`);
  };
  return rowwise({ ...call, args: [source, kind, documents] }, test, 'handled');
}

function unquoteText([text]: Value[]): Value {
  return /^".*"$/s.test(text as string) ? (parseJson(text as string) as string) : text;
}

export const EXTRACT: ScalarFunction = {
  kind: 'scalar',
  names: ['json_extract', 'json_query'],
  doc: 'The value at a path, as `->` gives it. With wildcards, ranges or several paths, an array of all the matches.',
  signatures: [{ args: ['JSON', 'TEXT'], variadic: true, returns: afterPaths(JSON_TYPE) }],
  load,
  compile: (call) => (call.args.length === 2 ? extracted(call.args[0], call.args[1]) : extractedByAll(call)),
};

export const EXISTS: ScalarFunction = {
  kind: 'scalar',
  names: ['json_exists'],
  doc: 'Whether the document has a value at the path, even null.',
  signatures: [{ args: ['JSON', 'TEXT'], returns: afterPaths(BOOLEAN) }],
  load,
  compile: ({ args }) => present(extracted(args[0], args[1]), args),
};

export const UNQUOTE: ScalarFunction = {
  kind: 'scalar',
  names: ['json_unquote'],
  doc: 'The contents of a JSON string, or the text of another value. `->>` is json_unquote of json_extract.',
  signatures: [
    { args: ['JSON'], returns: TEXT },
    { args: ['TEXT'], returns: TEXT },
  ],
  compile: (call) =>
    call.args[0].shape.type.id === 'JSON' ? unquotedJson(call.args[0], UNQUOTE_TEXT) : rowwise(call, unquoteText),
};

export const SCALAR: ScalarFunction = {
  kind: 'scalar',
  names: ['json_scalar'],
  doc: 'As json_unquote, but NULL for null, an object or an array.',
  signatures: [{ args: ['JSON'], returns: TEXT }],
  compile: ({ args }) => unquotedJson(args[0], UNQUOTE_SCALARS),
};

export const READ_FUNCTIONS: readonly ScalarFunction[] = [
  EXTRACT,
  EXISTS,
  UNQUOTE,
  SCALAR,
  {
    kind: 'scalar',
    names: ['json_valid'],
    doc: "Whether the argument is valid JSON, as IS JSON. A second may ask for an 'object', an 'array' or a 'scalar'.",
    signatures: (['TEXT', 'JSON', 'BLOB'] as const).flatMap((source): Signature[] => [
      { args: [source], returns: BOOLEAN },
      { args: [source, 'TEXT'], returns: BOOLEAN },
    ]),
    compile: compileValid,
  },
  reader('json_type', `One of ${KINDS.join(', ')}.`, TEXT, ({ frame, args }) => {
    const kinds = strictVector(frame, KIND_SHAPE, args, (data, count) =>
      frame.kernels.jsonKinds(args[0].data, data, count),
    );
    return flatten(namesFor(kinds, 0n, KINDS));
  }),
  reader(
    'json_length',
    "The number of an object's members or an array's elements; 1 for a scalar.",
    INTEGER,
    lengths(false),
  ),
  reader('json_array_length', "The number of an array's elements; 0 for another value.", INTEGER, lengths(true)),
  reader('json_keys', "An object's keys as a JSON array; NULL for another value.", JSON_TYPE, (call) =>
    rowwise(call, ([text]) => {
      const node = parseJson(text as string);
      return node instanceof Map ? JSON.stringify([...node.keys()]) : null;
    }),
  ),
  reader(
    'json_key_list',
    "An object's keys as a list of JSON strings; empty for another value.",
    listType(JSON_TYPE),
    items(true),
  ),
  reader(
    'json_value_list',
    "A list of an array's elements, an object's values, or a scalar alone.",
    listType(JSON_TYPE),
    items(false),
  ),
  {
    kind: 'scalar',
    names: ['json_contains'],
    doc: 'Whether the first document, or its value at a path, holds all that the second does.',
    signatures: [
      { args: ['JSON', 'JSON'], returns: BOOLEAN },
      { args: ['JSON', 'JSON', 'TEXT'], returns: (args) => afterPaths(BOOLEAN)(args.slice(1)) },
    ],
    load,
    compile({ args: [documents, candidates, paths], ...call }) {
      const args = [paths ? extracted(documents, paths) : documents, candidates];
      return rowwise({ ...call, args }, ([target, candidate]) =>
        library().contains(target as string, candidate as string),
      );
    },
  },
];
