import { columnRef, type Expr } from '../../expression/expr.js';
import type * as ast from '../../sql/ast.js';
import type { Plan } from '../plan.js';
import { Block, type Clause, LAMBDA_CLAUSE } from './block.js';
import { NULL } from './conversion.js';
import { errorAt } from './errors.js';
import { bindCondition, bindExpression } from './expression.js';
import { ascending, filter, oneRow, renamed } from './nodes.js';
import { call, choose, integer, testNull } from './operations.js';
import { Scope } from './scope.js';
import { collect, elementsOf } from './subqueries.js';

/** The list of the numbers from 1 to `length`. */
export function positions(clause: Clause, length: Expr): Expr {
  return call(clause.context, 'generate_series', integer(1), length);
}

type Action = 'transform' | 'filter';

export function bindLambdaCall(action: Action, node: ast.Call, clause: Clause): Expr {
  clause.use('A subquery', node);
  return clause.block.bindOnceIfGrouped(node, () => bindAsSubquery(action, node, clause));
}

/** A lambda runs as a subquery over the list's elements, whose results are gathered again in order. */
function bindAsSubquery(action: Action, node: ast.Call, clause: Clause): Expr {
  const { context } = clause;
  const [source, lambda] = node.args;
  if (lambda.kind !== 'lambda' || lambda.parameters.length > 2) {
    throw errorAt(lambda, 'TYPE', `${node.name} needs a lambda of an element, or of an element and its position`);
  }
  const list = clause.block.share(bindExpression(source, clause));
  const element = elementsOf(context, node.name, list);
  const position = elementsOf(context, node.name, positions(clause, call(context, 'len', element.expr)));
  const lists = [element, position];
  const block = new Block(clause.inside(), Scope.of(lambda.parameters.map((name, at) => renamed(lists[at], name))));
  const body = (action === 'filter' ? bindCondition : bindExpression)(lambda.body, block.clause(LAMBDA_CLAUSE));
  const rows: Plan = block.provide({ kind: 'unnest', input: oneRow(), lists }, [body]);
  const order = [ascending(columnRef(position))];
  const result =
    action === 'filter'
      ? collect(clause, filter(rows, [body]), columnRef(element), order)
      : collect(clause, rows, body, order);
  return choose(context, [testNull(list)], [NULL, result]);
}
