import { sameType, type SqlType, typeName } from '../core/types.js';
import { argsOf, type ColumnId, type Expr } from '../expression/expr.js';
import { joinConditions } from './analysis/expressions.js';
import type { Branch, Plan, PlanColumn, QueryPlan } from './plan.js';
import { children, forEachExpression, outputColumns } from './traverse.js';

type Scope = ReadonlyMap<ColumnId, SqlType>;

/** Describes the first thing wrong with a plan, if anything is. */
export function findFault({ plan, columns }: QueryPlan): string | undefined {
  const verifier = new Verifier();
  verifier.checkNode(plan, []);
  const scope = scopeOf(outputColumns(plan));
  for (const column of columns) verifier.checkColumn(column.id, column.type, scope, 'the result');
  return verifier.fault;
}

function scopeOf(columns: readonly PlanColumn[]): Scope {
  return new Map(columns.map(({ id, type }) => [id, type]));
}

/** Whether values of the two types are held alike, whatever their limits. */
function sameRepresentation(a: SqlType, b: SqlType): boolean {
  if (a.id === 'DECIMAL' && b.id === 'DECIMAL') return a.scale === b.scale;
  return (
    a.id === b.id && (a.id === 'INTEGER' || a.id === 'TEXT' || a.id === 'LIST' || a.id === 'STRUCT' || sameType(a, b))
  );
}

class Verifier {
  fault: string | undefined;
  private readonly relations = new Map<number, Scope>();

  /** `outer` holds the columns of the enclosing Apply nodes. */
  checkNode(plan: Plan, outer: readonly PlanColumn[]): void {
    const place = `a ${plan.kind} node`;
    const inputs = children(plan);
    inputs.forEach((input, index) => {
      const second = index === 1;
      if (second && plan.kind === 'with') this.relations.set(plan.relation, scopeOf(outputColumns(plan.definition)));
      if (second && plan.kind === 'recursive') this.relations.set(plan.relation, scopeOf(plan.columns));
      this.checkNode(input, second && plan.kind === 'apply' ? [...outer, ...outputColumns(plan.left)] : outer);
    });
    const output = outputColumns(plan);
    this.expect(scopeOf(output).size === output.length, `${place} outputs a column twice`);
    const scope = scopeOf([...outer, ...inputs.flatMap(outputColumns)]);
    forEachExpression(plan, (expr) => this.checkExpression(expr, scope, place));
    this.checkKind(plan, outer, place);
  }

  checkColumn(id: ColumnId, type: SqlType, scope: Scope | undefined, place: string): void {
    const found = scope?.get(id);
    this.expect(found !== undefined, `${place} reads column ${id}, which its input lacks`);
    if (found) this.checkType(type, found, `column ${id} in ${place}`);
  }

  private checkKind(plan: Plan, outer: readonly PlanColumn[], place: string): void {
    switch (plan.kind) {
      case 'filter':
        return this.checkConditions(plan.conditions, place);
      case 'project':
      case 'aggregate':
        for (const { name, type, expr } of plan.kind === 'project' ? plan.columns : plan.keys) {
          this.checkType(type, expr.type, `column ${name} in ${place}`);
        }
        return;
      case 'join':
        this.expect((plan.type === 'mark') === (plan.mark !== undefined), 'only a mark join has a mark, and it must');
        for (const side of ['left', 'right'] as const) {
          const scope = scopeOf([...outer, ...outputColumns(plan[side])]);
          for (const key of plan.keys) this.checkExpression(key[side], scope, `the ${side} side of a join key`);
        }
        return this.checkConditions(joinConditions(plan), place);
      case 'union':
        return plan.branches.forEach((branch) => this.checkBranch(branch, plan.columns, place));
      case 'recursive':
        this.relations.delete(plan.relation);
        return [plan.seed, plan.step].forEach((branch) => this.checkBranch(branch, plan.columns, place));
      case 'with':
        this.relations.delete(plan.relation);
        return;
      case 'reference':
        if (plan.held) return;
        this.expect(this.relations.has(plan.relation), `relation ${plan.relation} is read outside its scope`);
        for (const { from, type } of plan.columns)
          this.checkColumn(from, type, this.relations.get(plan.relation), place);
    }
  }

  private checkBranch({ plan, columns }: Branch, targets: readonly PlanColumn[], place: string): void {
    this.expect(columns.length === targets.length, `a branch of ${place} has the wrong number of columns`);
    const scope = scopeOf(outputColumns(plan));
    targets.forEach(({ type }, index) => this.checkColumn(columns[index], type, scope, place));
  }

  private checkConditions(conditions: readonly Expr[], place: string): void {
    for (const { type } of conditions) this.expect(type.id === 'BOOLEAN', `a condition of ${place} is ${type.id}`);
  }

  private checkExpression(expr: Expr, scope: Scope, place: string): void {
    if (expr.kind === 'column') this.checkColumn(expr.id, expr.type, scope, place);
    if (expr.kind === 'compare') this.checkType(expr.args[0].type, expr.args[1].type, `a comparison in ${place}`);
    for (const arg of argsOf(expr)) this.checkExpression(arg, scope, place);
  }

  private checkType(a: SqlType, b: SqlType, subject: string): void {
    if (!sameRepresentation(a, b)) this.fault ??= `${subject} mixes ${typeName(a)} and ${typeName(b)}`;
  }

  private expect(holds: boolean, fault: string): void {
    if (!holds) this.fault ??= fault;
  }
}
