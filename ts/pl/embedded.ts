// SQL inside a program: statements, and every expression that the interpreter does not compute itself.
import type { Field } from '../core/types.js';
import type { Value } from '../core/value.js';
import { type Constant, constant } from '../expression/expr.js';
import { orNull, valueReader } from '../formats/result/exact-values.js';
import { NONE, plainQuery } from '../sql/actions/action.js';
import type * as ast from '../sql/ast.js';
import type { Outcome } from '../statements/outcome.js';
import { type Datum, toConstant } from './data.js';
import { compileAll } from './expressions.js';
import { argumentAt } from './machine.js';
import { isProgramOnly } from './members.js';
import type { Code, Frame, Scope } from './scope.js';
import { after, type Eventual } from './waiting.js';

type Replace = (node: ast.Expression) => ast.Expression | undefined;

function isNode(value: unknown): value is object {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** A copy of part of a syntax tree. `replace` is offered every node that has a kind, outermost first, but for types. */
function rewrite(value: unknown, replace: Replace): unknown {
  if (Array.isArray(value)) return value.map((item) => rewrite(item, replace));
  if (!isNode(value)) return value;
  return ('kind' in value && replace(value as ast.Expression)) || rewriteParts(value, replace);
}

function rewriteParts<Node extends object>(node: Node, replace: Replace): Node {
  const parts = Object.entries(node).map(([key, part]) => [key, key === 'type' ? part : rewrite(part, replace)]);
  return Object.fromEntries(parts) as Node;
}

/** Compiles a statement. A name in it is a column if it can be, and else a variable. */
export function compileSql(statement: ast.StatementBody, scope: Scope): (frame: Frame) => Eventual<Outcome> {
  // The catalog keeps the text of other definitions, in which a variable would mean nothing.
  if (!['query', 'insert', 'update', 'delete', 'createTableAs'].includes(statement.kind)) {
    return ({ machine }) => machine.run(statement, { values: NONE });
  }
  const operands: ast.Expression[] = [];
  const replace: Replace = (node) =>
    isProgramOnly(node, scope) ? argumentAt(node, operands.push(node) - 1) : undefined;
  const rewritten = rewriteParts(statement, replace);
  const computeOperands = compileAll(operands, scope);
  const { declared } = scope;
  return (frame) =>
    after(computeOperands(frame), (values) =>
      frame.machine.run(rewritten, {
        values: values.map(toConstant),
        variable(name) {
          const variable = scope.variable(name, declared);
          return variable ? toConstant(frame.slots[variable.slot]) : undefined;
        },
      }),
    );
}

export function rowCountOf({ pieces }: Outcome): number {
  return pieces.reduce((sum, { count }) => sum + count, 0);
}

export function* rowsOf({ fields, pieces }: Outcome): Generator<Value[], undefined> {
  for (const { count, columns } of pieces) {
    const readers = fields.map(({ type }, at) => orNull(columns[at], valueReader(type, columns[at])));
    for (let row = 0; row < count; row++) yield readers.map((read) => read(row));
  }
}

export function cellsOf(fields: readonly Field[], row: readonly Value[]): Constant[] {
  return fields.map(({ type }, at) => constant(row[at], type));
}

/** Computes an expression as the query `SELECT expression`. */
export function compileAsQuery(expression: ast.Expression, scope: Scope): Code {
  const select: ast.Select = {
    kind: 'select',
    at: expression.at,
    distinct: false,
    distinctOn: NONE,
    items: [{ expression, text: '' }],
    from: NONE,
    groupBy: NONE,
    groupByAll: false,
    windows: NONE,
  };
  const run = compileSql(plainQuery(select), scope);
  return (frame) => after(run(frame), (outcome) => cellsOf(outcome.fields, rowsOf(outcome).next().value ?? [null])[0]);
}

/** Gives undefined for operands that it leaves to SQL. */
export type Shortcut = (operands: readonly Datum[]) => Datum | undefined;

/** Computes the node's operands in the program, and the node itself by the shortcut or else with SQL's kernels. */
export function compileOperation(node: ast.Expression, scope: Scope, shortcut?: Shortcut, kept?: ast.Expression): Code {
  const operands: ast.Expression[] = [];
  const operation = rewriteParts(node, (operand) => {
    if (operand === kept) return kept;
    return operand.kind === 'row' && !shortcut ? undefined : argumentAt(operand, operands.push(operand) - 1);
  });
  const computeOperands = compileAll(operands, scope);
  return (frame) =>
    after(
      computeOperands(frame),
      (values): Eventual<Datum> =>
        shortcut?.(values) ?? frame.machine.evaluate(operation, { values: values.map(toConstant) }),
    );
}
