// Chooses how each call is computed, builds once what that needs, and compiles the rest for each thread.
import { boundFunction, findFunction } from '../../functions/registry.js';
import type { Column } from '../../kernels/column.js';
import type { Vector, Workspace } from '../../kernels/vector.js';
import { reshape } from '../../kernels/vectors.js';
import type { WindowCall } from '../../plan/plan.js';
import type { Steps } from '../parallel/steps.js';
import { type CountedRows, countedRows, markCounted, markFirsts, markPresent } from './counted.js';
import { distinctResults } from './distinct.js';
import { framePieces, type PreparedFrame } from './frames.js';
import type { Marks } from './marks.js';
import { compileNth, compileShift, SHIFTS } from './navigation.js';
import { amongMarks, lengthOf, type Span } from './places.js';
import type { Position, SortedRows } from './position.js';
import { compileRanked, isRanked } from './ranked.js';
import { countingShape, RANKINGS } from './ranking.js';
import { columnOf } from './rows.js';
import { compileRunning, prepareRunning, type RunningResults } from './running.js';
import { compileTotals, prepareTotals, rangeOfSums, type Totals } from './totals.js';
import { compileTree, prepareTree, type Tree } from './tree.js';

/** Plain data. `marks` are the rows that the call takes notice of; undefined for all. */
export type Method = { readonly marks?: Marks | undefined } & (
  | { readonly kind: 'function' | 'count' }
  | { readonly kind: 'totals'; readonly totals: Totals }
  | { readonly kind: 'running'; readonly running: RunningResults }
  | { readonly kind: 'ranked'; readonly counted: CountedRows }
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

function* prepareAggregate(space: Workspace, rows: SortedRows, call: WindowCall, frame: PreparedFrame): Steps<Method> {
  const { keep } = space;
  const anchored = frame.start.kind === 'unboundedPreceding' && frame.exclude === 'none';
  const whole =
    anchored &&
    (frame.end.kind === 'unboundedFollowing' || (frame.unit !== 'rows' && rows.peers.count === rows.partitions.count));
  let marks = markCounted(keep, rows, call);
  if (call.distinct && !boundFunction('aggregate', call.function).ignoresDuplicates) {
    const all = yield* countedRows(keep, rows, call, marks);
    if (!anchored) return { kind: 'results', results: yield* distinctResults(space, rows, all, call, frame) };
    marks = yield* markFirsts(keep, rows, all);
  }
  if (call.function === 'count') return { kind: 'count', marks };
  const counted = yield* countedRows(keep, rows, call, marks);
  const sums = whole ? undefined : rangeOfSums(rows, call);
  if (sums) return { kind: 'totals', marks, totals: yield* prepareTotals(space, counted, call, sums) };
  if (!whole && counted.count > 0 && isRanked(rows, call)) return { kind: 'ranked', marks, counted };
  if (anchored) return { kind: 'running', running: yield* prepareRunning(space, rows, counted, call) };
  return { kind: 'tree', marks, counted, tree: yield* prepareTree(space, counted, call) };
}

export function* prepareMethod(
  space: Workspace,
  rows: SortedRows,
  call: WindowCall,
  frame: PreparedFrame,
): Steps<Method> {
  if (findFunction(call.function)?.kind === 'aggregate') return yield* prepareAggregate(space, rows, call, frame);
  const ignored = call.ignoreNulls && call.args[0]?.kind === 'column' ? [columnOf(rows, call.args[0])] : [];
  return { kind: 'function', marks: markPresent(space.keep, rows.count, ignored) };
}

function compileFunction(position: Position, call: WindowCall, pieces: () => Span[], marks: Marks | undefined): Vector {
  const sign = SHIFTS[call.function];
  if (sign) return compileShift(position, call, sign, marks);
  return RANKINGS[call.function]?.compile(position, call.args) ?? compileNth(position, call, pieces(), marks);
}

export function compileCall(position: Position, { call, frame, method }: PreparedCall): Vector {
  const pieces = (): Span[] => framePieces(position, frame).map((span) => amongMarks(method.marks, span));
  switch (method.kind) {
    case 'function':
      return compileFunction(position, call, pieces, method.marks);
    case 'count':
      return reshape(lengthOf(...pieces()), countingShape(position, 0n));
    case 'totals':
      return compileTotals(method.totals, call, pieces());
    case 'running':
      return compileRunning(method.running, pieces()[0]);
    case 'ranked':
      return compileRanked(position, method.counted, call, pieces());
    case 'tree':
      return compileTree(method.tree, method.counted, call, pieces());
    case 'results':
      return position.cursor.column(method.results);
  }
}
