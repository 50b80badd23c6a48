import { internalError } from '../../../core/errors.js';
import { INTEGER } from '../../../core/types.js';
import { columnRef, compare, constant, type Expr } from '../../../expression/expr.js';
import { coalesce, substitute } from '../../analysis/expressions.js';
import { neverNull, someNode } from '../../analysis/properties.js';
import type {
  Aggregate,
  Branch,
  IdSource,
  Join,
  Plan,
  PlanColumn,
  Recursive,
  Reference,
  SortKey,
  WindowFrame,
  With,
} from '../../plan.js';
import { mapExpressions, outputColumns, passThrough } from '../../traverse.js';
import {
  bind,
  define,
  extended,
  filtered,
  fresh,
  grouped,
  joined,
  plainJoin,
  projected,
  reference,
  renaming,
  resultOrEmpty,
} from '../build.js';
import type { Correlation, Subquery } from './correlation.js';
import { withSpellings } from './spellings.js';

/**
 * The general method. The domain is the distinct values of the outer columns that the subquery reads. The subquery is
 * rewritten to run for all of them at once, and `join` matches its rows to the outer rows by those values.
 */
export function joinThroughDomain(
  original: Correlation,
  correlated: Plan,
  ids: IdSource,
  join: (outer: Plan, subquery: Subquery) => Plan,
): Plan {
  const { correlation, subquery } = withSpellings(original, correlated, ids);
  const columns = correlation.columnsIn(subquery);
  const [outerRelation, domainRelation] = [ids.next(), ids.next()];
  const values = reference(outerRelation, columns, ids);
  const domain = new Domain(correlation, columns, () => reference(domainRelation, values.columns, ids), ids);
  const { plan, keys } = domain.push(subquery);
  const outer = reference(outerRelation, outputColumns(correlation.outer));
  const body = join(outer, { plan, conditions: domain.match(columns, keys), deferred: new Map() });
  const definition = grouped(values, values.columns.map(passThrough));
  const inner: With = { kind: 'with', relation: domainRelation, definition, body };
  return { kind: 'with', relation: outerRelation, definition: correlation.outer, body: inner };
}

/** A plan's rows for every row of the domain. `keys` tell for which. */
interface Pushed {
  readonly plan: Plan;
  readonly keys: readonly PlanColumn[];
}

const RUNNING_FRAME: WindowFrame = {
  unit: 'rows',
  start: { kind: 'unboundedPreceding' },
  end: { kind: 'currentRow' },
  exclude: 'none',
};

class Domain {
  /** The keys that were added to the relations defined inside the subquery. */
  private readonly widened = new Map<number, readonly PlanColumn[]>();
  private readonly operators: readonly ('=' | 'same')[];

  constructor(
    private readonly correlation: Correlation,
    private readonly columns: readonly PlanColumn[],
    private readonly read: () => Reference,
    private readonly ids: IdSource,
  ) {
    this.operators = columns.map((column) => (neverNull(columnRef(column), correlation.outer) ? '=' : 'same'));
  }

  match(left: readonly PlanColumn[], right: readonly PlanColumn[]): Expr[] {
    return this.operators.map((op, index) => compare(op, columnRef(left[index]), columnRef(right[index])));
  }

  push(plan: Plan): Pushed {
    if (!this.depends(plan)) {
      const domain = this.read();
      return { plan: joined('inner', plan, domain, []), keys: domain.columns };
    }
    switch (plan.kind) {
      case 'join':
        return this.pushIntoJoin(plainJoin(plan));
      case 'union': {
        const keys = this.freshKeys();
        const branches = plan.branches.map((branch) => this.pushIntoBranch(branch));
        return { plan: { ...plan, branches, columns: [...plan.columns, ...keys] }, keys };
      }
      case 'with':
        return this.pushIntoWith(plan);
      case 'recursive':
        return this.pushIntoRecursive(plan);
      case 'reference': {
        const { columns: keys } = reference(plan.relation, this.widened.get(plan.relation) ?? [], this.ids);
        return { plan: { ...plan, columns: [...plan.columns, ...keys] }, keys };
      }
      default: {
        if (!('input' in plan)) throw internalError(`a ${plan.kind} node cannot be correlated`);
        const { plan: input, keys } = this.push(plan.input);
        return this.perKey(this.localised({ ...plan, input }, keys), keys);
      }
    }
  }

  private depends(plan: Plan): boolean {
    if (this.correlation.inPlan(plan)) return true;
    return this.widened.size > 0 && someNode(plan, (it) => it.kind === 'reference' && this.widened.has(it.relation));
  }

  private freshKeys(): PlanColumn[] {
    return this.columns.map((column) => fresh(this.ids, column));
  }

  /** The node, reading `keys` in the place of the outer columns. */
  private localised<Node extends Plan>(node: Node, keys: readonly PlanColumn[]): Node {
    const local = renaming(this.columns, keys);
    return mapExpressions(node, (expr) => substitute(expr, local)) as Node;
  }

