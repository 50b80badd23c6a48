import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { type ColumnId, columnRef, columnsOf, constant, type Expr, exprKey, mapArgs } from '../../expression/expr.js';
import type * as ast from '../../sql/ast.js';
import type { AggregateCall, Binding, Plan, QueryPlan } from '../plan.js';
import { mapExpressions, outputColumns, passThrough } from '../traverse.js';
import { callInputs } from './aggregates.js';
import type { Block, Item } from './block.js';
import { errorAt, type Located } from './errors.js';
import { bindExpression } from './expression.js';
import { sameSyntax } from './naming.js';
import { branch, newBinding, newColumn, project, reference, renamed } from './nodes.js';
import { integer } from './operations.js';
import { itemAtPosition } from './select-list.js';

type GroupingSet = readonly Binding[];

/** The GROUP BY of a block. */
export class Grouping {
  /** By `exprKey`. */
  private readonly keys = new Map<string, Binding>();
  private readonly sets: readonly GroupingSet[];

  constructor(
    private readonly block: Block,
    private readonly items: readonly Item[],
    select: ast.Select,
  ) {
    if (select.groupByAll) {
      this.sets = [items.flatMap((item) => this.impliedKeys(item))];
      return;
    }
    let sets: GroupingSet[] = [[]];
    for (const element of select.groupBy) {
      const choices = this.expand(element);
      checkSetCount(element, sets.length * choices.length);
      sets = sets.flatMap((set) => choices.map((choice) => [...set, ...choice]));
    }
    this.sets = sets;
  }

  keyTexts(): ReadonlySet<string> {
    return new Set(this.keys.keys());
  }

  private key(expr: Expr): Binding {
    const text = exprKey(expr);
    let key = this.keys.get(text);
    if (!key) {
      const column = expr.kind === 'column' ? this.block.scope.withId(expr.id) : undefined;
      this.keys.set(text, (key = newBinding(this.block.surroundings.context, column?.name ?? 'key', expr)));
    }
    return key;
  }

  /** GROUP BY ALL takes the items that read rows without an aggregate. */
  private impliedKeys({ expr, features }: Item): Binding[] {
    if (features.has('An aggregate') || features.has('A window function') || features.has('UNNEST')) return [];
    return expr.kind === 'constant' ? [] : [this.key(expr)];
  }

  private bindKeys(node: ast.Expression): GroupingSet {
    if (node.kind === 'row') return node.items.flatMap((item) => this.bindKeys(item));
    const clause = this.block.clause('GROUP BY');

    // Each binding of a subquery gives a new column, so one that repeats an item must take the item's.
    const item =
      itemAtPosition(node, this.items, clause.name) ??
      this.items.find(({ features, written }) => features.has('A subquery') && sameSyntax(written, node));
    return [this.key(item ? clause.reuse(item, node) : bindExpression(node, clause))];
  }

  private expand(element: ast.GroupingElement): GroupingSet[] {
    switch (element.kind) {
      case 'groupingSets':
        return element.sets.flatMap((set) => this.expand(set));
      case 'rollup': {
        const parts = element.items.map((item) => this.bindKeys(item));
        return [...parts.map((_, dropped) => parts.slice(0, parts.length - dropped).flat()), []];
      }
      case 'cube':
        checkSetCount(element, 2 ** element.items.length);
        return element.items
          .map((item) => this.bindKeys(item))
          .reduce<GroupingSet[]>((sets, part) => sets.flatMap((set) => [[...set, ...part], set]), [[]]);
      default:
        return [this.bindKeys(element)];
    }
  }

  /** A whole select item. Even a constant one can be a key, which some grouping sets make NULL. */
  regroupItem(expr: Expr): Expr {
    const key = this.sets.length > 1 ? this.keys.get(exprKey(expr)) : undefined;
    return key ? columnRef(key) : this.regroup(expr);
  }

