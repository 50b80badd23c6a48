import { type ColumnId, columnsOf } from '../../expression/expr.js';
import { joinConditions } from '../analysis/expressions.js';
import { matchesAtMostOne } from '../analysis/properties.js';
import type { Branch, Join, Plan, PlanColumn, Union } from '../plan.js';
import { forEachExpression, mapChildren, outputColumns, outputIds, passThrough } from '../traverse.js';
import { filtered, ONE_ROW, passesThrough, projected } from './build.js';
import type { Rule } from './rule.js';

/**
 * Removes the columns, calls and joins that nothing reads, and the projections that compute nothing. Where the executor
 * stores all of a node's output, a projection narrows it first.
 */
export const pruneColumns: Rule = {
  name: 'prune-columns',
  apply: (plan, { results }) => new Pruner(results).prune(plan),
};

class Pruner {
  /** What the nodes visited so far read. Readers are visited before the nodes that they read from. */
  private readonly needed: Set<ColumnId>;
  private readonly neededOf = new Map<number, Set<ColumnId>>();

  constructor(results: readonly PlanColumn[]) {
    this.needed = new Set(results.map(({ id }) => id));
  }

  prune(plan: Plan): Plan {
    switch (plan.kind) {
      case 'scan':
      case 'external':
        return { ...plan, columns: this.used(plan.columns) };
      case 'values':
        return { ...plan, columns: this.used(plan.columns) };
      case 'filter':
        this.read(plan);
        return filtered(this.prune(plan.input), plan.conditions);
      case 'project': {
        const columns = this.used(plan.columns);
        return columns.every(passesThrough) ? this.prune(plan.input) : this.descend({ ...plan, columns });
      }
      case 'aggregate': {
        const calls = this.used(plan.calls);
        return calls.length + plan.keys.length === 0 ? ONE_ROW : this.descend({ ...plan, calls });
      }
      case 'window': {
        const calls = this.used(plan.calls);
        if (calls.length === 0) return this.prune(plan.input);
        this.read({ ...plan, calls });
        return { ...plan, calls, input: this.narrowed(plan.input) };
      }
      case 'sort':
        this.read(plan);
        return { ...plan, input: this.narrowed(plan.input) };
      case 'join':
        return this.pruneJoin(plan);
      case 'union':
        return this.pruneUnion(plan);
      case 'with': {
        const read = new Set<ColumnId>();
        this.neededOf.set(plan.relation, read);
        const body = this.prune(plan.body);
        for (const id of read) this.needed.add(id);
        return { ...plan, body, definition: this.narrowed(plan.definition, read) };
      }
      case 'reference': {
        const columns = this.used(plan.columns);
        for (const { from } of columns) this.neededOf.get(plan.relation)?.add(from);
        return { ...plan, columns };
      }
      case 'recursive':
        return { ...plan, seed: this.pruneBranch(plan.seed), step: this.pruneBranch(plan.step) };
      default:
        return this.descend(plan);
    }
  }

  private used<Column extends PlanColumn>(columns: readonly Column[]): Column[] {
    return columns.filter(({ id }) => this.needed.has(id));
  }

  private read(plan: Plan): void {
    forEachExpression(plan, (expr) => columnsOf(expr, this.needed));
  }

  private descend(plan: Plan): Plan {
    this.read(plan);
    return mapChildren(plan, (child) => this.prune(child));
  }

  private narrowed(plan: Plan, needed: ReadonlySet<ColumnId> = this.needed): Plan {
    const columns = outputColumns(plan).filter(({ id }) => needed.has(id));
    const pruned = this.prune(plan);
    return outputColumns(pruned).length === columns.length ? pruned : projected(pruned, columns.map(passThrough));
  }

  private pruneJoin(join: Join): Plan {
    if (this.changesNothing(join)) return this.prune(join.left);
    this.read(join);
    const right = this.narrowed(join.right);
    return { ...join, right, left: this.prune(join.left) };
  }

  /** The join gives each left row once, and nothing reads what it adds. */
  private changesNothing(join: Join): boolean {
    if (join.mark) return !this.needed.has(join.mark.id);
    if (join.type !== 'left' || this.used(outputColumns(join.right)).length > 0) return false;
    return matchesAtMostOne(outputIds(join.left), join.right, joinConditions(join));
  }

  private pruneUnion(union: Union): Plan {
    const wanted = union.columns.map(({ id }) => this.needed.has(id));
    const branches = union.branches.map(({ plan, columns }) =>
      this.pruneBranch({ plan, columns: columns.filter((_, index) => wanted[index]) }),
    );
    return { ...union, columns: union.columns.filter((_, index) => wanted[index]), branches };
  }

  private pruneBranch({ plan, columns }: Branch): Branch {
    for (const id of columns) this.needed.add(id);
    return { plan: this.prune(plan), columns };
  }
}
