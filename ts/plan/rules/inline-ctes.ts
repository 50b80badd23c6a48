import { type ColumnId, columnRef, type Expr } from '../../expression/expr.js';
import { substitute } from '../analysis/expressions.js';
import { hasVolatile } from '../analysis/properties.js';
import type { IdSource, Plan, PlanColumn } from '../plan.js';
import { children, mapChildren, mapExpressions } from '../traverse.js';
import { bind, projected } from './build.js';
import type { Rule } from './rule.js';

/**
 * Puts a definition in the place of its only reference, where filters and join ordering can reach it. One that merely
 * scans a table is copied to every reference: scanning again is quicker than storing the rows.
 */
export const inlineCtes: Rule = {
  name: 'inline-ctes',
  needs: 'with',
  apply(plan, { ids }) {
    const uses = countUses(plan);
    const inlined = new Map<number, Plan>();
    const visit = (node: Plan): Plan => {
      if (node.kind === 'with') {
        const count = uses.get(node.relation) ?? 0;
        if (count === 0) return visit(node.body);
        const definition = visit(node.definition);
        if (count > 1 && !isPlainScan(definition)) return { ...node, definition, body: visit(node.body) };
        inlined.set(node.relation, definition);
        return visit(node.body);
      }
      const definition = node.kind === 'reference' && inlined.get(node.relation);
      if (!definition) return mapChildren(node, visit);
      const renamed = new Map<ColumnId, Expr>();
      const source = uses.get(node.relation) === 1 ? definition : copyScan(definition, ids, renamed);
      const read = node.columns.map((column) =>
        bind(column, renamed.get(column.from) ?? columnRef({ id: column.from, type: column.type })),
      );
      return projected(source, read);
    };
    return visit(plan);
  },
};

/** A reference in the step of a recursion that began after the With is read once a round, so it counts as many. */
function countUses(plan: Plan): Map<number, number> {
  const uses = new Map<number, number>();
  const depths = new Map<number, number>();
  const visit = (node: Plan, depth: number): void => {
    if (node.kind === 'reference') {
      uses.set(node.relation, (uses.get(node.relation) ?? 0) + (depths.get(node.relation) === depth ? 1 : Infinity));
    } else if (node.kind === 'with') {
      depths.set(node.relation, depth);
      visit(node.body, depth);
      if (uses.has(node.relation)) visit(node.definition, depth);
    } else if (node.kind === 'recursive') {
      visit(node.seed.plan, depth);
      visit(node.step.plan, depth + 1);
    } else {
      for (const child of children(node)) visit(child, depth);
    }
  };
  visit(plan, 0);
  return uses;
}

function isPlainScan(plan: Plan): boolean {
  if (plan.kind === 'filter' || plan.kind === 'project') return !hasVolatile(plan) && isPlainScan(plan.input);
  return plan.kind === 'scan' || plan.kind === 'series';
}

/** Copies a plain scan under new column ids, which it records in `renamed`. */
function copyScan(plan: Plan, ids: IdSource, renamed: Map<ColumnId, Expr>): Plan {
  const rename = <Column extends PlanColumn>(column: Column): Column => {
    const copy = { ...column, id: ids.next() };
    renamed.set(column.id, columnRef(copy));
    return copy;
  };
  const copy = mapExpressions(
    mapChildren(plan, (input) => copyScan(input, ids, renamed)),
    (expr) => substitute(expr, renamed),
  );
  if (copy.kind === 'series') return { ...copy, column: rename(copy.column) };
  if (copy.kind === 'scan') return { ...copy, columns: copy.columns.map(rename) };
  return copy.kind === 'project' ? { ...copy, columns: copy.columns.map(rename) } : copy;
}
