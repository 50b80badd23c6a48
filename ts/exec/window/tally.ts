// Aggregates over a count of each value in the frame, which wasm/window/tally.ts keeps as the frame moves.
import type { Arena } from '../../kernels/arena.js';
import type { Column } from '../../kernels/column.js';
import * as layout from '../../kernels/layout/window.js';
import type { Cursor } from '../../kernels/selection.js';
import { Lane } from '../../kernels/shape.js';
import type { Vector, Workspace } from '../../kernels/vector.js';
import type { Steps } from '../../kernels/steps.js';
import { bitsFor } from '../sort/fields.js';
import { type CountedRows, sortByArguments } from './counted.js';
import { piecesTable, placesFrom, type Span } from './places.js';
import { wholeColumn } from './rows.js';

/** The frames of a cursor's rows, among the counted rows. */
export type PiecesAt = (cursor: Cursor) => Span[];

/** The distinct arguments of some rows, numbered in order, as a tally refers to them. It is plain data. */
export interface Numbering {
  readonly values: number;
  readonly numbers: number;
  readonly order: number;
  readonly starts: number;
}

export function* numberValues(arena: Arena, counted: CountedRows): Steps<Numbering> {
  const { count } = counted;
  const { kernels } = arena.heap;
  const sorted = yield* sortByArguments(arena, counted);
  const order = sorted.order || arena.values(Lane.I32, count);
  if (sorted.order === 0) kernels.sequence32(0, 1, order, count);
  const [numbers, starts] = [0, 1].map(() => arena.values(Lane.I32, count + 1));
  const values = kernels.windowNumberValues(order, sorted.changes, numbers, starts, count);
  return { values: 2 ** bitsFor(Math.max(0, values - 1)), numbers, order, starts };
}

/** The address of a tally that holds an empty frame. */
export function emptyTally(arena: Arena, { values, numbers, order, starts }: Numbering): number {
  const address = arena.allocateZeroed(layout.TALLY_CELLS + 16 * (values + 1));
  const { u32 } = arena.heap.views;
  u32[(address + layout.TALLY_NUMBERS) >>> 2] = numbers;
  u32[(address + layout.TALLY_ORDER) >>> 2] = order;
  u32[(address + layout.TALLY_STARTS) >>> 2] = starts;
  u32[(address + layout.TALLY_VALUES) >>> 2] = values;
  return address;
}

/** For each of `count` frames, the first place of its commonest value. */
export function* commonestPlaces(
  space: Workspace,
  count: number,
  counted: CountedRows,
  piecesAt: PiecesAt,
): Steps<Column> {
  const address = emptyTally(space.scratch, yield* numberValues(space.scratch, counted));
  return yield* wholeColumn(space, count, (cursor) => {
    const pieces = piecesAt(cursor);
    const table = piecesTable(pieces);
    return placesFrom(cursor, [], (out, size) =>
      cursor.kernels.windowCommonest(address, table(), pieces.length, out, size),
    );
  });
}

/** Finds the nth least value in each frame of a batch. */
export interface RankSelector {
  /** How many values each frame has. */
  readonly counts: Vector;
  /** Writes the place of a row with `nths` lesser values in each frame; any readable place for an empty frame. */
  select(nths: number, out: number): void;
}

/** Ranks the distinct values. Each thread has a tally, which goes over a batch's frames again for each question. */
export function distinctSelector(numbering: Numbering, pieces: readonly Span[]): RankSelector {
  const { frame } = pieces[0].start;
  const tally = emptyTally(frame.space.scratch, numbering);
  const table = piecesTable(pieces);
  const select = (nths: number, out: number): void =>
    frame.kernels.windowDistinctRanks(tally, table(), pieces.length, nths, out, frame.count);
  return { counts: placesFrom(frame, [], (out) => select(0, out)), select };
}
