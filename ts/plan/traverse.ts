import { type ColumnId, columnRef, type Expr } from '../expression/expr.js';
import type { ApplyUse, Binding, Branch, FrameBound, Join, Plan, PlanColumn, WindowCall } from './plan.js';

const outputs = new WeakMap<Plan, readonly PlanColumn[]>();

/** The columns that a node outputs, in order. */
export function outputColumns(plan: Plan): readonly PlanColumn[] {
  switch (plan.kind) {
    case 'series':
      return [plan.column];
    case 'filter':
    case 'sort':
    case 'limit':
      return outputColumns(plan.input);
    case 'with':
      return outputColumns(plan.body);
    case 'aggregate':
      return [...plan.keys, ...plan.calls];
    case 'window':
      return [...outputColumns(plan.input), ...plan.calls];
    case 'unnest':
      return [...outputColumns(plan.input), ...plan.lists];
    case 'apply':
      return [...outputColumns(plan.left), ...('result' in plan.use ? [plan.use.result] : outputColumns(plan.right))];
    case 'join': {
      let columns = outputs.get(plan);
      if (!columns) outputs.set(plan, (columns = joinColumns(plan)));
      return columns;
    }
    default:
      return plan.columns;
  }
}

function joinColumns({ type, left, right, mark }: Join): readonly PlanColumn[] {
  if (type === 'semi' || type === 'anti') return outputColumns(left);
  if (type === 'rightSemi' || type === 'rightAnti') return outputColumns(right);
  return [...outputColumns(left), ...(mark ? [mark] : outputColumns(right))];
}

const idSets = new WeakMap<Plan, Set<ColumnId>>();

export function outputIds(plan: Plan): ReadonlySet<ColumnId> {
  if (plan.kind === 'filter') return outputIds(plan.input);
  let ids = idSets.get(plan);
  if (!ids) {
    idSets.set(plan, (ids = new Set()));
    for (const column of outputColumns(plan)) ids.add(column.id);
  }
  return ids;
}

/** The binding by which a column passes through a Project, or is a key of an Aggregate. */
export function passThrough(column: PlanColumn): Binding {
  return { id: column.id, type: column.type, name: column.name, expr: columnRef(column) };
}

/** A relation's definition comes before the nodes that read it. */
export function children(plan: Plan): readonly Plan[] {
  switch (plan.kind) {
    case 'join':
    case 'apply':
      return [plan.left, plan.right];
    case 'union':
      return plan.branches.map((branch) => branch.plan);
    case 'with':
      return [plan.definition, plan.body];
    case 'recursive':
      return [plan.seed.plan, plan.step.plan];
    default:
      return 'input' in plan ? [plan.input] : [];
  }
}

/** The items replaced; the same array when none changes. */
export function mapSame<Item>(items: readonly Item[], replace: (item: Item) => Item): readonly Item[] {
  let changed: Item[] | undefined;
  for (let index = 0; index < items.length; index++) {
    const item = replace(items[index]);
    if (item !== items[index]) (changed ??= items.slice())[index] = item;
  }
  return changed ?? items;
}

/** The node with some fields replaced; the same object when none changes. */
export function updated<Node extends object>(node: Node, fields: Partial<Node>): Node {
  for (const name in fields) if (fields[name] !== node[name]) return { ...node, ...fields };
  return node;
}

/** The node with each child replaced, in the order of `children`; the same object when none changes. */
export function mapChildren(plan: Plan, replace: (child: Plan) => Plan): Plan {
  switch (plan.kind) {
    case 'join':
    case 'apply': {
      const left = replace(plan.left);
      const right = replace(plan.right);
      return left === plan.left && right === plan.right ? plan : { ...plan, left, right };
    }
    case 'union':
      return updated(plan, { branches: mapSame(plan.branches, (branch) => mapBranch(branch, replace)) });
    case 'with':
      return updated(plan, { definition: replace(plan.definition), body: replace(plan.body) });
    case 'recursive':
      return updated(plan, { seed: mapBranch(plan.seed, replace), step: mapBranch(plan.step, replace) });
    default: {
      if (!('input' in plan)) return plan;
      const input = replace(plan.input);
      return input === plan.input ? plan : { ...plan, input };
    }
  }
}

