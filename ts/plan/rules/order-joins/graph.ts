import { typeRange } from '../../../core/types.js';
import {
  type ColumnId,
  type ColumnRef,
  columnsOf,
  compare,
  type Compare,
  type Expr,
} from '../../../expression/expr.js';
import { equalColumns, equatedColumns, isEquality, isSmall, substitute } from '../../analysis/expressions.js';
import { isSearchable } from '../../analysis/inequalities.js';
import { hasVolatile, someNode } from '../../analysis/properties.js';
import { mayFail } from '../../analysis/ranges.js';
import {
  keySelectivity,
  type Lookup,
  NO_STATISTICS,
  selectivity,
  type Statistics,
  statisticsOf,
} from '../../analysis/selectivity.js';
import type { Estimator } from '../../estimate.js';
import type { Binding, Join, Plan, Project } from '../../plan.js';
import { outputColumns } from '../../traverse.js';
import { filtered, passesThrough, plainJoin } from '../build.js';
import { reachesScan } from './costs.js';

/** A set of the graph's relations: bit i stands for relation i. */
export type RelationSet = bigint;

export function isSubset(part: RelationSet, whole: RelationSet): boolean {
  return (part & whole) === part;
}

export interface Relation {
  readonly set: RelationSet;
  plan: Plan;
  /** Set when the relation is the right side of a join that is not inner. */
  dependency?: Dependency;
}

/** A left, single, mark, semi or anti join. It can be made to any set of relations that holds those it requires. */
export interface Dependency {
  readonly join: Join;
  readonly conditions: readonly Expr[];
  readonly requires: RelationSet;
  readonly fanOut: number;
  readonly keys: readonly Key[];
  readonly inequalities: readonly Inequality[];
}

/** One side of an equality. */
export interface Operand {
  readonly expr: Expr;
  readonly set: RelationSet;
  readonly statistics: Statistics;
  /** A filter of the other side's values would reach a scan at run time. */
  readonly filterable: boolean;
}

/** An equality between two sets of relations, with all the operands that each of them has. */
export interface Key {
  readonly left: readonly Operand[];
  readonly right: readonly Operand[];
}

/** Columns that are all equal in the result. */
export interface EqualityClass {
  readonly set: RelationSet;
  readonly members: readonly Operand[];
}

/** A condition that a join can search by, if it has one of the sides on each of its own. */
export interface Inequality {
  readonly sides: readonly Operand[];
  readonly selectivity: number;
}

export interface Predicate {
  readonly expr: Expr;
  readonly reads: RelationSet;
  /** It runs as soon as these are joined. */
  readonly requires: RelationSet;
  readonly selectivity: number;
  /** For an equality, its two sides. */
  readonly sides: readonly Operand[] | undefined;
  readonly inequality: Inequality | undefined;
}

/** Whether the node is a join, or a filter or projection over one, that a graph can take apart. */
export function isReorderable(plan: Plan, estimator: Estimator): boolean {
  if (plan.kind === 'join') return plan.type !== 'full' && !hasVolatile(plan);
  if (plan.kind !== 'filter' && plan.kind !== 'project') return false;
  if (!isReorderable(plan.input, estimator) || hasVolatile(plan)) return false;
  return plan.kind === 'filter' || plan.columns.every(({ expr }) => !estimator.mayFail(expr, plan.input));
}

/** A group of adjacent joins, as relations and the conditions between them. */
export class JoinGraph {
  readonly relations: Relation[] = [];
  readonly classes: EqualityClass[] = [];
  readonly predicates: Predicate[] = [];
  /** Columns that projections between the joins computed. Conditions use the expressions instead. */
  readonly computed = new Map<ColumnId, Expr>();

  private readonly owners = new Map<ColumnId, Relation>();
  private readonly equalities: Expr[] = [];
  /** The groups of relations that the conditions read so far tie together. */
  private tied: RelationSet[] = [];

  constructor(
    root: Plan,
    readonly estimator: Estimator,
    private readonly optimise: (leaf: Plan) => Plan,
  ) {
    this.collect(root);
    for (const columns of new Set(equalColumns(this.equalities).values())) this.addClass(columns);
  }

  private readonly lookup: Lookup = (id) => {
    const owner = this.owners.get(id);
    return owner ? this.estimator.lookup(owner.plan)(id) : NO_STATISTICS;
  };

  private collect(plan: Plan): RelationSet {
    if (!isReorderable(plan, this.estimator)) return this.addRelation(plan).set;
    if (plan.kind === 'join') return this.collectJoin(plainJoin(plan));
    if (plan.kind === 'filter') {
      const set = this.collect(plan.input);
      for (const condition of plan.conditions) this.addCondition(condition, set);
      return set;
    }
    if (plan.kind !== 'project' || !this.staysSmall(plan)) return this.addRelation(plan).set;
    const set = this.collect(plan.input);
    for (const column of plan.columns) {
      if (!passesThrough(column)) this.computed.set(column.id, substitute(column.expr, this.computed));
    }
    return set;
  }

