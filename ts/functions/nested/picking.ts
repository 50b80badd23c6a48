// Functions that take elements by their positions.
import { INTEGER, listType, structType } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { constantVector } from '../../kernels/vectors.js';
import type { ScalarFunction } from '../declaration.js';
import { rowwise } from '../rowwise.js';
import { simpleFunction } from '../simple.js';
import { checkSize } from '../text/results.js';
import { compileListSlice } from './access.js';
import { elementVector } from './packing.js';
import { elementType, resolveWithElement, TO_ELEMENT, TO_LIST } from './types.js';

type List = readonly Value[];

function resized([list, size, filler = null]: Value[]): Value {
  checkSize(Number(size));
  const given = list as List | null;
  return given && Array.from({ length: Number(size) }, (_, at) => (at < given.length ? given[at] : filler));
}

function zipped(args: Value[]): Value {
  const lists = args as (List | null)[];
  const length = Math.max(...lists.map((list) => list?.length ?? 0));
  return Array.from({ length }, (_, at) => lists.map((list) => list?.[at] ?? null));
}

function endFunction(which: string, position: bigint): ScalarFunction {
  return {
    kind: 'scalar',
    names: [`list_${which}`],
    doc: `The ${which} element.`,
    signatures: TO_ELEMENT,
    compile: ({ frame, args, type }) => elementVector(args[0], constantVector(frame, position, INTEGER), type),
  };
}

function popFunction(name: string, which: string, kept: readonly bigint[]): ScalarFunction {
  return {
    kind: 'scalar',
    names: [name],
    doc: `The list without its ${which} element.`,
    signatures: TO_LIST,
    compile({ frame, args: [list], type }) {
      const ends = kept.map((position) => constantVector(frame, position, INTEGER));
      return type.id === 'LIST' ? compileListSlice({ frame, args: [list, ...ends], type }) : list;
    },
  };
}

export const PICKING_FUNCTIONS: readonly ScalarFunction[] = [
  endFunction('first', 1n),
  endFunction('last', -1n),
  popFunction('array_pop_front', 'first', [2n, -1n]),
  popFunction('array_pop_back', 'last', [1n, -2n]),
  simpleFunction(
    ['list_select', 'array_select'],
    'The elements at a list of positions.',
    [{ args: ['LIST', 'LIST'], returns: ([{ type }]) => ({ args: [type, listType(INTEGER)], returns: type }) }],
    (list: List, positions: List) => positions.map((position) => list[Number(position) - 1] ?? null),
  ),
  {
    kind: 'scalar',
    names: ['list_resize', 'array_resize'],
    doc: 'The list cut to a length, or filled up to it with NULL or the third argument.',
    signatures: [
      { args: ['LIST', 'INTEGER'], returns: ([{ type }]) => ({ args: [type, INTEGER], returns: type }) },
      {
        args: ['LIST', 'INTEGER', 'ANY'],
        returns([list, , filler]) {
          const { args, returns } = resolveWithElement([list, filler]);
          return { args: [args[0], INTEGER, args[1]], returns };
        },
      },
    ],
    nulls: 'handled',
    canFail: true,
    compile: (call) => rowwise(call, resized, 'handled'),
  },
  {
    kind: 'scalar',
    names: ['list_zip', 'array_zip'],
    doc: 'A list of rows, each with the elements at one position. Shorter lists are padded with NULL.',
    signatures: [
      {
        args: ['LIST'],
        variadic: true,
        returns: (args) => listType(structType(args.map(({ type }) => ({ name: '', type: elementType(type) })))),
      },
    ],
    nulls: 'handled',
    compile: (call) => rowwise(call, zipped, 'handled'),
  },
];
