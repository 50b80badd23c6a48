import { BodkinError } from '../../core/errors.js';
import { BOOLEAN, listType, NULL_TYPE, type SqlType, typeName } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { columnRef, type CompareOp, constant, type Expr, OPPOSITE } from '../../expression/expr.js';
import type * as ast from '../../sql/ast.js';
import type { AggregateCall, AnyTest, Binding, Plan, QueryPlan, SortKey } from '../plan.js';
import type { Clause } from './block.js';
import { comparable, inList, rowComparison } from './comparison.js';
import type { BindContext } from './context.js';
import { castTo, isConstant, TRUE } from './conversion.js';
import { errorAt, type Located } from './errors.js';
import { bindExpression } from './expression.js';
import { newBinding, newColumn, oneRow, project } from './nodes.js';
import { builtIn, coalesce, negated } from './operations.js';
import { orderOf } from './ordering.js';
import { alignRows, bindRow } from './predicates.js';
import { bindQueryIn } from './query.js';

function bindInner(node: Located & { readonly query: ast.Query }, clause: Clause): QueryPlan {
  clause.use('A subquery', node);
  return bindQueryIn(node.query, clause.inside());
}

function checkOneColumn(node: Located, width: number): void {
  if (width !== 1) throw errorAt(node, 'TYPE', `The subquery must give one column, not ${width}`);
}

export function bindSubqueryRow(node: ast.Subquery, clause: Clause): Expr[] {
  const { plan, columns } = bindInner(node, clause);
  clause.block.defer(plan, { kind: 'scalar' }, columns);
  return columns.map(columnRef);
}

export function bindScalarSubquery(node: ast.Subquery, clause: Clause): Expr {
  const row = bindSubqueryRow(node, clause);
  checkOneColumn(node, row.length);
  return row[0];
}

export function bindExists(node: ast.Exists, clause: Clause): Expr {
  const { plan } = bindInner(node, clause);
  const result = newColumn(clause.context, 'exists', BOOLEAN);
  clause.block.defer(plan, { kind: 'exists', result }, [result]);
  return columnRef(result);
}

/** Whether `row op r` holds for any row r of the query. */
function anyRow(node: Located, op: CompareOp, row: readonly Expr[], query: QueryPlan, clause: Clause): Expr {
  const { context } = clause;
  const [lefts, rights] = alignRows(node, row, query.columns.map(columnRef));
  if (lefts.length > 1 && op !== '=') {
    const shared = lefts.map((left) => clause.block.share(left));
    const test = newBinding(context, 'test', rowComparison(clause.block, op, shared, rights));
    return anyRow(node, '=', [TRUE], project(query.plan, [test]), clause);
  }
  const tests = lefts.map((value, index): AnyTest => {
    const [left, right] = comparable(context, value, rights[index]);
    return { op, left, right };
  });
  const result = newColumn(context, 'any', BOOLEAN);
  clause.block.defer(query.plan, { kind: 'any', result, tests }, [result]);
  return columnRef(result);
}

export function bindInQuery(node: ast.InQuery, clause: Clause): Expr {
  const test = anyRow(node, '=', bindRow(node.operand, clause), bindInner(node, clause), clause);
  return negated(clause.context, test, node.negated);
}

/** `x op ALL s` is `NOT (x opposite ANY s)`. */
export function bindQuantified(node: ast.Quantified, clause: Clause): Expr {
  const { source, quantifier, operator } = node;
  const op = quantifier === 'all' ? OPPOSITE[operator] : operator;
  const row = bindRow(node.operand, clause);
  const test =
    source.kind === 'subquery'
      ? anyRow(node, op, row, bindInner(source, clause), clause)
      : anyElement(node, op, row, bindExpression(source, clause), clause);
  return negated(clause.context, test, quantifier === 'all');
}

function anyElement(node: Located, op: CompareOp, row: readonly Expr[], list: Expr, clause: Clause): Expr {
  const element = elementsOf(clause.context, 'ANY or ALL', list);
  if (op === '=' && row.length === 1 && isConstant(list)) {
    const values = ((list.value ?? []) as readonly Value[]).map((value) => constant(value, element.type));
    return inList(clause.block, row[0], values);
  }
  clause.use('A subquery', node);
  const plan: Plan = { kind: 'unnest', input: oneRow(), lists: [element] };
  return anyRow(node, op, row, { plan, columns: [element] }, clause);
}

/** A list as an Unnest takes it. `what` names the construct that needs a list. */
export function elementsOf(context: BindContext, what: string, list: Expr): Binding {
  const type: SqlType = list.type.id === 'NULL' ? listType(NULL_TYPE) : list.type;
  if (type.id !== 'LIST') throw new BodkinError('TYPE', `${what} needs a list, not ${typeName(type)}`);
  return { ...newColumn(context, 'unnest', type.element), expr: castTo(context, list, type) };
}

/** The list of a value over the rows of a subquery. */
export function collect(clause: Clause, input: Plan, value: Expr, order: readonly SortKey[] | undefined): Expr {
  const type = listType(value.type);
  const list: AggregateCall = {
    ...newColumn(clause.context, 'list', type),
    function: builtIn('list').names[0],
    args: [value],
    order,
  };
  clause.block.defer({ kind: 'aggregate', input, keys: [], calls: [list] }, { kind: 'scalar' }, [list]);
  return coalesce(clause.context, [columnRef(list), constant([], type)]);
}

export function bindArrayQuery(node: ast.Subquery, clause: Clause): Expr {
  const { plan, columns } = bindInner(node, clause);
  checkOneColumn(node, columns.length);
  return collect(clause, plan, columnRef(columns[0]), orderOf(plan));
}