  /** Makes a node with one input treat the rows of each key apart, and pass the keys on. */
  private perKey(node: Extract<Plan, { input: Plan }>, keys: readonly PlanColumn[]): Pushed {
    switch (node.kind) {
      case 'filter': {
        const { input, conditions } = node;
        if (input.kind !== 'join' || input.type !== 'inner') return { plan: node, keys };
        return { plan: { ...input, conditions: [...input.conditions, ...conditions] }, keys };
      }
      case 'project':
        return { plan: { ...node, columns: [...node.columns, ...keys.map(passThrough)] }, keys };
      case 'aggregate':
        if (node.keys.length === 0) return this.aggregateEveryKey(node, keys);
        return { plan: { ...node, keys: [...node.keys, ...keys.map(passThrough)] }, keys };
      case 'window':
        return { plan: { ...node, partition: [...keys.map(columnRef), ...node.partition] }, keys };
      case 'sort':
        if (node.limit === undefined) return { plan: node, keys };
        return { plan: this.limitPerKey({ ...node, limit: undefined }, keys, 0, node.limit), keys };
      case 'limit':
        return { plan: this.limitPerKey(node.input, keys, node.offset, node.count), keys };
      case 'unnest':
        return { plan: node, keys };
    }
  }

  /** An aggregate without keys has a row even for the values of the domain that have no input. */
  private aggregateEveryKey({ input, calls }: Aggregate, keys: readonly PlanColumn[]): Pushed {
    const domain = this.read();
    const partial = calls.map((call) => ({ ...call, id: this.ids.next() }));
    const groups = grouped(input, keys.map(passThrough), partial);
    const join = joined('left', domain, groups, this.match(domain.columns, keys));
    const results = calls.map((call, index) => bind(call, resultOrEmpty(partial[index])));
    return { plan: projected(join, [...results, ...domain.columns.map(passThrough)]), keys: domain.columns };
  }

  private limitPerKey(source: Plan, keys: readonly PlanColumn[], offset: number, count: number): Plan {
    const { plan: input, order } = this.unsorted(source);
    const column = { id: this.ids.next(), type: INTEGER, name: 'row_number' };
    const calls = [{ ...column, function: 'row_number', args: [], frame: RUNNING_FRAME }];
    const position = columnRef(column);
    const bound = (op: '>' | '<=', limit: number): Expr[] =>
      limit > Number.MAX_SAFE_INTEGER ? [] : [compare(op, position, constant(BigInt(limit), INTEGER))];
    const conditions = [...(offset > 0 ? bound('>', offset) : []), ...bound('<=', offset + count)];
    const kept = filtered({ kind: 'window', input, partition: keys.map(columnRef), order, calls }, conditions);
    if (order.length === 0 || count <= 1) return kept;
    return { kind: 'sort', input: kept, keys: [{ expr: position, descending: false, nullsFirst: false }] };
  }

  /** Takes out the Sort that decides the order of the plan's rows, and outputs its keys instead. */
  private unsorted(plan: Plan): { readonly plan: Plan; readonly order: readonly SortKey[] } {
    if (plan.kind === 'sort' && plan.limit === undefined) {
      const columns = plan.keys.map((key) => define(this.ids, 'order', key.expr));
      const order = plan.keys.map((key, index) => ({ ...key, expr: columnRef(columns[index]) }));
      return { plan: extended(plan.input, columns), order };
    }
    if (plan.kind === 'join' && plan.type !== 'full') {
      const { plan: left, order } = this.unsorted(plan.left);
      return { plan: { ...plan, left }, order };
    }
    if (plan.kind !== 'filter' && plan.kind !== 'project') return { plan, order: [] };
    const { plan: input, order } = this.unsorted(plan.input);
    if (plan.kind === 'filter') return { plan: { ...plan, input }, order };
    const carried = order.flatMap(({ expr }) =>
      expr.kind === 'column' ? [bind({ ...expr, name: 'order' }, expr)] : [],
    );
    return { plan: projected(input, [...plan.columns, ...carried]), order };
  }

  private pushIntoJoin(join: Join): Pushed {
    if (join.type === 'inner' && !this.depends(join.left) && this.depends(join.right)) {
      const { plan: right, keys } = this.push(join.right);
      return { plan: this.localised({ ...join, right }, keys), keys };
    }
    const { plan: left, keys } = this.push(join.left);
    const local = this.localised({ ...join, left }, keys);
    if (join.type !== 'full' && !this.depends(join.right)) return { plan: local, keys };
    const right = this.push(join.right);
    const plan = { ...local, right: right.plan, conditions: [...this.match(keys, right.keys), ...local.conditions] };
    if (join.type !== 'full') return { plan, keys };
    const either = keys.map((key, index) =>
      define(this.ids, key.name, coalesce(columnRef(key), columnRef(right.keys[index]))),
    );
    return { plan: extended(plan, either), keys: either };
  }

  private pushIntoBranch(branch: Branch): Branch {
    const { plan, keys } = this.push(branch.plan);
    return { plan, columns: [...branch.columns, ...keys.map(({ id }) => id)] };
  }

  private pushIntoWith(node: With): Pushed {
    let { definition } = node;
    if (this.depends(definition)) {
      const pushed = this.push(definition);
      this.widened.set(node.relation, pushed.keys);
      definition = pushed.plan;
    }
    const { plan: body, keys } = this.push(node.body);
    return { plan: { ...node, definition, body }, keys };
  }

  private pushIntoRecursive(node: Recursive): Pushed {
    const keys = this.freshKeys();
    const seed = this.pushIntoBranch(node.seed);
    this.widened.set(node.relation, keys);
    return { plan: { ...node, seed, step: this.pushIntoBranch(node.step), columns: [...node.columns, ...keys] }, keys };
  }
}
