// Sums and averages of integers and decimals, as differences of running totals. That would not be exact for floats.
import { FLOAT, INT128_RANGE, type Range, rangeContains, type SqlType, typeRange } from '../../core/types.js';
import type { Arena } from '../../kernels/arena.js';
import { flatShape, isIntegerLane, Lane, laneFor, laneWidth, shapeOf } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { inLane, strictVector } from '../../kernels/vectors.js';
import type { WindowCall } from '../../plan/plan.js';
import { type KernelCall, type Steps, STRETCH_ROWS, stretches } from '../../kernels/steps.js';
import { flatColumn } from '../sort/columns.js';
import { isNonZero, lengthOf, nullUnless, piecesTable, placesFrom, type Span } from './places.js';
import { columnOf, type Rows } from './rows.js';

/** Plain data. */
export interface Totals {
  /** The sum of the counted rows before each place. */
  readonly address: number;
  readonly lane: Lane;
  readonly range: Range;
}

/** The range of the call's sums, if it needs only those and none can overflow. */
export function rangeOfSums(rows: Rows, call: WindowCall): Range | undefined {
  const [arg] = call.args;
  if (!['sum', 'avg'].includes(call.function) || arg.kind !== 'column' || arg.type.id === 'TIMESTAMP') return undefined;
  const { lane, min, max } = flatShape(columnOf(rows, arg).shape);
  const count = BigInt(rows.count);
  const range = { min: min < 0n ? min * count : 0n, max: max > 0n ? max * count : 0n };
  return isIntegerLane(lane) && lane !== Lane.Bit && rangeContains(typeRange(call.type) ?? INT128_RANGE, range)
    ? range
    : undefined;
}

/** Threads sum a stretch each; running totals of those sums then tell each stretch where to start from. */
export function* prepareTotals(arena: Arena, counted: Rows, call: WindowCall, range: Range): Steps<Totals> {
  const { kernels } = arena.heap;
  const { count } = counted;
  const lane = laneFor(range) === Lane.I128 ? Lane.I128 : Lane.I64;
  const [wide, width] = [lane === Lane.I128, laneWidth(lane)];
  const { shape, data } = flatColumn(arena, columnOf(counted, call.args[0]), count);
  const valueWidth = laneWidth(shape.lane);
  const address = arena.values(lane, count + 1);
  const stretchCount = Math.ceil(count / STRETCH_ROWS);
  const starts = arena.allocateZeroed((stretchCount + 1) * width);
  const add = (first: number, size: number, from: number, to: number, stride: number): KernelCall => [
    'windowAddTotals',
    wide,
    valueWidth,
    data + first * valueWidth,
    from,
    to,
    stride,
    size,
  ];
  const startOf = (stretch: number): number => starts + stretch * width;
  yield stretches(count, (first, size, at) => add(first, size, starts, startOf(at + 1), 0)).slice(0, -1);
  kernels.windowAddTotals(wide, width, startOf(1), starts, startOf(1), width, stretchCount);
  kernels.fillBytes(address, 0, width);
  yield stretches(count, (first, size, at) => add(first, size, startOf(at), address + (first + 1) * width, width));
  return { address, lane, range };
}

function averages(sums: Vector, lengths: Vector, type: SqlType): Vector {
  const { frame, shape } = sums;
  const { kernels } = frame;
  const scale = Number(`1e${type.id === 'DECIMAL' ? type.scale : 0}`);
  const counts = inLane(lengths, Lane.I64);
  const addresses = placesFrom(frame, [sums], (out, count) =>
    kernels.sequence32(sums.data, laneWidth(shape.lane), out, count),
  );
  return strictVector(frame, shapeOf(FLOAT), [addresses, counts], (out, count) =>
    kernels.sumsToFloats(shape.lane, addresses.data, 0, counts.data, scale, out, count),
  );
}

/** `pieces` are among the counted rows. */
export function compileTotals({ address, lane, range }: Totals, call: WindowCall, pieces: readonly Span[]): Vector {
  const { frame } = pieces[0].start;
  const table = piecesTable(pieces);
  const lengths = lengthOf(...pieces);
  const sums = strictVector(frame, shapeOf(call.type, { lane, range }), [], (out, count) =>
    frame.kernels.windowFrameSums(lane === Lane.I128, address, table(), pieces.length, out, count),
  );
  return nullUnless(isNonZero(lengths), call.function === 'avg' ? averages(sums, lengths, call.args[0].type) : sums);
}
