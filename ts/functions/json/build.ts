// Functions that make documents. Pieces of text are joined, and then parsed to check the depth and drop repeated keys.
import { BodkinError } from '../../core/errors.js';
import { JSON_TYPE, type SqlType, TEXT } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { VIEW_BYTES } from '../../kernels/layout/memory.js';
import { Lane, shapeOf } from '../../kernels/shape.js';
import { type Frame, Vector } from '../../kernels/vector.js';
import { constantVector } from '../../kernels/vectors.js';
import { compileCast } from '../cast/cast.js';
import { parsedJson, quotedJson } from '../cast/json.js';
import { bagState, contentsFinisher } from '../collecting/bags.js';
import type { AggregateFunction, AggregateUse, Finisher, FunctionDeclaration, ScalarFunction } from '../declaration.js';
import { rowwise } from '../rowwise.js';
import { concatVector } from '../text/concat.js';
import { library, load, pathOf } from './library.js';
import type { Edit } from './trees.js';

type Piece = Vector | string;

function cast(vector: Vector, type: SqlType): Vector {
  return compileCast({ frame: vector.frame, args: [vector], type }, false);
}

/** Unlike a cast, this takes text as a string, not as a document. */
function toJson(values: Vector): Vector {
  const { id } = values.shape.type;
  return id === 'TEXT' || id === 'BLOB' ? quotedJson(cast(values, TEXT)) : cast(values, JSON_TYPE);
}

/** As `toJson`, with null for NULL. */
function member(source: Vector): Vector {
  const { frame } = source;
  const values = toJson(source);
  const nulls = constantVector(frame, 'null', JSON_TYPE);
  const data = frame.buffer(Lane.View);
  return new Vector(frame, shapeOf(JSON_TYPE, { nullable: false }), (out, count) => {
    const { validity } = values.load();
    if (validity !== 0) frame.kernels.blend(VIEW_BYTES, validity, values.data, nulls.load().data, data, count);
    out.data = validity === 0 ? values.data : data;
  });
}

function key(source: Vector): Vector {
  const { frame } = source;
  const keys = quotedJson(cast(source, TEXT));
  return new Vector(frame, { ...keys.shape, nullable: false }, (out, count) => {
    const { data, validity } = keys.load();
    if (validity !== 0 && frame.kernels.bitsCount(validity, count) < count) {
      throw new BodkinError('FUNCTION', 'A key of a JSON object cannot be NULL');
    }
    out.data = data;
  });
}

function joined(frame: Frame, pieces: readonly Piece[], required: readonly Vector[] = []): Vector {
  const args = pieces.map((piece) => (typeof piece === 'string' ? constantVector(frame, piece, TEXT) : piece));
  return concatVector({ frame, args, type: TEXT }, args, required);
}

function container(frame: Frame, [opener, closer]: string, items: readonly (readonly Piece[])[]): Vector {
  const inside = items.flatMap((item, index) => (index === 0 ? item : [',', ...item]));
  return parsedJson(joined(frame, [opener, ...inside, closer]), false);
}

function pairs<Item>(items: readonly Item[]): [Item, Item][] {
  return Array.from({ length: items.length / 2 }, (_, index) => [items[2 * index], items[2 * index + 1]]);
}

function requireEven(name: string, count: number, what: string): void {
  if (count % 2 !== 0) throw new BodkinError('TYPE', `${name} needs a value after each ${what}`);
}

function builder(
  names: readonly string[],
  doc: string,
  rest: Pick<ScalarFunction, 'signatures' | 'compile' | 'load'>,
): ScalarFunction {
  return { kind: 'scalar', names, doc, nulls: 'handled', canFail: true, ...rest };
}

