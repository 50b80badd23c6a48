// Sorts the buckets of a join table for its inequalities. wasm/hash/join-ranges.ts describes the memory.
import { isCausedByValue } from '../../core/errors.js';
import { INTEGER } from '../../core/types.js';
import type { Expr } from '../../expression/expr.js';
import type { Arena } from '../../kernels/arena.js';
import { type Column, tightened } from '../../kernels/column.js';
import { Lane, laneFor, shapeOf } from '../../kernels/shape.js';
import type { Workspace } from '../../kernels/vector.js';
import type { Axis } from '../../plan/analysis/inequalities.js';
import type { Execution } from '../execution.js';
import { type Steps, stretches } from '../../kernels/steps.js';
import { shareSteps } from '../parallel/share-steps.js';
import { flatColumn, gathered } from '../sort/columns.js';
import { ASCENDING } from '../sort/fields.js';
import { sortRows } from '../sort/keys.js';
import type { Stream } from '../stream.js';
import { type JoinTable, listMembers } from './join-table.js';

/** How a value of the probe side narrows a row's span. */
export interface Cut {
  readonly value: Expr;
  /** The sorted keys, or 0 for a cut among the heights. */
  readonly keys: number;
  readonly reversed: boolean;
  readonly keepsHigher: boolean;
  readonly after: boolean;
}

export interface RangeIndex {
  readonly cuts: readonly Cut[];
  /** 0 without heights. */
  readonly rungs: number;
  /** The positions, among the join's conditions, of those that hold for all the pairs that the cuts leave. */
  readonly decided: readonly number[];
}

interface ComputedAxis extends Axis {
  readonly column: Column;
}

/** Spans are walked upwards from a lower limit, so an axis that has none is turned round. */
function isReversed({ limits }: Axis): boolean {
  return !limits.some((limit) => limit.isLower);
}

function cutsOf(axis: Axis, keys: number): Cut[] {
  const reversed = isReversed(axis);
  return axis.limits.map(({ left, isLower, isStrict }) => {
    const keepsHigher = isLower !== reversed;
    return { value: left, keys, reversed, keepsHigher, after: isStrict === keepsHigher };
  });
}

/** None if a value is past 64 bits, or fails: the conditions then tell whether any pair needed it. */
async function computeAxis(execution: Execution, rows: Stream, axis: Axis): Promise<ComputedAxis[]> {
  const { keep } = execution;
  try {
    const { count, columns } = await execution.materialize(rows, [axis.right]);
    const column = tightened(keep, flatColumn(keep, columns[0], count), count);
    return column.shape.lane === Lane.I128 && laneFor(column.shape) === Lane.I128 ? [] : [{ ...axis, column }];
  } catch (error) {
    if (isCausedByValue(error)) return [];
    throw error;
  }
}

function* ordinalsOf(arena: Arena, axis: ComputedAxis, count: number): Steps<Column> {
  const { shape, data, validity } = axis.column;
  const out = arena.values(Lane.I64, count);
  yield stretches(count, (first, size) => ['joinOrdinals', shape.lane, data, isReversed(axis), out, first, size]);
  return tightened(arena, { shape: shapeOf(INTEGER, { nullable: shape.nullable }), data: out, validity }, count);
}

/** The buckets in the order of `keys`, less the rows with a NULL there or among the `heights`. */
function* sortMembers(space: Workspace, table: JoinTable, [keys, heights]: Column[], count: number): Steps<JoinTable> {
  const { keep, scratch } = space;
  const { kernels } = keep.heap;
  const order = yield* sortRows(scratch, [{ ...ASCENDING, column: keys }], count);
  const data = scratch.values(Lane.I32, count);
  kernels.fillBytes(data, 0xff, 4 * count);
  kernels.joinNoteBuckets(table.starts, table.members, table.total, keys.validity, heights?.validity ?? 0, data);
  const shape = shapeOf(INTEGER, { lane: Lane.I32, nullable: false });
  const buckets = yield* gathered(scratch, { shape, data, validity: 0 }, order, count);
  const { starts, members } = listMembers(keep, buckets.data, table.total, count);
  if (order !== 0) kernels.gather(4, order, members, members, keep.heap.views.u32[(starts >>> 2) + table.total]);
  keep.free(table.starts);
  keep.free(table.members);
  return { ...table, starts, members };
}

function* buildRanges(
  space: Workspace,
  unsorted: JoinTable,
  axes: readonly ComputedAxis[],
  conditions: readonly Expr[],
  count: number,
): Steps<JoinTable> {
  const { keep, scratch } = space;
  const ordinals: Column[] = [];
  for (const axis of axes) ordinals.push(yield* ordinalsOf(scratch, axis, count));
  const table = yield* sortMembers(space, unsorted, ordinals, count);
  const size = keep.heap.views.u32[(table.starts >>> 2) + table.total];
  const inOrder = (arena: Arena, column: Column): Steps<Column> =>
    gathered(arena, { ...column, validity: 0 }, table.members, size);
  const cuts = cutsOf(axes[0], (yield* inOrder(keep, ordinals[0])).data);
  let rungs = 0;
  if (axes.length > 1) {
    const heights = yield* inOrder(scratch, ordinals[1]);
    rungs = keep.values(Lane.I128, size + 1);
    keep.heap.kernels.joinLinkRungs(heights.data, scratch.values(Lane.I32, size + 1), rungs, size);
    cuts.push(...cutsOf(axes[1], 0));
  }
  const decided = axes.flatMap(({ limits }) => limits.map(({ condition }) => conditions.indexOf(condition)));
  return { ...table, ranges: { cuts, rungs, decided } };
}

/** The table of the build side's `rows`, which has lists of members, made searchable along the axes. */
export async function withRanges(
  execution: Execution,
  table: JoinTable,
  rows: Stream,
  axes: readonly Axis[],
  conditions: readonly Expr[],
): Promise<JoinTable> {
  const count = rows.sourceRows;
  const computed: ComputedAxis[] = [];
  for (const axis of axes) computed.push(...(await computeAxis(execution, rows, axis)));
  if (computed.length === 0) return table;
  return execution.withWorkspace(count, (space) =>
    shareSteps(execution, count, buildRanges(space, table, computed, conditions, count)),
  );
}
