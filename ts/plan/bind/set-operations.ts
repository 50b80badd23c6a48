import { nameKey } from '../../core/names.js';
import { type Field, NULL_TYPE, sameType, type SqlType, TEXT, typeName } from '../../core/types.js';
import { columnRef, compare } from '../../expression/expr.js';
import { comparedForm } from '../../expression/json.js';
import { commonType, unconstrained } from '../../functions/coercion.js';
import type * as ast from '../../sql/ast.js';
import type { Plan, QueryPlan } from '../plan.js';
import type { Surroundings } from './block.js';
import type { BindContext } from './context.js';
import { castTo, NULL } from './conversion.js';
import { errorAt } from './errors.js';
import { distinct, newBinding, numberRows, project, unionAll } from './nodes.js';
import { bindBody } from './query.js';

export function bindSetOperation(node: ast.SetOperation, surroundings: Surroundings): QueryPlan {
  const operands = node.operands.map((operand) => bindBody(operand, surroundings));
  return combineOperands(surroundings.context, node, operands);
}

export function combineOperands(context: BindContext, node: ast.SetOperation, given: readonly QueryPlan[]): QueryPlan {
  if (given.length === 1) return given[0];
  const aligned = node.byName ? alignByName(context, node, given) : given;
  checkWidths(node, aligned);
  const fields = aligned[0].columns.map(({ name }, index) => {
    const types = aligned.map(({ columns }) => columns[index].type);
    return { name, type: columnType(node, name, types) };
  });
  const [first, ...rest] = aligned.map((operand) => castColumns(context, operand, fields));
  if (node.operator === 'union') {
    const union = unionAll(context, [first, ...rest]);
    return node.all ? union : distinct(union);
  }
  const others = node.operator === 'except' ? [unionAll(context, rest)] : rest;
  const result = others.reduce((left, right) => keepMatching(context, node, left, right), first);
  return node.all ? result : distinct(result);
}

export function checkWidths(node: ast.SetOperation, operands: readonly QueryPlan[]): void {
  const width = operands[0].columns.length;
  const other = operands.find(({ columns }) => columns.length !== width);
  if (!other) return;
  const widths = `${width} and ${other.columns.length}`;
  throw errorAt(
    node,
    'TYPE',
    `The sides of ${node.operator.toUpperCase()} have different numbers of columns: ${widths}`,
  );
}

/** Beside text, any type becomes text. */
function columnType(node: ast.SetOperation, name: string, types: readonly SqlType[]): SqlType {
  if (types.some((type) => type.id === 'TEXT')) return TEXT;
  let common = NULL_TYPE;
  for (const type of types) {
    const next = commonType(common, type);
    if (!next) {
      const mix = `${typeName(common)} and ${typeName(type)}`;
      throw errorAt(node, 'TYPE', `${node.operator.toUpperCase()} cannot mix ${mix} in column "${name}"`);
    }
    common = next;
  }
  return unconstrained(common);
}

export function castColumns(context: BindContext, query: QueryPlan, fields: readonly Field[]): QueryPlan {
  const { plan, columns } = query;
  if (columns.every((column, index) => sameType(column.type, fields[index].type))) return query;
  const bindings = columns.map((column, index) =>
    newBinding(context, column.name, castTo(context, columnRef(column), fields[index].type)),
  );
  return project(plan, bindings);
}

/** Gives every operand every name, in order of first appearance, with NULL for those that it lacks. */
function alignByName(context: BindContext, node: ast.SetOperation, operands: readonly QueryPlan[]): QueryPlan[] {
  const names = new Map<string, string>();
  for (const { name } of operands.flatMap(({ columns }) => columns)) {
    if (!names.has(nameKey(name))) names.set(nameKey(name), name);
  }
  return operands.map(({ plan, columns }) => {
    const own = new Map(columns.map((column) => [nameKey(column.name), columnRef(column)]));
    if (own.size < columns.length) throw errorAt(node, 'NAME', 'BY NAME needs columns with different names');
    const bindings = [...names].map(([key, name]) => newBinding(context, name, own.get(key) ?? NULL));
    return project(plan, bindings);
  });
}

/** The left rows that have a twin on the right, or for EXCEPT none. With ALL, the nth copy of a row pairs with the nth. */
function keepMatching(context: BindContext, node: ast.SetOperation, left: QueryPlan, right: QueryPlan): QueryPlan {
  const [outer, inner] = [left, right].map((side): QueryPlan => {
    if (!node.all) return side;
    const { plan, number } = numberRows(context, side.plan, side.columns.map(columnRef), []);
    return { plan, columns: [...side.columns, number] };
  });
  const conditions = outer.columns.map((column, index) =>
    compare('same', comparedForm(columnRef(column)), comparedForm(columnRef(inner.columns[index]))),
  );
  const type = node.operator === 'except' ? 'anti' : 'semi';
  const plan: Plan = { kind: 'join', type, left: outer.plan, right: inner.plan, keys: [], conditions };
  return { plan, columns: left.columns };
}
