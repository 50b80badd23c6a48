// Chooses how each call is computed, builds once what that needs, and compiles the rest for each thread.
import { boundFunction, findFunction } from '../../functions/registry.js';
import type { Column } from '../../kernels/column.js';
import type { Cursor } from '../../kernels/selection.js';
import type { Vector, Workspace } from '../../kernels/vector.js';
import { reshape } from '../../kernels/vectors.js';
import type { WindowCall } from '../../plan/plan.js';
import type { Steps } from '../../kernels/steps.js';
import { type CountedRows, countedRows, markCounted, markFirsts, markPresent } from './counted.js';
import { distinctResults } from './distinct.js';
import { framePieces, type PreparedFrame } from './frames.js';
import type { Marks } from './marks.js';
import { compileNth, compileShift, SHIFTS } from './navigation.js';
import { orderedResults, type Ranking, rankRows } from './ordered.js';
import { amongMarks, lengthOf, type Span, valuesInFrames } from './places.js';
import { Position, type SortedRows } from './position.js';
import { compileRanked, isRanked } from './ranked.js';
import { countingShape, RANKINGS } from './ranking.js';
import { columnOf } from './rows.js';
import { compileRunning, prepareRunning, type RunningResults } from './running.js';
import { commonestPlaces, type Numbering, numberValues } from './tally.js';
import { compileTotals, prepareTotals, rangeOfSums, type Totals } from './totals.js';
import { compileTree, prepareTree, type Tree } from './tree.js';

/** Plain data. `marks` are the rows that the call takes notice of; undefined for all. */
export type Method = { readonly marks?: Marks | undefined } & (
  | { readonly kind: 'function'; readonly ranking?: Ranking }
  | { readonly kind: 'count' }
  | { readonly kind: 'picked'; readonly values: Column; readonly places: Column }
  | { readonly kind: 'totals'; readonly totals: Totals }
  | { readonly kind: 'running'; readonly running: RunningResults }
  | { readonly kind: 'ranked'; readonly counted: CountedRows; readonly distinct?: Numbering }
  | { readonly kind: 'tree'; readonly counted: CountedRows; readonly tree: Tree }
  | { readonly kind: 'results'; readonly results: Column }
);

export interface PreparedCall {
  readonly call: WindowCall;
  readonly frame: PreparedFrame;
  readonly method: Method;
}

export function usesFrame(call: WindowCall): boolean {
  return !RANKINGS[call.function] && !SHIFTS[call.function];
}

export function usesPeers(call: WindowCall): boolean {
  if (!usesFrame(call)) return RANKINGS[call.function]?.usesPeers ?? false;
  const { unit, start, end, exclude } = call.frame;
  const bounded = start.kind !== 'unboundedPreceding' || end.kind !== 'unboundedFollowing';
  return (unit !== 'rows' && bounded) || exclude === 'group' || exclude === 'ties';
}

function piecesAmong(position: Position, frame: PreparedFrame, marks: Marks | undefined): Span[] {
  return framePieces(position, frame).map((span) => amongMarks(marks, span));
}

function* prepareAggregate(space: Workspace, rows: SortedRows, call: WindowCall, frame: PreparedFrame): Steps<Method> {
  const { keep } = space;
  const anchored = frame.start.kind === 'unboundedPreceding' && frame.exclude === 'none';
  const whole =
    anchored &&
    (frame.end.kind === 'unboundedFollowing' || (frame.unit !== 'rows' && rows.peers.count === rows.partitions.count));
  let marks = markCounted(keep, rows, call);
  const { ignoresDuplicates, picksCommonest } = boundFunction('aggregate', call.function);
  const piecesAt = (cursor: Cursor): Span[] => piecesAmong(new Position(cursor, rows), frame, marks);
  if (call.order) {
    const ranking = yield* rankRows(space.scratch, rows, call.order, marks);
    const all = yield* countedRows(keep, rows, call, marks);
    return { kind: 'results', results: yield* orderedResults(space, rows.count, all, call, ranking, piecesAt) };
  }
  if (call.distinct && !ignoresDuplicates) {
    const all = yield* countedRows(keep, rows, call, marks);
    if (!anchored && all.count > 0 && isRanked(rows, call)) {
      return { kind: 'ranked', marks, counted: all, distinct: yield* numberValues(keep, all) };
    }
    if (!anchored) return { kind: 'results', results: yield* distinctResults(space, rows.count, all, call, piecesAt) };
    marks = yield* markFirsts(keep, rows, all);
  }
  if (call.function === 'count') return { kind: 'count', marks };
  const counted = yield* countedRows(keep, rows, call, marks);
  const sums = whole ? undefined : rangeOfSums(rows, call);
  if (sums) return { kind: 'totals', marks, totals: yield* prepareTotals(keep, counted, call, sums) };
  if (!whole && counted.count > 0 && isRanked(rows, call)) return { kind: 'ranked', marks, counted };
  if (!whole && counted.count > 0 && picksCommonest && call.args[0].kind === 'column') {
    const places = yield* commonestPlaces(space, rows.count, counted, piecesAt);
    return { kind: 'picked', marks, values: columnOf(counted, call.args[0]), places };
  }
  if (anchored) return { kind: 'running', running: yield* prepareRunning(space, rows, counted, call) };
  return { kind: 'tree', marks, counted, tree: prepareTree(space, counted, call) };
}

export function* prepareMethod(
  space: Workspace,
  rows: SortedRows,
  call: WindowCall,
  frame: PreparedFrame,
): Steps<Method> {
  if (findFunction(call.function)?.kind === 'aggregate') return yield* prepareAggregate(space, rows, call, frame);
  const ignored = call.ignoreNulls && call.args[0]?.kind === 'column' ? [columnOf(rows, call.args[0])] : [];
  const marks = markPresent(space.keep, rows.count, ignored);
  return { kind: 'function', marks, ranking: call.order && (yield* rankRows(space.keep, rows, call.order, marks)) };
}

function compileFunction(
  position: Position,
  call: WindowCall,
  pieces: () => Span[],
  { marks, ranking }: Method & { kind: 'function' },
): Vector {
  const sign = SHIFTS[call.function];
  if (sign) return compileShift(position, call, sign, marks);
  return RANKINGS[call.function]?.compile(position, call.args) ?? compileNth(position, call, pieces(), marks, ranking);
}

export function compileCall(position: Position, { call, frame, method }: PreparedCall): Vector {
  const pieces = (): Span[] => piecesAmong(position, frame, method.marks);
  switch (method.kind) {
    case 'function':
      return compileFunction(position, call, pieces, method);
    case 'count':
      return reshape(lengthOf(...pieces()), countingShape(position, 0n));
    case 'totals':
      return compileTotals(method.totals, call, pieces());
    case 'running':
      return compileRunning(method.running, pieces()[0]);
    case 'ranked':
      return compileRanked(position, method.counted, call, pieces(), method.distinct);
    case 'tree':
      return compileTree(method.tree, method.counted, call, pieces());
    case 'picked':
      return valuesInFrames(method.values, position.cursor.column(method.places), pieces());
    case 'results':
      return position.cursor.column(method.results);
  }
}
