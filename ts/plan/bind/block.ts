import type { ViewEntry } from '../../catalog/entries.js';
import type { Position } from '../../core/errors.js';
import { argsOf, type ColumnId, columnRef, columnsOf, type Expr } from '../../expression/expr.js';
import { isVolatile } from '../../expression/properties.js';
import type * as ast from '../../sql/ast.js';
import type { AggregateCall, Apply, ApplyUse, Binding, Plan, PlanColumn, Project, Window } from '../plan.js';
import { forEachExpression, forEachNode, mapExpressions, transformUp } from '../traverse.js';
import type { BindContext } from './context.js';
import { errorAt, type Located } from './errors.js';
import type { ExternalSources } from './external.js';
import { containsSyntax, sameSyntax } from './naming.js';
import { extend, newBinding, oneRow } from './nodes.js';
import type { Scope } from './scope.js';

/** A CTE in reach, and those defined before it. */
export interface CommonTable {
  readonly name: string;
  readonly relation: number;
  /** Undefined within the part of a recursive CTE that may not read it. */
  readonly columns: readonly PlanColumn[] | undefined;
  readonly previous: CommonTable | undefined;
  used: boolean;
}

/** What a query can see from where it stands. */
export interface Surroundings {
  readonly context: BindContext;
  readonly sources: ExternalSources;
  readonly ctes: CommonTable | undefined;
  /** The views being expanded, outermost first. */
  readonly views: readonly ViewEntry[];
  /** The clause that holds this query. */
  readonly outer: Clause | undefined;
}

/** What only some clauses may hold. */
export type Feature = 'An aggregate' | 'A window function' | 'UNNEST' | 'A subquery';

export const EVERY_FEATURE: readonly Feature[] = ['A subquery', 'An aggregate', 'A window function', 'UNNEST'];

/** The name of a lambda's body, which is bound as a subquery but has no aggregates or windows of its own. */
export const LAMBDA_CLAUSE = 'a lambda';

/** An item of the select list. */
export interface Item {
  readonly name: string;
  expr: Expr;
  readonly features: ReadonlySet<Feature>;
  readonly written?: ast.Expression;
}

export interface GroupingCall extends PlanColumn, Located {
  readonly args: readonly Expr[];
}

/** A node whose columns expressions already read, waiting for its input. */
interface Deferred {
  node: Apply | Project;
  state: 'waiting' | 'regrouped' | 'placed';
}

/** Past this many nodes, an expression that is needed twice is computed once. This keeps nesting from doubling it. */
const LARGEST_COPY = 500;

/**
 * One SELECT, or the like, while it is bound. Expressions are bound over the columns of FROM. An aggregate, window
 * function, UNNEST or subquery among them is noted here and stands in the expression as a column.
 */
export class Block {
  readonly aliases = new Map<string, Item>();
  readonly namedWindows = new Map<string, ast.WindowSpecification>();
  /** Equal calls share one entry, here and in `windows`. */
  readonly aggregates = new Map<string, AggregateCall>();
  readonly groupings: GroupingCall[] = [];
  readonly windows = new Map<string, Omit<Window, 'input'>>();
  readonly unnests: Binding[] = [];
  /** Where each use of a column of FROM is written. */
  readonly mentions = new Map<Expr, { readonly at: Position }>();
  private readonly deferred = new Map<ColumnId, Deferred>();
  private readonly grouped: { readonly node: ast.Expression; readonly expr: Expr }[] = [];

  constructor(
    readonly surroundings: Surroundings,
    readonly scope: Scope,
    private readonly groupBy: ast.Select['groupBy'] = [],
  ) {}

  /** For an expression that gives new columns each time it is bound: the uses of one in GROUP BY must all be equal. */
  bindOnceIfGrouped(node: ast.Expression, bind: () => Expr): Expr {
    if (!containsSyntax(this.groupBy, node)) return bind();
    let known = this.grouped.find((each) => sameSyntax(each.node, node));
    if (!known) this.grouped.push((known = { node, expr: bind() }));
    return known.expr;
  }

  clause(name: string, allowed: readonly Feature[] = ['A subquery'], groupKeys?: ReadonlySet<string>): Clause {
    return new Clause(this, name, allowed, groupKeys);
  }

  owns(id: ColumnId): boolean {
    return this.deferred.has(id) || this.scope.withId(id) !== undefined;
  }

