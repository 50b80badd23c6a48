import { HUGEINT } from '../../core/types.js';
import type { Arena } from '../../kernels/arena.js';
import { type Column, tightened } from '../../kernels/column.js';
import { SORT_CODE } from '../../kernels/layout/sort.js';
import { type Dictionary, Lane, shapeOf } from '../../kernels/shape.js';
import { flatColumn } from './columns.js';
import { ASCENDING, bitsFor, type Direction, type Field, flatFields, type KeyColumn } from './fields.js';
import { markChanges, sortByFields } from './permutation.js';
import type { Steps } from '../../kernels/steps.js';

function intervalLengths(arena: Arena, { shape, data, validity }: Column, count: number): Column {
  const lengths = arena.values(Lane.I128, count);
  arena.heap.kernels.intervalLengths(data, lengths, count);
  return tightened(arena, { shape: shapeOf(HUGEINT, { nullable: shape.nullable }), data: lengths, validity }, count);
}

/** A u32 for each code, from 0 up to `max`. */
export interface Ranks {
  readonly ranks: number;
  readonly max: number;
}

/** Codes are in no order, so the entries are sorted once and each code stands for its rank. NULL gets a rank too. */
export function* rankCodes(arena: Arena, dictionary: Dictionary, direction: Direction): Steps<Ranks> {
  const { kernels } = arena.heap;
  const { count } = dictionary;
  const entries: Column = { shape: dictionary.shape, data: dictionary.values, validity: 0 };
  const fields = yield* keyFields(arena, [{ ...ASCENDING, column: entries }], count);
  const rows = yield* sortByFields(arena, fields, count);
  const changes = arena.values(Lane.Bit, count);
  kernels.bitsFill(changes, false, count);
  yield* markChanges(arena, fields, rows, count, changes);
  const ranks = arena.values(Lane.I32, count);
  const max = kernels.sortRanks(rows, changes, count, 1, ranks) + 1;
  arena.heap.views.u32[ranks >>> 2] = direction.nullsFirst === direction.descending ? max : 0;
  arena.free(rows);
  arena.free(changes);
  return { ranks, max };
}

function* codeField(arena: Arena, key: KeyColumn, dictionary: Dictionary): Steps<Field> {
  const { ranks, max } = yield* rankCodes(arena, dictionary, key);
  return { kind: SORT_CODE, bits: bitsFor(max), data: key.column.data, width: 4, descending: key.descending, ranks };
}

/** The fields that order `count` rows by some keys. They may point into new blocks of `arena`. */
export function* keyFields(arena: Arena, keys: readonly KeyColumn[], count: number): Steps<Field[]> {
  const fields: Field[] = [];
  for (const key of keys) {
    const { dictionary } = key.column.shape;
    if (dictionary && dictionary.count <= count) fields.push(yield* codeField(arena, key, dictionary));
    else {
      const flat = flatColumn(arena, key.column, count);
      const column = flat.shape.lane === Lane.Interval ? intervalLengths(arena, flat, count) : flat;
      fields.push(...flatFields({ ...key, column }));
    }
  }
  return fields;
}

/** The rows in the stable order of some keys, as u32 in `arena`; or 0 if they are in that order already. */
export function* sortRows(arena: Arena, keys: readonly KeyColumn[], count: number): Steps<number> {
  return yield* sortByFields(arena, yield* keyFields(arena, keys, count), count);
}
