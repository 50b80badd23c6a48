import { columnRef, compare, constant } from '../../expression/expr.js';
import type { Arena } from '../../kernels/arena.js';
import type { Column, Relation } from '../../kernels/column.js';
import { Lane, laneWidth } from '../../kernels/shape.js';
import { readValue } from '../../kernels/values.js';
import { searchAxes } from '../../plan/analysis/inequalities.js';
import type { Join, JoinType, Plan, PlanColumn } from '../../plan/plan.js';
import { outputColumns } from '../../plan/traverse.js';
import type { Execution } from '../execution.js';
import { shareSteps } from '../parallel/share-steps.js';
import { costlyStream, relationStream, type Stream, withStep } from '../stream.js';
import { buildJoinTable, type JoinTable } from './join-table.js';
import { carryFilters, type KeyFilter, keyFilter } from './key-filter.js';
import type { ProbeSpec } from './probe.js';
import { withRanges } from './range-index.js';

/** Buckets are large from this size on. */
const LARGE_BUCKET = 16;
/** Sorting a build row takes as long as testing this many pairs, and a row of a plain pipeline as long as this many. */
const PAIRS_PER_SORTED_ROW = 8;
const PAIRS_PER_ROW = 4;
/** A left side of up to this many rows has too few morsels to share out evenly. */
const FEW_ROWS = 2 ** 18;

function among(...types: JoinType[]): (type: JoinType) => boolean {
  return (type) => types.includes(type);
}

const padsRight = among('left', 'full', 'single');
const flagsRight = among('right', 'full', 'rightSemi', 'rightAnti');
const dropsUnmatchedLeft = among('inner', 'semi', 'right', 'rightSemi', 'rightAnti');
/** Each output row has the values of a real left row, or of a real right row: so a filter on them may be applied first. */
const neverPadsLeft = among('inner', 'left', 'single', 'semi', 'anti', 'mark');
const neverPadsRight = among('inner', 'right', 'rightSemi', 'rightAnti');

/** The column with a NULL after its last row, in the padding of its buffer. */
function withNullRow(arena: Arena, { shape, data, validity }: Column, count: number): Column {
  const { kernels } = arena.heap;
  const width = laneWidth(shape.lane);
  kernels.fillBytes(data + count * width, 0, width);
  if (shape.dictionary) return { shape: { ...shape, nullable: true }, data, validity };
  const bits = arena.values(Lane.Bit, count + 1);
  kernels.bitsCopy(bits, 0, validity, 0, count);
  arena.heap.views.u8[bits + (count >>> 3)] &= ~(1 << (count & 7));
  return { shape: { ...shape, nullable: true }, data, validity: bits };
}

function filtersOn(side: Plan, filters: readonly KeyFilter[]): KeyFilter[] {
  if (filters.length === 0) return [];
  const ids = new Set(outputColumns(side).map((column) => column.id));
  return filters.filter((filter) => ids.has(filter.column));
}

/** What the filters from above say about each side. A right row is of no use if only dropped left rows match it. */
function splitFilters(join: Join, filters: readonly KeyFilter[]): { left: KeyFilter[]; right: KeyFilter[] } {
  const left = neverPadsLeft(join.type) ? filtersOn(join.left, filters) : [];
  const right = neverPadsRight(join.type) ? filtersOn(join.right, filters) : [];
  return { left, right: [...right, ...join.keys.flatMap((key) => carryFilters(left, key.left, key.right))] };
}

/** The filter that each key gives the left side, if any. */
function ownFilters(arena: Arena, join: Join, keys: readonly Column[], count: number): ReturnType<typeof keyFilter>[] {
  return join.keys.map(({ left, nullsEqual }, index) => {
    // A filter drops NULLs, which here would match.
    const applies =
      dropsUnmatchedLeft(join.type) && left.kind === 'column' && !(nullsEqual && keys[index].shape.nullable);
    return applies ? keyFilter(arena, left.id, keys[index], count) : undefined;
  });
}

/** One right row that joins every left row needs no table: its values are constants. */
function joinOneRow(
  execution: Execution,
  left: Stream,
  join: Join,
  columns: readonly PlanColumn[],
  row: Relation,
): Stream {
  const bindings = columns.map(({ id, type }, index) => ({
    id,
    expr: constant(readValue(execution.heap, row.columns[index], 0), type),
  }));
  const joined = withStep(left, { kind: 'project', bindings });
  return join.conditions.reduce((stream, condition) => withStep(stream, { kind: 'filter', condition }), joined);
}

