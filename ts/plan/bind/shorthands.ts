// Functions that are short for other expressions.
import { nameKey } from '../../core/names.js';
import { DATE, INTERVAL } from '../../core/types.js';
import { columnRef, type Expr } from '../../expression/expr.js';
import { findFunction } from '../../functions/registry.js';
import type * as ast from '../../sql/ast.js';
import type { AggregateCall, Plan } from '../plan.js';
import { resolveArguments } from './aggregates.js';
import type { Clause } from './block.js';
import type { Form } from './calls.js';
import { comparison } from './comparison.js';
import { castTo, NULL, requireConstant } from './conversion.js';
import { errorAt } from './errors.js';
import { bindExpression, bindExpressions } from './expression.js';
import { positions } from './lambdas.js';
import { ascending, newColumn, oneRow } from './nodes.js';
import { call, choose, integer, makeStruct, testNull, text } from './operations.js';
import { elementsOf } from './subqueries.js';
import { unnestList } from './unnest.js';

/** An aggregate of a list's elements, as a subquery over them. */
export function aggregateList(node: ast.Call, name: string, args: readonly ast.Expression[], clause: Clause): Expr {
  const { context, block } = clause;
  const declaration = findFunction(name);
  if (declaration?.kind !== 'aggregate') throw errorAt(node, 'NAME', `There is no aggregate "${name}"`);
  if (args.length === 0) throw errorAt(node, 'TYPE', `${node.name} needs a list`);
  clause.use('A subquery', node);
  return block.bindOnceIfGrouped(node, () => {
    const [given, ...rest] = bindExpressions(args, clause);
    const list = block.share(given);
    const element = elementsOf(context, node.name, list);
    const position = elementsOf(context, node.name, positions(clause, call(context, 'len', element.expr)));
    const resolved = resolveArguments(node, declaration, [columnRef(element), ...rest], clause);
    const result: AggregateCall = {
      ...newColumn(context, name, resolved.type),
      function: declaration.names[0],
      args: resolved.args,
      ...(declaration.ordered && { order: [ascending(columnRef(position))] }),
    };
    const input: Plan = { kind: 'unnest', input: oneRow(), lists: [element, position] };
    block.defer({ kind: 'aggregate', input, keys: [], calls: [result] }, { kind: 'scalar' }, [result]);
    return choose(context, [testNull(list)], [NULL, columnRef(result)]);
  });
}

function bindListAggregate(node: ast.Call, clause: Clause): Expr {
  const [list, name, ...rest] = node.args;
  if (!name) throw errorAt(node, 'TYPE', `${node.name} takes a list and the name of an aggregate`);
  const { value } = requireConstant(clause.context, bindExpression(name, clause), 'The name of an aggregate');
  return aggregateList(node, nameKey(String(value)), [list, ...rest], clause);
}

/** MySQL writes a unit as a bare word. */
function unitOf(node: ast.Expression, clause: Clause): Expr {
  return node.kind === 'column' && node.parts.length === 1 ? text(node.parts[0]) : bindExpression(node, clause);
}

function bindTimestampAdd({ args: [unit, ...rest] }: ast.Call, clause: Clause): Expr {
  const { context } = clause;
  const [count, moment] = bindExpressions(rest, clause);
  const one = castTo(context, call(context, '||', text('1 '), unitOf(unit, clause)), INTERVAL);
  return call(context, '+', moment, call(context, '*', one, count));
}

function bindStructInsert(node: ast.Call, clause: Clause): Expr {
  const struct = clause.block.share(bindExpression(node.args[0], clause));
  if (struct.type.id !== 'STRUCT') throw errorAt(node, 'TYPE', 'struct_insert needs a struct');
  const { fields } = struct.type;
  return makeStruct(
    [...fields, ...node.named].map(({ name }) => name),
    [
      ...fields.map((_, index) => call(clause.context, 'struct_extract', struct, integer(index + 1))),
      ...node.named.map(({ value }) => bindExpression(value, clause)),
    ],
  );
}

function bindStrcmp({ args }: ast.Call, clause: Clause): Expr {
  const { context, block } = clause;
  const [a, b] = bindExpressions(args, clause).map((arg) => block.share(arg));
  return call(context, '-', comparison(context, '>', a, b), comparison(context, '<', a, b));
}

export const SHORTHANDS: readonly Form[] = [
  { names: ['list_aggregate', 'list_aggr', 'array_aggregate', 'array_aggr', 'aggregate'], bind: bindListAggregate },
  { names: ['struct_insert'], arity: 1, takesNamed: true, bind: bindStructInsert },
  { names: ['isnull'], arity: 1, bind: ({ args }, clause) => testNull(bindExpression(args[0], clause)) },
  { names: ['strcmp'], arity: 2, bind: bindStrcmp },
  { names: ['timestampadd'], arity: 3, bind: bindTimestampAdd },
  {
    names: ['timestampdiff'],
    arity: 3,
    bind: ({ args: [unit, ...ends] }, clause) =>
      call(clause.context, 'date_sub', unitOf(unit, clause), ...bindExpressions(ends, clause)),
  },
  {
    names: ['to_timestamp'],
    bind: ({ args }, clause) =>
      call(clause.context, args.length === 2 ? 'from_template' : 'to_timestamp', ...bindExpressions(args, clause)),
  },
  {
    names: ['to_date'],
    arity: 2,
    bind: ({ args }, clause) =>
      castTo(clause.context, call(clause.context, 'from_template', ...bindExpressions(args, clause)), DATE),
  },
  {
    names: ['regexp_split_to_table'],
    bind: (node, clause) =>
      unnestList(node, call(clause.context, 'regexp_split_to_array', ...bindExpressions(node.args, clause)), clause),
  },
  {
    names: ['generate_subscripts'],
    arity: 2,
    bind: (node, clause) =>
      unnestList(
        node,
        positions(clause, call(clause.context, 'array_length', ...bindExpressions(node.args, clause))),
        clause,
      ),
  },
];