  /** The expression over the aggregation's columns, in place of those of FROM. */
  readonly regroup = (expr: Expr): Expr => {
    if (expr.kind === 'constant') return expr;
    const key = this.keys.size > 0 ? this.keys.get(exprKey(expr)) : undefined;
    if (key) return columnRef(key);
    if (expr.kind !== 'column') return mapArgs(expr, this.regroup);
    const { block } = this;
    if (!block.owns(expr.id) || block.regroup(expr.id, this.regroup)) return expr;
    const name = block.scope.withId(expr.id)?.name;
    const subject = name === undefined ? 'An alias that WHERE reads' : `Column "${name}"`;
    const position = block.mentions.get(expr)?.at;
    throw new BodkinError('NAME', `${subject} must be in GROUP BY or inside an aggregate`, { position });
  };

  plan(source: Plan): Plan {
    const { block, sets } = this;
    const keys = [...this.keys.values()];
    const calls = [...block.aggregates.values()];
    const input = block.provide(source, [...keys.map((key) => key.expr), ...calls.flatMap(callInputs)]);
    if (sets.length > 1) return this.planSets(input, keys, calls);
    const plan: Plan = { kind: 'aggregate', input, keys, calls };
    if (block.groupings.length === 0) return plan;
    const masks = this.masks(sets[0]);
    const groupings = block.groupings.map((call, index) => ({ ...renamed(call, call.name), expr: masks[index] }));
    return project(plan, [...outputColumns(plan).map(passThrough), ...groupings]).plan;
  }

  /** The value of each grouping() call: a bit for each argument that the set leaves out. */
  private masks(set: GroupingSet): Expr[] {
    return this.block.groupings.map((call) => {
      let mask = 0n;
      for (const arg of call.args) {
        const key = this.keys.get(exprKey(arg));
        if (!key) throw errorAt(call, 'NAME', 'Each argument of grouping must be in GROUP BY');
        mask = mask * 2n + (set.includes(key) ? 0n : 1n);
      }
      return integer(mask);
    });
  }

  /** The input is computed once, and aggregated once for each set. */
  private planSets(input: Plan, keys: readonly Binding[], calls: readonly AggregateCall[]): Plan {
    const { context } = this.block.surroundings;
    const read = new Set<ColumnId>();
    for (const expr of calls.flatMap(callInputs)) columnsOf(expr, read);
    const shared = project(input, [
      ...keys.map((key) => newBinding(context, key.name, key.expr)),
      ...outputColumns(input)
        .filter((column) => read.has(column.id))
        .map(passThrough),
    ]);
    const relation = context.ids.next();
    const branches = this.sets.map((set) => {
      const rows = reference(context, relation, shared.columns);
      const copies = new Map(shared.columns.map(({ id }, index) => [id, columnRef(rows.columns[index])]));
      const copy = (expr: Expr): Expr => (expr.kind === 'column' ? (copies.get(expr.id) ?? expr) : mapArgs(expr, copy));
      const own = calls.map((call) => ({ ...call, ...newColumn(context, call.name, call.type) }));
      const present = rows.columns.filter((_, index) => set.includes(keys[index])).map(passThrough);
      const plan = mapExpressions({ kind: 'aggregate', input: rows.plan, keys: present, calls: own }, copy);
      const values = [
        ...keys.map((key, index) => (set.includes(key) ? columnRef(rows.columns[index]) : constant(null, key.type))),
        ...own.map(columnRef),
        ...this.masks(set),
      ];
      return branch(this.output(plan, values));
    });
    const columns = [...keys, ...calls, ...this.block.groupings].map((column) => renamed(column, column.name));
    return { kind: 'with', relation, definition: shared.plan, body: { kind: 'union', branches, columns } };
  }

  private output(plan: Plan, values: readonly Expr[]): QueryPlan {
    const columns = values.map((value) => newBinding(this.block.surroundings.context, 'group', value));
    return project(plan, columns);
  }
}

function checkSetCount(node: Located, count: number): void {
  if (count > LIMITS.groupingSets) {
    throw errorAt(node, 'LIMIT', `GROUP BY makes ${count} grouping sets; the limit is ${LIMITS.groupingSets}`);
  }
}