/** About how many build rows share a bucket with one of them; 0 if none does. */
function usualBucket({ total, fanOut }: JoinTable, count: number): number {
  return total && Math.max(count / total, fanOut ** 2 / count);
}

function paysToSort({ keys }: Join, left: Stream, pairsPerRow: number, count: number): boolean {
  return (
    (keys.length === 0 || pairsPerRow >= LARGE_BUCKET) && left.maxRows * pairsPerRow >= PAIRS_PER_SORTED_ROW * count
  );
}

/** A few left rows that each meet many right ones are held, so that threads can take them in small morsels. */
async function spreadOut(execution: Execution, join: Join, left: Stream, pairsPerRow: number): Promise<Stream> {
  const { pool, parallelRows } = execution.runtime;
  const rowCost = pairsPerRow / PAIRS_PER_ROW;
  const pays = pairsPerRow >= LARGE_BUCKET && left.maxRows <= FEW_ROWS && left.maxRows * rowCost >= parallelRows;
  if (!pays || pool.size === 0 || left.serial) return left;
  const columns = outputColumns(join.left);
  const rows = await execution.materialize(left, columns.map(columnRef));
  return costlyStream(
    rows,
    columns.map((column) => column.id),
    rowCost,
  );
}

export async function openJoin(execution: Execution, join: Join, filters: readonly KeyFilter[]): Promise<Stream> {
  const { type, keys } = join;
  const { keep } = execution;
  const pushed = splitFilters(join, filters);
  const columns = outputColumns(join.right);
  const right = await execution.open(join.right, pushed.right);
  const built = await execution.materialize(right, [...columns.map(columnRef), ...keys.map((key) => key.right)]);
  const { count } = built;
  const keyColumns = built.columns.slice(columns.length);
  const ids = columns.map((column) => column.id);
  if (count === 0 && dropsUnmatchedLeft(type)) return execution.noRows(outputColumns(join));

  const own = ownFilters(keep, join, keyColumns, count);
  const left = await execution.open(join.left, [...pushed.left, ...own.flatMap((made) => made?.filter ?? [])]);
  const alwaysPairs = type === 'inner' || (join.conditions.length === 0 && among('left', 'single')(type));
  if (count === 1 && keys.length === 0 && alwaysPairs) return joinOneRow(execution, left, join, columns, built);

  const testsExistence = join.conditions.length === 0 && among('semi', 'anti', 'mark')(type);
  const side = { keys, columns: keyColumns, count, sets: own.map((made) => made?.set ?? 0), testsExistence };
  let table = await execution.withWorkspace(count, (space) =>
    shareSteps(execution, count, buildJoinTable(space, side)),
  );
  const checks =
    table.layout.kind === 'hashed'
      ? keys.map((key) => compare(key.nullsEqual ? 'same' : '=', key.left, key.right))
      : [];
  const conditions = [...checks, ...join.conditions];
  const pairsPerRow = usualBucket(table, count);
  if (table.fanOut > 1 && paysToSort(join, left, pairsPerRow, count)) {
    table = await withRanges(execution, table, relationStream(built, ids), searchAxes(join), conditions);
  }
  const columnOf = (index: number): Column =>
    padsRight(type) ? withNullRow(keep, built.columns[index], count) : built.columns[index];
  const probe: ProbeSpec = {
    kind: 'probe',
    type,
    table,
    keys: keys.map((key) => key.left),
    conditions,
    build: new Map(ids.map((id, index) => [id, columnOf(index)])),
    buildCount: count,
    flags: flagsRight(type) ? keep.allocateZeroed(count) : 0,
    mark: join.mark?.id,
  };
  const input = await spreadOut(execution, join, left, pairsPerRow);
  const stream = withStep(input, probe, among('inner', 'left', 'right', 'full')(type) ? table.fanOut : 1);
  if (type === 'right' || type === 'full') return { ...stream, maxRows: stream.maxRows + count };
  if (type !== 'rightSemi' && type !== 'rightAnti') return stream;

  await execution.run(stream, { kind: 'collect', exprs: [] });
  const rows = keep.values(Lane.I32, count);
  const kept = execution.heap.kernels.joinListFlagged(probe.flags, type === 'rightSemi', 0, rows, count);
  return relationStream(built, ids, { rows, count: kept });
}
