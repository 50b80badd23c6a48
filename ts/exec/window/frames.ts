import { BodkinError } from '../../core/errors.js';
import { formatValue } from '../../core/format.js';
import type { SqlType } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { compare, constant, type Expr, exprKey, isNull, junction } from '../../expression/expr.js';
import { Cursor } from '../../kernels/selection.js';
import { Lane } from '../../kernels/shape.js';
import { readValue } from '../../kernels/values.js';
import type { Vector, Workspace } from '../../kernels/vector.js';
import type { FrameBound, SortKey, WindowFrame } from '../../plan/plan.js';
import type { Steps } from '../../kernels/steps.js';
import { amongMarks, greatest, least, placesFrom, placesOfMarks, shifted, type Span } from './places.js';
import type { Position } from './position.js';
import { prepareSearch, type RangeSearch, searchedBound } from './range.js';
import { eachBatch, type Rows, scopeOver } from './rows.js';

type PreparedBound = FrameBound & { readonly search?: RangeSearch };

/** A frame whose offsets have been checked. It is plain data. */
export interface PreparedFrame extends WindowFrame {
  readonly start: PreparedBound;
  readonly end: PreparedBound;
}

/** Text that is equal for frames that are written the same. */
export function frameKey({ unit, start, end, exclude }: WindowFrame): string {
  return [
    unit,
    exclude,
    ...[start, end].map((bound) => bound.kind + ('offset' in bound ? exprKey(bound.offset) : '')),
  ].join();
}

function zeroOf({ id }: SqlType): Value {
  return id === 'INTERVAL' ? { months: 0, days: 0, nanos: 0n } : id === 'FLOAT' ? 0 : 0n;
}

function* checkOffset(space: Workspace, rows: Rows, offset: Expr): Steps<void> {
  const cursor = new Cursor(space);
  const scope = scopeOver(cursor, rows);
  const wrong = scope.flat(
    junction('or', [isNull(offset), compare('<', offset, constant(zeroOf(offset.type), offset.type))]),
  );
  const values = scope.flat(offset);
  const found = cursor.buffer(Lane.I32);
  yield* eachBatch(cursor, 0, offset.kind === 'constant' ? 1 : rows.count, () => {
    if (cursor.kernels.bitsToRows(wrong.load().data, found, cursor.count) === 0) return;
    const value = readValue(cursor.heap, values.load(), cursor.heap.views.u32[found >>> 2]);
    const shown = value === null ? 'NULL' : `negative: ${formatValue(value, offset.type)}`;
    throw new BodkinError('FUNCTION', `The offset of a window frame must not be ${shown}`);
  });
}

export function* prepareFrame(
  space: Workspace,
  rows: Rows,
  frame: WindowFrame,
  order: readonly SortKey[],
): Steps<PreparedFrame> {
  function* prepare(bound: FrameBound): Steps<PreparedBound> {
    if (!('offset' in bound)) return bound;
    yield* checkOffset(space, rows, bound.offset);
    if (frame.unit !== 'range') return bound;
    return { ...bound, search: yield* prepareSearch(space, rows, order[0], bound.offset, bound.kind === 'preceding') };
  }
  return { ...frame, start: yield* prepare(frame.start), end: yield* prepare(frame.end) };
}

/** Each origin moved by `sign` times its step, and held within `limits`. */
function stepped(origins: Vector, steps: Vector, sign: number, { start, end }: Span): Vector {
  const { frame } = origins;
  return placesFrom(frame, [origins, start, end], (out, count) =>
    frame.kernels.windowStep(origins.data, steps.load().data, sign, start.data, end.data, out, count),
  );
}

function boundPlaces(position: Position, unit: WindowFrame['unit'], bound: PreparedBound, edge: keyof Span): Vector {
  const { partition, peers, row } = position;
  if (!('offset' in bound)) {
    if (bound.kind === 'currentRow') return (unit === 'rows' ? row : peers)[edge];
    return bound.kind === 'unboundedPreceding' ? partition.start : partition.end;
  }
  if (bound.search) return searchedBound(position, bound.search, edge === 'end');
  const steps = position.integer(bound.offset);
  const sign = bound.kind === 'preceding' ? -1 : 1;
  if (unit === 'rows') return stepped(row[edge], steps, sign, partition);
  const marks = position.rows.peers;
  const origins = edge === 'end' ? peers.number : shifted(peers.number, -1);
  return placesOfMarks(marks, stepped(origins, steps, sign, amongMarks(marks, partition)));
}

function compilePieces(position: Position, frame: PreparedFrame): Span[] {
  const start = boundPlaces(position, frame.unit, frame.start, 'start');
  const end = greatest(start, boundPlaces(position, frame.unit, frame.end, 'end'));
  if (frame.exclude === 'none') return [{ start, end }];
  const inside = (span: Span): Span => ({
    start: least(greatest(span.start, start), end),
    end: least(greatest(span.end, start), end),
  });
  const gap = inside(frame.exclude === 'currentRow' ? position.row : position.peers);
  const kept = frame.exclude === 'ties' ? [inside(position.row)] : [];
  return [{ start, end: gap.start }, ...kept, { start: gap.end, end }];
}

/** Each row's frame, as one to three spans in order. */
export function framePieces(position: Position, frame: PreparedFrame): readonly Span[] {
  let pieces = position.frames.get(frame);
  if (!pieces) position.frames.set(frame, (pieces = compilePieces(position, frame)));
  return pieces;
}
