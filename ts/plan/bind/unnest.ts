// UNNEST in the select list.
import { nameKey } from '../../core/names.js';
import { type ColumnId, columnRef, columnsOf, type Expr } from '../../expression/expr.js';
import type * as ast from '../../sql/ast.js';
import type { Binding, Plan } from '../plan.js';
import { type Block, type Clause, EVERY_FEATURE, type Item } from './block.js';
import { checkPlain } from './calls.js';
import { requireConstant } from './conversion.js';
import { errorAt, type Located, placed } from './errors.js';
import { bindCondition, bindExpression } from './expression.js';
import { call, integer } from './operations.js';
import { elementsOf } from './subqueries.js';

export function isUnnest(node: ast.Expression): node is ast.Call {
  return node.kind === 'call' && nameKey(node.name) === 'unnest' && node.args.length === 1;
}

export function unnestList(node: Located, list: Expr, clause: Clause): Expr {
  clause.use('UNNEST', node);
  const element = elementsOf(clause.context, 'UNNEST', list);
  clause.block.unnests.push(element);
  return columnRef(element);
}

/** As a whole item, UNNEST also spreads a struct into columns, and with `recursive` goes through every level. */
export function bindUnnestItem(block: Block, node: ast.Call, name: string): Item[] {
  const clause = block.clause('the select list', EVERY_FEATURE);
  const { context, features } = clause;
  try {
    checkPlain(node);
    const recursive = isRecursive(node, clause);
    const spread = (expr: Expr, name: string, open: boolean): Item[] => {
      if (!open || expr.type.id !== 'STRUCT') return [{ name, expr, features }];
      const struct = block.share(expr);
      return expr.type.fields.flatMap((field, index) =>
        spread(
          call(context, 'struct_extract', struct, integer(index + 1)),
          field.name || `element${index + 1}`,
          recursive,
        ),
      );
    };
    let value = bindExpression(node.args[0], clause);
    if (value.type.id === 'STRUCT') return spread(value, name, true);
    do value = unnestList(node, value, clause);
    while (recursive && value.type.id === 'LIST');
    return spread(value, name, recursive);
  } catch (error) {
    throw placed(error, node);
  }
}

function isRecursive({ named }: ast.Call, clause: Clause): boolean {
  const other = named.find((option) => nameKey(option.name) !== 'recursive');
  if (other) throw errorAt(other, 'UNSUPPORTED', `unnest takes no argument named "${other.name}"`);
  return named.some(({ value }) => requireConstant(clause.context, bindCondition(value, clause), 'recursive').value);
}

/** Lists side by side are unnested together, and one inside another before it. */
export function planUnnests(block: Block, input: Plan, regroup: (expr: Expr) => Expr): Plan {
  const depths = new Map<ColumnId, number>();
  const levels: Binding[][] = [];
  for (const list of block.unnests) {
    const inputs = [...columnsOf(list.expr)].flatMap((id) => [...block.inputsOf(id)]);
    const depth = inputs.reduce((deepest, id) => Math.max(deepest, (depths.get(id) ?? -1) + 1), 0);
    depths.set(list.id, depth);
    (levels[depth] ??= []).push({ ...list, expr: regroup(list.expr) });
  }
  return levels.reduce((plan, lists): Plan => {
    const exprs = lists.map((list) => list.expr);
    return { kind: 'unnest', input: block.provide(plan, exprs), lists };
  }, input);
}
