import { didYouMean, nameKey } from '../../core/names.js';
import { INTEGER, type SqlType, typeName } from '../../core/types.js';
import { columnRef, type Expr, exprKey } from '../../expression/expr.js';
import type { FunctionDeclaration } from '../../functions/declaration.js';
import type * as ast from '../../sql/ast.js';
import { coversPartition } from '../analysis/frames.js';
import type { FrameBound, Plan, SortKey, WindowCall, WindowFrame } from '../plan.js';
import { forEachExpression, mapExpressions } from '../traverse.js';
import { bindArguments, bindSortKeys, checkDistinctOrder, resolveArguments, sortKeysKey } from './aggregates.js';
import type { Block, Clause } from './block.js';
import { castTo, isConstant } from './conversion.js';
import { errorAt } from './errors.js';
import { bindCondition, bindExpression, bindExpressions } from './expression.js';
import { DEFAULT_FRAME, newColumn } from './nodes.js';
import { builtIn, resolve } from './operations.js';

const BOUNDS = {
  'unbounded preceding': 'unboundedPreceding',
  'current row': 'currentRow',
  'unbounded following': 'unboundedFollowing',
} as const;
const BOUND_ORDER = ['unbounded preceding', 'preceding', 'current row', 'following', 'unbounded following'];
const PICKS_FROM_FRAME = ['first_value', 'last_value', 'nth_value'];
const SKIPS_NULLS = ['lag', 'lead', ...PICKS_FROM_FRAME];
const WHOLE_FRAME: WindowFrame = { ...DEFAULT_FRAME, end: { kind: 'unboundedFollowing' } };

export function declareWindows(block: Block, windows: ast.Select['windows']): void {
  for (const named of windows) {
    const key = nameKey(named.name);
    if (block.namedWindows.has(key)) throw errorAt(named, 'NAME', `Window "${named.name}" is defined twice`);
    block.namedWindows.set(key, inherit(block, named.window));
  }
}

function inherit(block: Block, window: ast.WindowSpecification): ast.WindowSpecification {
  const { base, partitionBy, orderBy, frame } = window;
  if (!base) return window;
  const parent = block.namedWindows.get(nameKey(base.name));
  if (!parent) {
    const advice = didYouMean(base.name, block.namedWindows.keys());
    throw errorAt(base, 'NAME', `Window "${base.name}" does not exist${advice}`);
  }
  const repeated =
    (partitionBy.length > 0 && parent.partitionBy.length > 0 && 'PARTITION BY') ||
    (orderBy.length > 0 && parent.orderBy.length > 0 && 'ORDER BY') ||
    (frame && parent.frame && 'frame');
  if (repeated) throw errorAt(base, 'SYNTAX', `Cannot replace the ${repeated} of window "${base.name}"`);
  return {
    partitionBy: [...parent.partitionBy, ...partitionBy],
    orderBy: [...parent.orderBy, ...orderBy],
    frame: frame ?? parent.frame,
  };
}

/** Over a window, `first` and `last` are `first_value` and `last_value`. */
function windowDeclaration(node: ast.Call, given: FunctionDeclaration): FunctionDeclaration {
  const name = nameKey(node.name);
  const isEnd = (name === 'first' || name === 'last') && !node.filter && !node.distinct;
  const declaration = isEnd ? builtIn(`${name}_value`) : given;
  if (declaration.kind === 'window' && (node.filter || node.distinct)) {
    throw errorAt(node, 'SYNTAX', `${name} is not an aggregate, so it cannot take FILTER or DISTINCT`);
  }
  if (node.nulls && !SKIPS_NULLS.includes(declaration.names[0])) {
    throw errorAt(node, 'SYNTAX', `${name} cannot take ${node.nulls.toUpperCase()} NULLS`);
  }
  return declaration;
}

/** Over whole partitions, a call's own order can be the window's, which costs one sort and none for each frame. */
function placeOrder(node: ast.Call, call: WindowCall, order: SortKey[]): [WindowCall, SortKey[]] {
  if (!call.order) return [call, order];
  const readsFrame = builtIn(call.function).kind === 'aggregate' || PICKS_FROM_FRAME.includes(call.function);
  if (coversPartition(call.frame, order)) {
    return [{ ...call, frame: WHOLE_FRAME, order: undefined }, [...call.order, ...(readsFrame ? order : [])]];
  }
  if (readsFrame) return [call, order];
  throw errorAt(node, 'UNSUPPORTED', `${call.function} can have its own ORDER BY only over whole partitions`);
}

