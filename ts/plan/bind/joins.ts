import { didYouMean } from '../../core/names.js';
import { BOOLEAN } from '../../core/types.js';
import { columnRef, compare, type Expr, not } from '../../expression/expr.js';
import type * as ast from '../../sql/ast.js';
import { substitute } from '../analysis/expressions.js';
import type { Plan, With } from '../plan.js';
import { joined, reference as ownReference, renaming } from '../rules/build.js';
import { outputColumns } from '../traverse.js';
import { Block, type Surroundings } from './block.js';
import { ambiguousColumn } from './columns.js';
import { comparison } from './comparison.js';
import type { BindContext } from './context.js';
import { errorAt, placed } from './errors.js';
import { bindCondition } from './expression.js';
import { bindTable } from './from.js';
import { conjuncts, filter, newColumn, numberRows, reference } from './nodes.js';
import { coalesce } from './operations.js';
import { sameName, Scope, type ScopeColumn, type Source } from './scope.js';
import { filterBy } from './select.js';

type JoinType = Exclude<ast.Join['type'], 'cross'>;

export function bindJoin(node: ast.Join, surroundings: Surroundings): Source {
  return joinSources(bindTable(node.left, surroundings), node.right, node, surroundings);
}

/** Joins a table to those before it, which it may read, with or without LATERAL. A comma has no `node`. */
export function joinSources(
  left: Source,
  table: ast.TableReference,
  node: ast.Join | undefined,
  surroundings: Surroundings,
): Source {
  const { context } = surroundings;
  const before = new Block(surroundings, left.scope);
  const right = bindTable(table, before.clause('FROM', []).inside());
  const lateral = before.mentions.size > 0;
  const both = left.scope.concat(right.scope);
  if (!node) return { plan: join(context, 'inner', lateral, left.plan, right.plan, []), scope: both };

  const type = node.type === 'cross' ? 'inner' : node.type;
  if (lateral && (type === 'right' || type === 'full')) {
    throw errorAt(node, 'SYNTAX', `The right side of a ${type.toUpperCase()} JOIN cannot read the left`);
  }
  const visible = (scope: Scope): Scope => (type === 'semi' || type === 'anti' ? left.scope : scope);
  if (node.on) {
    const block = new Block(surroundings, both);
    const condition = bindCondition(node.on, block.clause('ON'));
    return { plan: joinOn(node.on, type, lateral, left, right, block, condition), scope: visible(both) };
  }
  const { scope, conditions } = bindUsing(context, node, left.scope, right.scope);
  return { plan: join(context, type, lateral, left.plan, right.plan, conditions), scope: visible(scope) };
}

function join(
  context: BindContext,
  type: JoinType,
  lateral: boolean,
  left: Plan,
  right: Plan,
  conditions: readonly Expr[],
): Plan {
  if (!lateral || type === 'right' || type === 'full') return { kind: 'join', type, left, right, keys: [], conditions };
  if (type === 'inner' || type === 'left') return { kind: 'apply', left, right, use: { kind: type, conditions } };
  const result = newColumn(context, 'exists', BOOLEAN);
  const apply: Plan = { kind: 'apply', left, right: filter(right, conditions), use: { kind: 'exists', result } };
  return filter(apply, [type === 'semi' ? columnRef(result) : not(columnRef(result))]);
}

/** A subquery in ON runs on the side that it reads. If it reads both, the inner side runs as a subquery of the outer. */
function joinOn(
  on: ast.Expression,
  type: JoinType,
  lateral: boolean,
  left: Source,
  right: Source,
  block: Block,
  condition: Expr,
): Plan {
  const { context } = block.surroundings;
  const awaited = block.awaited(condition);
  if (awaited.length > 0 && type === 'inner') {
    return filterBy(block, join(context, type, lateral, left.plan, right.plan, []), condition);
  }
  let [leftPlan, rightPlan] = [left.plan, right.plan];
  for (const id of awaited) {
    const inputs = [...block.inputsOf(id)];
    const reads = ({ scope }: Source): boolean => inputs.some((input) => scope.withId(input));
    const column = [columnRef({ id, type: BOOLEAN })];
    if (!reads(left)) rightPlan = block.provide(rightPlan, column);
    else if (!reads(right)) leftPlan = block.provide(leftPlan, column);
  }
  if (block.awaited(condition).length === 0) {
    return join(context, type, lateral, leftPlan, rightPlan, conjuncts(condition));
  }
  if (type === 'full') return fullJoinByPairs(on, left, right, block.surroundings);
  if (type === 'right') return join(context, 'left', true, rightPlan, filterBy(block, leftPlan, condition), []);
  return join(context, type, true, leftPlan, filterBy(block, rightPlan, condition), []);
}

