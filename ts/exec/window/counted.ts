// The rows that an aggregate takes: those that pass its FILTER, and have no NULL argument unless it handles them.
import type { ColumnId } from '../../expression/expr.js';
import { boundFunction } from '../../functions/registry.js';
import type { Arena } from '../../kernels/arena.js';
import type { Column } from '../../kernels/column.js';
import { Lane } from '../../kernels/shape.js';
import type { WindowCall } from '../../plan/plan.js';
import { flatColumn, gathered } from '../sort/columns.js';
import { ASCENDING } from '../sort/fields.js';
import { keyFields } from '../sort/keys.js';
import { markChanges, sortByFields } from '../sort/permutation.js';
import type { Steps } from '../../kernels/steps.js';
import { filledBits, type Marks, marksOf } from './marks.js';
import type { SortedRows } from './position.js';
import { columnOf, type Rows } from './rows.js';

/** The arguments of the rows that count, close together. It is plain data. */
export interface CountedRows extends Rows {
  /** Which of the sorted rows they are; undefined for all. */
  readonly marks: Marks | undefined;
}

/** Marks the rows in which no column is NULL, and `filter` is true; undefined if that is all of them. */
export function markPresent(
  arena: Arena,
  count: number,
  columns: readonly Column[],
  filter?: Column,
): Marks | undefined {
  const { kernels } = arena.heap;
  const bitsOf = ({ shape, data }: Column): number => {
    if (shape.lane === Lane.Bit) return data;
    const bits = arena.values(Lane.Bit, count);
    kernels.changeLane(shape.lane, Lane.Bit, data, bits, count);
    return bits;
  };
  const truth = filter ? [flatColumn(arena, filter, count)] : [];
  const nullable = [...columns, ...truth].filter(({ shape }) => shape.nullable);
  const masks = [
    ...nullable.map((column) => (column.shape.dictionary ? bitsOf(column) : column.validity)),
    ...truth.map(bitsOf),
  ];
  if (masks.length === 0) return undefined;
  const bits = filledBits(arena, count, true);
  for (const mask of masks) if (mask !== 0) kernels.bitsAnd(bits, mask, bits, count);
  return marksOf(arena, bits, count);
}

function skipsNulls(call: WindowCall): boolean {
  return boundFunction('aggregate', call.function).nulls !== 'handled';
}

export function markCounted(arena: Arena, rows: Rows, call: WindowCall): Marks | undefined {
  const args = skipsNulls(call) ? call.args.filter((arg) => arg.kind === 'column') : [];
  const columns = args.map((arg) => columnOf(rows, arg));
  return markPresent(arena, rows.count, columns, call.filter && columnOf(rows, call.filter));
}

export function* countedRows(arena: Arena, rows: Rows, call: WindowCall, marks: Marks | undefined): Steps<CountedRows> {
  const { count } = marks ?? rows;
  const columns = new Map<ColumnId, Column>();
  for (const arg of call.args) {
    if (arg.kind !== 'column') continue;
    const column = columnOf(rows, arg);
    const source = skipsNulls(call) ? { ...column, shape: { ...column.shape, nullable: false }, validity: 0 } : column;
    columns.set(arg.id, yield* gathered(arena, source, marks?.places ?? 0, count));
  }
  return { count, columns, marks };
}

/** The rows in the stable order of their arguments, or 0 if they are in it, and bits that mark where those change. */
export function* sortByArguments(
  arena: Arena,
  { count, columns }: CountedRows,
): Steps<{ order: number; changes: number }> {
  const keys = [...columns.values()].map((column) => ({ ...ASCENDING, column }));
  const fields = yield* keyFields(arena, keys, count);
  const order = yield* sortByFields(arena, fields, count);
  const changes = filledBits(arena, count, false);
  yield* markChanges(arena, fields, order, count, changes);
  return { order, changes };
}

/** For each counted row, one more than the last before it with the same arguments, or 0 if there is none. */
function* linkRepeats(arena: Arena, counted: CountedRows): Steps<number> {
  const { count } = counted;
  const { order, changes } = yield* sortByArguments(arena, counted);
  const previous = arena.values(Lane.I32, count);
  arena.heap.kernels.windowLinkRepeats(order, changes, previous, count);
  arena.free(order);
  arena.free(changes);
  return previous;
}

/** Marks those of the counted rows that are the first of their partition with their arguments. */
export function* markFirsts(arena: Arena, rows: SortedRows, counted: CountedRows): Steps<Marks> {
  const previous = yield* linkRepeats(arena, counted);
  const { bits, places } = counted.marks ?? marksOf(arena, filledBits(arena, rows.count, true), rows.count);
  const firsts = arena.values(Lane.Bit, rows.count);
  arena.heap.kernels.bitsCopy(firsts, 0, bits, 0, rows.count);
  arena.heap.kernels.windowDropRepeats(places, previous, rows.partitions.places, firsts, counted.count);
  arena.free(previous);
  return marksOf(arena, firsts, rows.count);
}
