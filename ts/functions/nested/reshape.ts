// Functions that sort or sift the elements of a list.
import { BodkinError } from '../../core/errors.js';
import { BOOLEAN, INTEGER, type SqlType, typeName } from '../../core/types.js';
import {
  RESHAPE_DESCENDING,
  RESHAPE_DISTINCT,
  RESHAPE_FLATTEN,
  RESHAPE_MISSING,
  RESHAPE_NULLS_FIRST,
  RESHAPE_REVERSE,
  RESHAPE_SHARED,
} from '../../kernels/layout/lists.js';
import { Lane, shapeOf } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { strictVector } from '../../kernels/vectors.js';
import { byLateSetting } from '../arithmetic/batches.js';
import type { Argument, ScalarCall, ScalarFunction, Signature } from '../declaration.js';
import { builtVector } from '../text/results.js';
import { singletonVector } from './packing.js';
import { presentCount } from './reduce.js';
import { elementType, resolveLists, resolveWithElement, TO_LIST } from './types.js';

function reshaped(op: number, args: readonly Vector[], type = args[0].shape.type): Vector {
  const { frame } = args[0];
  // The type of NULL stands for a list too, and then no row has a value.
  if (type.id === 'NULL') return args[0];
  return builtVector({ frame, args, type }, args, (pool, data, count, validity) => {
    frame.kernels.packedReshape(op, args[0].data, args.at(1)?.data ?? 0, validity, pool, data, count);
    return -1;
  });
}

/** Whether `word` is the second of two choices. */
function isSecond(word: string, first: string, second: string): boolean {
  const upper = word.trim().toUpperCase();
  if (upper === first || upper === second) return upper === second;
  throw new BodkinError('FUNCTION', `A list is sorted by '${first}' or '${second}', not by '${word}'`);
}

type Choice = readonly [first: string, second: string, flag: number];

const DIRECTION: Choice = ['ASC', 'DESC', RESHAPE_DESCENDING];
const NULLS: Choice = ['NULLS LAST', 'NULLS FIRST', RESHAPE_NULLS_FIRST];

/** Sorts in an `order`, to which the arguments from `position` on add: each by the next of `choices`. */
function compileSort(outer: ScalarCall, order: number, choices: readonly Choice[], position = 1): Vector {
  if (position === outer.args.length) return reshaped(order, [outer.args[0]]);
  const [first, second, flag] = choices[position - 1];
  return byLateSetting(outer, position, (call, word) =>
    compileSort(call, order + (isSecond(word as string, first, second) ? flag : 0), choices, position + 1),
  );
}

function resolveFlatten([{ type }]: readonly Argument[]): SqlType {
  const element = elementType(type);
  if (element.id === 'LIST') return element;
  if (element.id === 'NULL') return type;
  throw new BodkinError('TYPE', `flatten needs a list of lists, not ${typeName(type)}`);
}

/** Whether lists have an element that is not NULL, or whether they have none. */
function having(wanted: 'some' | 'none', lists: Vector): Vector {
  const { frame } = lists;
  const counts = presentCount(lists);
  return strictVector(frame, shapeOf(BOOLEAN), [counts], (data, count) => {
    frame.kernels.changeLane(Lane.I32, Lane.Bit, counts.data, data, count);
    if (wanted === 'none') frame.kernels.bitsNot(data, data, count);
  });
}

const sameList = ([list]: readonly Argument[]): SqlType => list.type;
const TO_ORDERED: readonly Signature[] = [...TO_LIST, { args: ['LIST', 'TEXT'], returns: sameList }];
const TO_TEST: readonly Signature[] = [{ args: ['LIST', 'LIST'], returns: (args) => resolveLists(args, BOOLEAN) }];

const COMPARING: readonly Omit<ScalarFunction, 'kind'>[] = [
  {
    names: ['list_sort', 'array_sort'],
    doc: "The elements in order: 'ASC' (the default) or 'DESC', then 'NULLS LAST' (the default) or 'NULLS FIRST'.",
    signatures: [...TO_ORDERED, { args: ['LIST', 'TEXT', 'TEXT'], returns: sameList }],
    canFail: true,
    compile: (call) => compileSort(call, 0, [DIRECTION, NULLS]),
  },
  {
    names: ['list_reverse_sort', 'array_reverse_sort'],
    doc: "list_sort with 'DESC'.",
    signatures: TO_ORDERED,
    canFail: true,
    compile: (call) => compileSort(call, RESHAPE_DESCENDING, [NULLS]),
  },
  {
    names: ['list_distinct', 'array_distinct'],
    doc: 'The elements without repeats or NULLs.',
    signatures: TO_LIST,
    compile: ({ args }) => reshaped(RESHAPE_DISTINCT, args),
  },
  {
    names: ['list_unique', 'array_unique'],
    doc: 'The number of distinct elements, NULL aside.',
    signatures: [{ args: ['LIST'], returns: INTEGER }],
    compile: ({ args }) => presentCount(reshaped(RESHAPE_DISTINCT, args)),
  },
  {
    names: ['array_remove'],
    doc: 'The list without the elements that equal a value, which may be NULL.',
    signatures: [{ args: ['LIST', 'ANY'], returns: (args) => resolveWithElement(args) }],
    nulls: 'handled',
    compile: ({ args }) => reshaped(RESHAPE_MISSING, [args[0], singletonVector(args[1])]),
  },
  {
    names: ['list_intersect', 'array_intersect'],
    doc: 'The distinct elements that both lists have, NULL aside.',
    signatures: [{ args: ['LIST', 'LIST'], returns: (args) => resolveLists(args) }],
    compile: ({ args }) => reshaped(RESHAPE_SHARED, args),
  },
  {
    names: ['list_has_any', 'array_has_any', '&&'],
    doc: 'Whether the lists share an element, NULL aside.',
    signatures: TO_TEST,
    compile: ({ args }) => having('some', reshaped(RESHAPE_SHARED, args)),
  },
  {
    names: ['list_has_all', 'array_has_all', '@>'],
    doc: 'Whether the first list has every element of the second, NULL aside.',
    signatures: TO_TEST,
    compile: ({ args }) => having('none', reshaped(RESHAPE_MISSING, args.toReversed())),
  },
  {
    names: ['<@'],
    doc: 'list_has_all with its arguments exchanged.',
    signatures: TO_TEST,
    compile: ({ args }) => having('none', reshaped(RESHAPE_MISSING, args)),
  },
];

export const RESHAPE_FUNCTIONS: readonly ScalarFunction[] = [
  ...COMPARING.map((declaration): ScalarFunction => ({ kind: 'scalar', compares: 0, ...declaration })),
  {
    kind: 'scalar',
    names: ['list_reverse', 'array_reverse'],
    doc: 'The elements, last first.',
    signatures: TO_LIST,
    compile: ({ args }) => reshaped(RESHAPE_REVERSE, args),
  },
  {
    kind: 'scalar',
    names: ['flatten'],
    doc: 'Joins the lists in a list.',
    signatures: [{ args: ['LIST'], returns: resolveFlatten }],
    compile: ({ args, type }) => reshaped(RESHAPE_FLATTEN, args, type),
  },
];