function mapBranch(branch: Branch, replace: (child: Plan) => Plan): Branch {
  return updated(branch, { plan: replace(branch.plan) });
}

/** Rewrites every node, children first. */
export function transformUp(plan: Plan, rewrite: (node: Plan) => Plan): Plan {
  const visit = (node: Plan): Plan => rewrite(mapChildren(node, visit));
  return visit(plan);
}

/** Visits every node, parents first. */
export function forEachNode(plan: Plan, visit: (node: Plan) => void): void {
  visit(plan);
  if ('input' in plan) forEachNode(plan.input, visit);
  else for (const child of children(plan)) forEachNode(child, visit);
}

type Replace = (expr: Expr) => Expr;

/** The node with each of its own expressions replaced; the same object when none changes. */
export function mapExpressions(plan: Plan, replace: Replace): Plan {
  switch (plan.kind) {
    case 'filter':
      return updated(plan, { conditions: mapSame(plan.conditions, replace) });
    case 'project':
      return updated(plan, { columns: mapHolders(plan.columns, replace) });
    case 'join':
      return updated(plan, { keys: mapPairs(plan.keys, replace), conditions: mapSame(plan.conditions, replace) });
    case 'apply':
      return updated(plan, { use: mapUse(plan.use, replace) });
    case 'aggregate':
      return updated(plan, {
        keys: mapHolders(plan.keys, replace),
        calls: mapSame(plan.calls, (call) =>
          updated(call, {
            args: mapSame(call.args, replace),
            filter: call.filter && replace(call.filter),
            order: call.order && mapHolders(call.order, replace),
          }),
        ),
      });
    case 'window':
      return updated(plan, {
        partition: mapSame(plan.partition, replace),
        order: mapHolders(plan.order, replace),
        calls: mapSame(plan.calls, (call) => mapWindowCall(call, replace)),
      });
    case 'sort':
      return updated(plan, { keys: mapHolders(plan.keys, replace) });
    case 'unnest':
      return updated(plan, { lists: mapHolders(plan.lists, replace) });
    default:
      return plan;
  }
}

export function forEachExpression(plan: Plan, visit: (expr: Expr) => void): void {
  if (plan.kind === 'project') return plan.columns.forEach((column) => visit(column.expr));
  mapExpressions(plan, (expr) => {
    visit(expr);
    return expr;
  });
}

function mapHolders<Holder extends { readonly expr: Expr }>(
  holders: readonly Holder[],
  replace: Replace,
): readonly Holder[] {
  return mapSame(holders, (holder) => {
    const expr = replace(holder.expr);
    return expr === holder.expr ? holder : { ...holder, expr };
  });
}

function mapPairs<Pair extends { readonly left: Expr; readonly right: Expr }>(
  pairs: readonly Pair[],
  replace: Replace,
): readonly Pair[] {
  return mapSame(pairs, (pair) => {
    const left = replace(pair.left);
    const right = replace(pair.right);
    return left === pair.left && right === pair.right ? pair : { ...pair, left, right };
  });
}

function mapUse(use: ApplyUse, replace: Replace): ApplyUse {
  if ('conditions' in use) return updated(use, { conditions: mapSame(use.conditions, replace) });
  return use.kind === 'any' ? updated(use, { tests: mapPairs(use.tests, replace) }) : use;
}

function mapWindowCall(call: WindowCall, replace: Replace): WindowCall {
  const mapBound = (bound: FrameBound): FrameBound =>
    'offset' in bound ? updated(bound, { offset: replace(bound.offset) }) : bound;
  return updated(call, {
    args: mapSame(call.args, replace),
    filter: call.filter && replace(call.filter),
    order: call.order && mapHolders(call.order, replace),
    frame: updated(call.frame, { start: mapBound(call.frame.start), end: mapBound(call.frame.end) }),
  });
}