  /** Expressions grow as they are substituted into each other, so only one layer of them is taken apart. */
  private staysSmall({ columns, input }: Project): boolean {
    const computes = (column: Binding): boolean => 'args' in column.expr;
    if (!columns.some(computes)) return true;
    return (
      columns.every(({ expr }) => isSmall(expr)) &&
      !someNode(
        input,
        (node) => node.kind === 'project' && node.columns.some(computes) && isReorderable(node, this.estimator),
      )
    );
  }

  private collectJoin(join: Join): RelationSet {
    const left = this.collect(join.left);
    if (join.type === 'inner') {
      const set = left | this.collect(join.right);
      for (const condition of join.conditions) this.addCondition(condition, set);
      return set;
    }
    const relation = this.addRelation(join.right);
    if (join.mark) this.owners.set(join.mark.id, relation);
    const conditions = join.conditions.map((condition) => substitute(condition, this.computed));
    const reads = conditions.reduce((set, condition) => set | this.relationsOf(condition), 0n) & left;
    const fallible = join.type === 'single' || conditions.some((condition) => mayFail(condition, this.lookup));
    const requires = reads === 0n ? left : fallible ? this.tiedTo(reads) : reads;
    const keys = conditions.flatMap((condition) => {
      const sides = this.sidesOf(condition);
      return (sides && keyBetween(sides, left, relation.set)) ?? [];
    });
    const inequalities = conditions.flatMap((condition) => this.inequalityOf(condition) ?? []);
    const fanOut = this.estimator.fanOut({ ...join, right: relation.plan });
    relation.dependency = { join, conditions, requires, fanOut, keys, inequalities };
    this.tie(requires | relation.set);
    return left | relation.set;
  }

  private addRelation(plan: Plan): Relation {
    const relation = { set: 1n << BigInt(this.relations.length), plan: this.optimise(plan) };
    this.relations.push(relation);
    for (const { id } of outputColumns(plan)) this.owners.set(id, relation);
    return relation;
  }

  /** A condition that may fail waits for all the relations that earlier conditions tie to those it reads. */
  private addCondition(original: Expr, scope: RelationSet): void {
    const expr = substitute(original, this.computed);
    const reads = this.relationsOf(expr) || scope;
    const requires = mayFail(expr, this.lookup) ? this.tiedTo(reads) : reads;
    this.tie(requires);
    const sole = this.relations.find((relation) => relation.set === requires);
    if (sole && !sole.dependency) {
      sole.plan = filtered(sole.plan, [expr]);
    } else if (equatedColumns(expr)?.every(({ id }) => !this.owners.get(id)?.dependency)) {
      this.equalities.push(expr);
    } else {
      const sides = this.sidesOf(expr);
      const share = sides ? keySelectivity([{ left: [sides[0].statistics], right: [sides[1].statistics] }]) : undefined;
      const passing = share ?? selectivity([expr], this.lookup);
      this.predicates.push({ expr, reads, requires, selectivity: passing, sides, inequality: this.inequalityOf(expr) });
    }
  }

  /** Two columns of one relation are compared there, so that a class has one member in each relation. */
  private addClass(columns: readonly ColumnRef[]): void {
    const members = new Map<Relation | undefined, ColumnRef>();
    for (const column of columns) {
      const owner = this.owners.get(column.id);
      const first = members.get(owner);
      if (owner && first) owner.plan = filtered(owner.plan, [compare('=', first, column)]);
      else members.set(owner, column);
    }
    const operands = [...members.values()].map((column) => this.operand(column));
    this.classes.push({ set: operands.reduce((set, operand) => set | operand.set, 0n), members: operands });
  }

  private sidesOf(condition: Expr): Operand[] | undefined {
    return isEquality(condition) ? this.separateSides(condition) : undefined;
  }

  private inequalityOf(condition: Expr): Inequality | undefined {
    const sides = isSearchable(condition) ? this.separateSides(condition) : undefined;
    return sides && { sides, selectivity: selectivity([condition], this.lookup) };
  }

  private separateSides(condition: Compare): Operand[] | undefined {
    const [a, b] = condition.args.map((arg) => this.operand(arg));
    return a.set !== 0n && b.set !== 0n && (a.set & b.set) === 0n ? [a, b] : undefined;
  }

  private operand(expr: Expr): Operand {
    const owner = expr.kind === 'column' && typeRange(expr.type) && this.owners.get(expr.id);
    const filterable = owner ? reachesScan(owner.plan, expr.id) : false;
    return { expr, set: this.relationsOf(expr), statistics: statisticsOf(expr, this.lookup), filterable };
  }

  private relationsOf(expr: Expr): RelationSet {
    let set = 0n;
    for (const id of columnsOf(expr)) set |= this.owners.get(id)?.set ?? 0n;
    return set;
  }

  private tiedTo(set: RelationSet): RelationSet {
    return this.tied.reduce((all, group) => (group & set ? all | group : all), set);
  }

  private tie(set: RelationSet): void {
    const group = this.tiedTo(set);
    this.tied = [...this.tied.filter((other) => (other & group) === 0n), group];
  }
}

/** The equality as a key, if it has a side within each set. */
export function keyBetween([a, b]: readonly Operand[], left: RelationSet, right: RelationSet): Key | undefined {
  if (isSubset(a.set, left) && isSubset(b.set, right)) return { left: [a], right: [b] };
  return isSubset(b.set, left) && isSubset(a.set, right) ? { left: [b], right: [a] } : undefined;
}