/** One side of a join, stored with its rows numbered, and read twice: under its own ids, and as a copy. */
interface StoredSide {
  readonly stored: Omit<With, 'body'>;
  readonly own: Plan;
  readonly copy: Plan;
  /** The columns of the copy. */
  readonly scope: Scope;
  readonly isSameRow: Expr;
}

function storedSide(context: BindContext, source: Source): StoredSide {
  const { plan: definition, number } = numberRows(context, source.plan, [], []);
  const relation = context.ids.next();
  const columns = outputColumns(definition);
  const copy = reference(context, relation, columns);
  const renamed = renaming(columns, copy.columns);
  return {
    stored: { kind: 'with', relation, definition },
    own: ownReference(relation, columns),
    copy: copy.plan,
    scope: new Scope(source.scope.columns.map((column) => ({ ...column, expr: substitute(column.expr, renamed) }))),
    isSameRow: compare('=', columnRef(number), substitute(columnRef(number), renamed)),
  };
}

/** An inner join finds the pairs of row numbers that match, and each side is then joined to those pairs. */
function fullJoinByPairs(on: ast.Expression, left: Source, right: Source, surroundings: Surroundings): Plan {
  const { context } = surroundings;
  const [first, second] = [storedSide(context, left), storedSide(context, right)];
  const block = new Block(surroundings, first.scope.concat(second.scope));
  const pairs = filterBy(block, joined('inner', first.copy, second.copy, []), bindCondition(on, block.clause('ON')));
  const body = joined('full', joined('left', first.own, pairs, [first.isSameRow]), second.own, [second.isSameRow]);
  return { ...first.stored, body: { ...second.stored, body } };
}

function usingColumn(scope: Scope, name: ast.Name, side: string): ScopeColumn {
  const columns = scope.find([], name.name);
  if (columns.length === 1) return columns[0];
  if (columns.length > 1) throw ambiguousColumn(name, name.name, columns);
  const names = scope.all([]).map((column) => column.name);
  throw errorAt(name, 'NAME', `Column "${name.name}" is not on the ${side} of the join${didYouMean(name.name, names)}`);
}

function commonNames(node: ast.Join, left: Scope, right: Scope): ast.Name[] {
  const names = left.all([]).filter(({ name }) => right.find([], name).length > 0);
  if (names.length === 0) throw errorAt(node, 'NAME', 'The sides of a NATURAL JOIN have no column name in common');
  return names.map(({ name }) => ({ name, at: node.at }));
}

/** Each pair of columns becomes one, in the place of the left. */
function bindUsing(
  context: BindContext,
  node: ast.Join,
  left: Scope,
  right: Scope,
): { scope: Scope; conditions: Expr[] } {
  const names = node.natural ? commonNames(node, left, right) : node.using;
  const replaced = new Map<ScopeColumn, ScopeColumn[]>();
  const tests: Expr[] = [];
  for (const name of names) {
    if (names.find((other) => sameName(other.name, name.name)) !== name) continue;
    const [first, second] = [usingColumn(left, name, 'left'), usingColumn(right, name, 'right')];
    try {
      tests.push(comparison(context, '=', first.expr, second.expr));
      const kept = node.type === 'right' ? second : first;
      const expr = node.type === 'full' ? coalesce(context, [first.expr, second.expr]) : kept.expr;
      replaced.set(first, [
        { name: first.name, expr },
        { ...first, merged: true },
      ]);
      replaced.set(second, [{ ...second, merged: true }]);
    } catch (error) {
      throw placed(error, name);
    }
  }
  const columns = left.concat(right).columns.flatMap((column) => replaced.get(column) ?? column);
  return { scope: new Scope(columns), conditions: tests.flatMap(conjuncts) };
}