  /** Notes a subquery that gives `columns`. */
  defer(right: Plan, use: ApplyUse, columns: readonly PlanColumn[]): void {
    const deferred: Deferred = { node: { kind: 'apply', left: oneRow(), right, use }, state: 'waiting' };
    for (const { id } of columns) this.deferred.set(id, deferred);
  }

  /** An expression for the same value that is safe to use several times. */
  share(expr: Expr): Expr {
    if (!('args' in expr) || (roomLeft(expr, LARGEST_COPY) >= 0 && !isVolatile(expr))) return expr;
    const binding = newBinding(this.surroundings.context, 'shared', expr);
    this.deferred.set(binding.id, { node: { kind: 'project', input: oneRow(), columns: [binding] }, state: 'waiting' });
    return columnRef(binding);
  }

  /** Adds to the plan the subqueries and shared values that the expressions read. */
  provide(input: Plan, exprs: Iterable<Expr>): Plan {
    if (this.deferred.size === 0) return input;
    let plan = input;
    const visit = (expr: Expr): void => {
      for (const id of columnsOf(expr)) {
        const deferred = this.deferred.get(id);
        if (!deferred || deferred.state === 'placed') continue;
        deferred.state = 'placed';
        const { node } = deferred;
        forEachNode(node, (inner) => forEachExpression(inner, visit));
        plan = node.kind === 'apply' ? { ...node, left: plan } : extend(plan, node.columns);
      }
    };
    for (const expr of exprs) visit(expr);
    return plan;
  }

  /** The columns of the expression that `provide` has yet to add. */
  awaited(expr: Expr): ColumnId[] {
    if (this.deferred.size === 0) return [];
    return [...columnsOf(expr)].filter((id) => (this.deferred.get(id)?.state ?? 'placed') !== 'placed');
  }

  /** Every column that goes into the value of this one. */
  inputsOf(id: ColumnId): Set<ColumnId> {
    const found = new Set([id]);
    for (const input of found) {
      const node = this.deferred.get(input)?.node;
      if (node) forEachNode(node, (inner) => forEachExpression(inner, (expr) => columnsOf(expr, found)));
    }
    return found;
  }

  /** Leaves it to another block to provide those of these columns that this one would. */
  handOver(ids: Iterable<ColumnId>, heir: Block): void {
    for (const id of ids) {
      const deferred = this.deferred.get(id);
      if (deferred && this.deferred.delete(id)) heir.deferred.set(id, deferred);
    }
  }

  /** Rewrites what a waiting column reads, once, for a place above the aggregation. False if it is not waiting. */
  regroup(id: ColumnId, rewrite: (expr: Expr) => Expr): boolean {
    const deferred = this.deferred.get(id);
    if (!deferred || deferred.state === 'placed') return false;
    if (deferred.state === 'waiting') {
      deferred.state = 'regrouped';
      deferred.node = transformUp(deferred.node, (node) => mapExpressions(node, rewrite)) as Apply | Project;
    }
    return true;
  }
}

function roomLeft(expr: Expr, room: number): number {
  let left = room - 1;
  for (const arg of argsOf(expr)) if (left >= 0) left = roomLeft(arg, left);
  return left;
}

/** Where an expression stands in its block. */
export class Clause {
  readonly context: BindContext;
  readonly features = new Set<Feature>();

  constructor(
    readonly block: Block,
    readonly name: string,
    readonly allowed: readonly Feature[],
    /** Above an aggregation, the keys' `exprKey`s. An alias there wins over a column that is not one of them. */
    readonly groupKeys?: ReadonlySet<string>,
  ) {
    this.context = block.surroundings.context;
  }

  use(feature: Feature, node: Located): void {
    if (!this.allowed.includes(feature)) throw errorAt(node, 'SYNTAX', `${feature} is not allowed in ${this.name}`);
    this.features.add(feature);
  }

  /** The value of a select item, to be read here as well. */
  reuse(item: Item, node: Located): Expr {
    for (const feature of item.features) this.use(feature, node);
    return (item.expr = this.block.share(item.expr));
  }

  /** What a query inside this clause can see. */
  inside(): Surroundings {
    return { ...this.block.surroundings, outer: this };
  }

  /** The nearest clause, from this one outwards, that is not the body of a lambda. */
  outsideLambdas(): Clause {
    return this.levels().find(({ name }) => name !== LAMBDA_CLAUSE) ?? this;
  }

  /** This clause and those around it, innermost first. */
  levels(): Clause[] {
    const { outer } = this.block.surroundings;
    return outer ? [this, ...outer.levels()] : [this];
  }
}
