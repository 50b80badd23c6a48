// Aggregates over a count of each value in the frame, which wasm/window/tally.ts keeps as the frame moves.
import type { Arena } from '../../kernels/arena.js';
import type { Column } from '../../kernels/column.js';
import * as layout from '../../kernels/layout/window.js';
import type { Cursor } from '../../kernels/selection.js';
import { Lane } from '../../kernels/shape.js';
import type { Workspace } from '../../kernels/vector.js';
import type { Steps } from '../parallel/steps.js';
import { type CountedRows, sortByArguments } from './counted.js';
import { piecesTable, placesFrom, type Span } from './places.js';
import { wholeColumn } from './rows.js';

/** The frames of a cursor's rows, among the counted rows. */
export type PiecesAt = (cursor: Cursor) => Span[];

export interface Tally {
  readonly address: number;
  /** How many distinct values the rows have. */
  readonly values: number;
  /** The number of each row's value, from 0. */
  readonly numbers: number;
}

/** A tally of the rows' arguments that holds an empty frame. */
export function* emptyTally(arena: Arena, counted: CountedRows): Steps<Tally> {
  const { count } = counted;
  const { kernels } = arena.heap;
  const sorted = yield* sortByArguments(arena, counted);
  const order = sorted.order || arena.values(Lane.I32, count);
  if (sorted.order === 0) kernels.sequence32(0, 1, order, count);
  const [numbers, starts] = [0, 1].map(() => arena.values(Lane.I32, count + 1));
  const values = kernels.windowNumberValues(order, sorted.changes, numbers, starts, count);
  const address = arena.allocateZeroed(layout.TALLY_CELLS + 16 * (values + 1));
  const { u32 } = arena.heap.views;
  u32[(address + layout.TALLY_NUMBERS) >>> 2] = numbers;
  u32[(address + layout.TALLY_ORDER) >>> 2] = order;
  u32[(address + layout.TALLY_STARTS) >>> 2] = starts;
  u32[(address + layout.TALLY_VALUES) >>> 2] = values;
  return { address, values, numbers };
}

/** For each of `count` frames, the first place of its commonest value. */
export function* commonestPlaces(
  space: Workspace,
  count: number,
  counted: CountedRows,
  piecesAt: PiecesAt,
): Steps<Column> {
  const { address } = yield* emptyTally(space.scratch, counted);
  return yield* wholeColumn(space, count, (cursor) => {
    const pieces = piecesAt(cursor);
    const table = piecesTable(pieces);
    return placesFrom(cursor, [], (out, size) =>
      cursor.kernels.windowCommonest(address, table(), pieces.length, out, size),
    );
  });
}