export function bindWindowCall(
  node: ast.Call,
  over: ast.WindowSpecification,
  named: FunctionDeclaration,
  clause: Clause,
): Expr {
  // Over frames, an exact count is quicker and smaller than a sketch for each.
  if (named.names[0] === 'approx_count_distinct') {
    return bindWindowCall({ ...node, distinct: true }, over, builtIn('count'), clause);
  }
  const { block, context } = clause;
  clause.use('A window function', node);
  const declaration = windowDeclaration(node, named);
  const [name] = declaration.names;
  const inner = block.clause('a window function', ['A subquery', 'An aggregate'], clause.groupKeys);
  const window = inherit(block, over);
  const partition = bindExpressions(window.partitionBy, inner);
  const keys = bindSortKeys(window.orderBy, inner);
  const { given, order: own } = bindArguments(node, name, inner);
  const { args, type } = resolveArguments(node, declaration, given, clause);
  const written: WindowCall = {
    ...newColumn(context, name, type),
    function: name,
    args,
    frame: window.frame ? bindFrame(window.frame, keys, inner) : DEFAULT_FRAME,
    ...(node.filter && { filter: bindCondition(node.filter, inner) }),
    ...(node.distinct && declaration.kind === 'aggregate' && !declaration.ignoresDuplicates && { distinct: true }),
    ...(own.length > 0 && (declaration.kind !== 'aggregate' || declaration.ordered) && { order: own }),
    ...(node.nulls === 'ignore' && { ignoreNulls: true }),
  };
  checkDistinctOrder(node, given, written);
  for (const feature of inner.features) clause.use(feature, node);
  const [call, order] = placeOrder(node, written, keys);
  return register(block, partition, order, call);
}

function register(block: Block, partition: readonly Expr[], order: readonly SortKey[], call: WindowCall): Expr {
  const key = `${partition.map(exprKey)};${sortKeysKey(order)}`;
  const calls = block.windows.get(key)?.calls ?? [];
  const known = calls.find((other) => other.function === call.function && callKey(other) === callKey(call));
  if (!known) block.windows.set(key, { kind: 'window', partition, order, calls: [...calls, call] });
  return columnRef(known ?? call);
}

function callKey({ args, filter, distinct, order = [], ignoreNulls, frame }: WindowCall): string {
  const bounds = [frame.start, frame.end].map((bound) => bound.kind + ('offset' in bound ? exprKey(bound.offset) : ''));
  return [
    args.map(exprKey),
    filter && exprKey(filter),
    distinct,
    sortKeysKey(order),
    ignoreNulls,
    frame.unit,
    bounds,
    frame.exclude,
  ].join(';');
}

function bindFrame(frame: ast.WindowFrame, order: readonly SortKey[], clause: Clause): WindowFrame {
  const { unit, start, end, exclude } = frame;
  const isBackwards = BOUND_ORDER.indexOf(start.kind) > BOUND_ORDER.indexOf(end.kind);
  if (isBackwards || start.kind === 'unbounded following' || end.kind === 'unbounded preceding') {
    throw errorAt(frame, 'SYNTAX', `A frame cannot run from ${start.kind.toUpperCase()} to ${end.kind.toUpperCase()}`);
  }
  const bindBound = (bound: ast.FrameBound): FrameBound => {
    if (!('offset' in bound)) return { kind: BOUNDS[bound.kind] };
    const value = bindExpression(bound.offset, clause);
    const type = unit === 'range' ? rangeOffsetType(frame, order, value, clause) : INTEGER;
    const offset = castTo(clause.context, value, type);
    if (isConstant(offset) && (offset.value === null || Number(offset.value) < 0)) {
      throw errorAt(bound.offset, 'FUNCTION', 'The offset of a frame cannot be negative or NULL');
    }
    return { kind: bound.kind, offset };
  };
  return {
    unit,
    start: bindBound(start),
    end: bindBound(end),
    exclude: exclude === 'current row' ? 'currentRow' : (exclude ?? 'none'),
  };
}

function rangeOffsetType(frame: ast.WindowFrame, order: readonly SortKey[], offset: Expr, clause: Clause): SqlType {
  if (order.length !== 1) throw errorAt(frame, 'SYNTAX', 'RANGE with an offset needs exactly one ORDER BY key');
  const key = order[0].expr;
  if (['TEXT', 'BOOLEAN', 'BLOB', 'LIST', 'STRUCT'].includes(key.type.id)) {
    throw errorAt(frame, 'TYPE', `RANGE with an offset cannot be ordered by ${typeName(key.type)}`);
  }
  const { type } = resolve(clause.context, builtIn('+'), [key, offset]).args[1];
  return offset.type.id === 'TEXT' || offset.type.id === 'NULL' ? type : offset.type;
}

/** Adds the block's window functions. `regroup` rewrites what they read, if there is an aggregation below. */
export function planWindows(block: Block, input: Plan, regroup: (expr: Expr) => Expr): Plan {
  let plan = input;
  for (const window of block.windows.values()) {
    const node = mapExpressions({ ...window, input: plan }, regroup);
    forEachExpression(node, (expr) => (plan = block.provide(plan, [expr])));
    plan = { ...node, input: plan } as Plan;
  }
  return plan;
}
