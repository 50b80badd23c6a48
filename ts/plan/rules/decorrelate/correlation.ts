import { type ColumnId, columnsOf, type Expr } from '../../../expression/expr.js';
import { readsAny, type Substitution } from '../../analysis/expressions.js';
import { someExpression } from '../../analysis/properties.js';
import type { Plan, PlanColumn } from '../../plan.js';
import { children, forEachExpression, forEachNode, outputColumns, outputIds } from '../../traverse.js';

/** A subquery as the right side of a join. For one outer row, its rows are those of `plan` that pass `conditions`. */
export interface Subquery {
  readonly plan: Plan;
  readonly conditions: readonly Expr[];
  /** The subquery's columns that `plan` lacks. They are computed after the join, and may read the outer row. */
  readonly deferred: Substitution;
}

/** Tells which parts of a subquery read the outer rows. */
export class Correlation {
  readonly outerIds: ReadonlySet<ColumnId>;
  private readonly known = new Map<Plan, boolean>();

  constructor(readonly outer: Plan) {
    this.outerIds = outputIds(outer);
  }

  inExpression(expr: Expr): boolean {
    return readsAny(expr, this.outerIds);
  }

  inPlan(plan: Plan): boolean {
    let found = this.known.get(plan);
    if (found === undefined) {
      found = someExpression(plan, (expr) => this.inExpression(expr)) || children(plan).some((it) => this.inPlan(it));
      this.known.set(plan, found);
    }
    return found;
  }

  /** The outer columns that the plan reads. */
  columnsIn(plan: Plan): PlanColumn[] {
    const read = new Set<ColumnId>();
    forEachNode(plan, (node) => forEachExpression(node, (expr) => columnsOf(expr, read)));
    return outputColumns(this.outer).filter(({ id }) => read.has(id));
  }
}