function editor(edit: Edit, doc: string): ScalarFunction {
  const isValue = (index: number): boolean => edit !== 'remove' && index > 0 && index % 2 === 0;
  const apply = ([document, ...rest]: Value[]): Value => {
    if (document === null || rest.includes(null)) return null;
    const texts = rest as string[];
    const changes = edit === 'remove' ? texts.map((path) => [path, 'null'] as const) : pairs(texts);
    return library().edited(edit, document as string, changes);
  };
  return builder([`json_${edit}`], doc, {
    signatures: [
      {
        args: edit === 'remove' ? ['JSON', 'TEXT'] : ['JSON', 'TEXT', 'ANY'],
        variadic: true,
        returns(args) {
          if (edit !== 'remove') requireEven(`json_${edit}`, args.length - 1, 'path');
          const types = args.map(({ type, value }, index) => {
            if (index === 0 || isValue(index)) return type;
            if (typeof value === 'string') pathOf(value);
            return TEXT;
          });
          return { args: types, returns: JSON_TYPE };
        },
      },
    ],
    load,
    compile: (call) =>
      rowwise({ ...call, args: call.args.map((arg, index) => (isValue(index) ? member(arg) : arg)) }, apply, 'handled'),
  });
}

/** Every item follows a comma, so that groups merge by joining; the first comma is dropped at the end. */
function gathered(use: AggregateUse, brackets: string, item: () => readonly Piece[]): Finisher {
  const bag = bagState(use, `JSON ${brackets}`, use.args, () => joined(use.frame, [',', ...item()]));
  return (states) => {
    const items = contentsFinisher(bag, 1, TEXT)(states);
    return parsedJson(joined(states.frame, [brackets[0], items, brackets[1]], [items]), false);
  };
}

const GATHERING = {
  kind: 'aggregate',
  nulls: 'handled',
  ordered: true,
  keepsValues: true,
} satisfies Partial<AggregateFunction>;

export const BUILD_FUNCTIONS: readonly FunctionDeclaration[] = [
  {
    kind: 'scalar',
    names: ['to_json', 'json_quote'],
    doc: 'The value as JSON. Text becomes a string, where a cast would parse it.',
    signatures: [{ args: ['ANY'], returns: JSON_TYPE }],
    compile: ({ args }) => toJson(args[0]),
  },
  builder(['json_array'], 'An array of the arguments.', {
    signatures: [
      { args: [], returns: JSON_TYPE },
      { args: ['ANY'], variadic: true, returns: JSON_TYPE },
    ],
    compile: ({ frame, args }) =>
      container(
        frame,
        '[]',
        args.map((arg) => [member(arg)]),
      ),
  }),
  builder(['json_object'], 'An object of keys, each followed by its value.', {
    signatures: [
      { args: [], returns: JSON_TYPE },
      {
        args: ['ANY'],
        variadic: true,
        returns(args) {
          requireEven('json_object', args.length, 'key');
          return JSON_TYPE;
        },
      },
    ],
    compile: ({ frame, args }) =>
      container(
        frame,
        '{}',
        pairs(args).map(([name, value]) => [key(name), ':', member(value)]),
      ),
  }),
  editor('set', 'The document with a value at each path, added or replaced.'),
  editor('insert', 'The document with a value added at each path that has none.'),
  editor('replace', 'The document with the value at each path replaced, where there is one.'),
  editor('remove', 'The document without the values at the paths.'),
  editor(
    'array_append',
    'The document with a value added to the array at each path. Another value there becomes an array.',
  ),
  builder(['json_merge_patch'], 'Applies each document as a patch to those before it, by RFC 7396.', {
    signatures: [{ args: ['JSON', 'JSON'], variadic: true, returns: JSON_TYPE }],
    load,
    compile: (call) => rowwise(call, (documents) => library().mergePatch(documents as (string | null)[]), 'handled'),
  }),
  {
    ...GATHERING,
    names: ['json_arrayagg', 'json_group_array'],
    doc: 'A JSON array of the values, with null for NULL.',
    signatures: [{ args: ['ANY'], returns: JSON_TYPE }],
    compile: (use: AggregateUse) => gathered(use, '[]', () => [member(use.args[0])]),
  },
  {
    ...GATHERING,
    names: ['json_objectagg', 'json_group_object'],
    doc: 'A JSON object of the keys and values. Of equal keys the last wins.',
    signatures: [{ args: ['ANY', 'ANY'], returns: JSON_TYPE }],
    compile: (use: AggregateUse) => gathered(use, '{}', () => [key(use.args[0]), ':', member(use.args[1])]),
  },
];
