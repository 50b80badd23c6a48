import { type ColumnId, columnRef, compare, type Expr } from '../../../expression/expr.js';
import { equalitySides, isEquality, isSmall, operands, readsOnly, substitute } from '../../analysis/expressions.js';
import { hasVolatile, someExpression } from '../../analysis/properties.js';
import type { Aggregate, Binding, Join, Plan, Project } from '../../plan.js';
import { mapExpressions, outputIds } from '../../traverse.js';
import { bind, define, extended, filtered, grouped, joined, plainJoin } from '../build.js';
import type { RuleContext } from '../rule.js';
import type { Correlation, Subquery } from './correlation.js';

/**
 * The direct method: lifts the conditions that read the outer row out of the subquery, to be the join's. What stays
 * behind runs on rows that no outer row asks for, so anything that may fail is lifted too.
 */
export class Lifter {
  constructor(
    private readonly correlation: Correlation,
    private readonly context: RuleContext,
  ) {}

  /** Undefined when a condition cannot pass some node. */
  lift(plan: Plan): Subquery | undefined {
    if (!this.correlation.inPlan(plan)) return { plan, conditions: [], deferred: new Map() };
    if (hasVolatile(plan)) return undefined;
    switch (plan.kind) {
      case 'filter': {
        const input = this.lift(plan.input);
        return input && this.liftConditions(input, plan.conditions, (kept) => filtered(input.plan, kept));
      }
      case 'project':
        return this.liftProject(plan);
      case 'aggregate':
        return plan.keys.length > 0 ? this.liftAggregate(plan) : undefined;
      case 'join':
        return this.liftJoin(plainJoin(plan));
      case 'sort': {
        const input = plan.limit === undefined ? this.lift(plan.input) : undefined;
        const sort = input && this.keptBehind({ ...plan, input: input.plan }, input);
        return sort && { ...input, plan: sort };
      }
      case 'with': {
        const body = this.correlation.inPlan(plan.definition) ? undefined : this.lift(plan.body);
        return body && { ...body, plan: { ...plan, body: body.plan } };
      }
      default:
        return undefined;
    }
  }

  /** Groups by the inner sides of the lifted equalities. An outer row whose group has no rows finds no match. */
  liftAggregate(aggregate: Aggregate): Subquery | undefined {
    const input = this.lift(aggregate.input);
    const kept = input && this.keptBehind({ ...aggregate, input: input.plan }, input);
    if (!kept) return undefined;
    const { outerIds } = this.correlation;
    const keys: Binding[] = [...kept.keys];
    const conditions: Expr[] = [];
    for (const condition of input.conditions) {
      const sides = equalitySides(condition, outerIds, outputIds(input.plan));
      if (sides && isEquality(condition) && !this.context.estimator.mayFail(sides[1], input.plan)) {
        const key = define(this.context.ids, 'key', sides[1]);
        keys.push(key);
        conditions.push(compare(condition.op, sides[0], columnRef(key)));
      } else if (readsOnly(condition, outerIds)) {
        conditions.push(condition);
      } else {
        return undefined;
      }
    }
    return { plan: grouped(input.plan, keys, kept.calls), conditions, deferred: new Map() };
  }

  private mustLift(expr: Expr, scope: Plan, afterLifted: boolean): boolean {
    return this.correlation.inExpression(expr) || (afterLifted && this.context.estimator.mayFail(expr, scope));
  }

  /** The node over the lifted input, if it can run before the lifted conditions. */
  private keptBehind<Node extends Plan>(node: Node, input: Subquery): Node | undefined {
    const rewritten = mapExpressions(node, (expr) => substitute(expr, input.deferred)) as Node;
    const scope = node.kind === 'join' ? node : input.plan;
    const stuck = someExpression(rewritten, (expr) => this.mustLift(expr, scope, input.conditions.length > 0));
    return stuck ? undefined : rewritten;
  }

  private liftConditions(input: Subquery, own: readonly Expr[], build: (kept: Expr[]) => Plan): Subquery {
    const conditions = [...input.conditions];
    const kept: Expr[] = [];
    for (const condition of own.flatMap((each) => operands('and', substitute(each, input.deferred)))) {
      (this.mustLift(condition, input.plan, conditions.length > 0) ? conditions : kept).push(condition);
    }
    return { plan: build(kept), conditions, deferred: input.deferred };
  }

  private liftProject(project: Project): Subquery | undefined {
    const input = this.lift(project.input);
    if (!input) return undefined;
    const deferred = new Map<ColumnId, Expr>();
    const kept: Binding[] = [];
    for (const column of project.columns) {
      const expr = substitute(column.expr, input.deferred);
      if (expr !== column.expr && !isSmall(expr)) return undefined;
      if (this.mustLift(expr, input.plan, input.conditions.length > 0)) deferred.set(column.id, expr);
      else kept.push(bind(column, expr));
    }
    return { plan: extended(input.plan, kept), conditions: input.conditions, deferred };
  }

  private liftJoin(join: Join): Subquery | undefined {
    if (join.type === 'full' || join.type === 'single') return undefined;
    const left = this.lift(join.left);
    if (!left) return undefined;
    if (join.type !== 'inner') {
      const kept = !this.correlation.inPlan(join.right) && this.keptBehind({ ...join, left: left.plan }, left);
      return kept ? { ...left, plan: kept } : undefined;
    }
    const right = this.lift(join.right);
    if (!right) return undefined;
    const both = {
      plan: joined('inner', left.plan, right.plan, []),
      conditions: [...left.conditions, ...right.conditions],
      deferred: new Map([...left.deferred, ...right.deferred]),
    };
    return this.liftConditions(both, join.conditions, (kept) => joined('inner', left.plan, right.plan, kept));
  }
}
