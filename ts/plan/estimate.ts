import type { Range } from '../core/types.js';
import type { ColumnId, Expr } from '../expression/expr.js';
import { soleColumn } from '../expression/properties.js';
import { equalitySides, joinConditions } from './analysis/expressions.js';
import { findColumn, keepsRight } from './analysis/properties.js';
import { mayFail } from './analysis/ranges.js';
import {
  groupCount,
  keyDomain,
  keySelectivity,
  type KeyStatistics,
  type Lookup,
  NO_STATISTICS,
  selectivity,
  type Statistics,
  statisticsOf,
} from './analysis/selectivity.js';
import type { Aggregate, AggregateCall, Filter, Join, Plan, Values, WindowCall } from './plan.js';
import { forEachNode, outputIds } from './traverse.js';

/** More rows than any query lives to count. */
const COUNT_RANGE: Range = { min: 0n, max: 2n ** 44n };
const MAX_ROWS = 1e30;
const LIST_LENGTH = 5;
const RECURSIVE_ROUNDS = 10;
/** An anti join is written because some rows are expected to have no match. */
const LEAST_UNMATCHED = 0.1;

/** Estimates rows and values for the nodes of one statement, each at most once. */
export class Estimator {
  private readonly counts = new Map<Plan, number>();
  private readonly lookups = new Map<Plan, Lookup>();
  private readonly definitions = new Map<number, Plan>();

  /** Finds the definitions that the plan's references read. Without one, a reference gets a guess. */
  learnDefinitions(plan: Plan): void {
    forEachNode(plan, (node) => {
      if (node.kind === 'with') this.definitions.set(node.relation, node.definition);
    });
  }

  rows(plan: Plan): number {
    let rows = plan.estimate ?? this.counts.get(plan);
    if (rows === undefined) this.counts.set(plan, (rows = Math.min(MAX_ROWS, this.countRows(plan))));
    return rows;
  }

  /** Statistics of the node's output, and for a join also of both inputs. */
  lookup(plan: Plan): Lookup {
    let lookup = this.lookups.get(plan);
    if (!lookup) {
      const known = new Map<ColumnId, Statistics>();
      lookup = (id) => {
        let statistics = known.get(id);
        if (!statistics) known.set(id, (statistics = this.describe(plan, id)));
        return statistics;
      };
      this.lookups.set(plan, lookup);
    }
    return lookup;
  }

  /** Whether the expression could raise an error on rows of the tables under `plan`, however they are filtered. */
  mayFail(expr: Expr, plan: Plan): boolean {
    return mayFail(expr, (id) => this.lookup(plan)(id));
  }

  /** Output rows for each row of the left side, or of the right side for the joins named after it. */
  fanOut(join: Join): number {
    const [kept, other] = keepsRight(join) ? [join.right, join.left] : [join.left, join.right];
    if (join.type === 'mark' || join.type === 'single') return 1;
    const lookup = this.lookup(join);
    const keys: KeyStatistics[] = [];
    const residual: Expr[] = [];
    for (const condition of joinConditions(join)) {
      const sides = equalitySides(condition, outputIds(kept), outputIds(other));
      if (sides) keys.push({ left: [statisticsOf(sides[0], lookup)], right: [statisticsOf(sides[1], lookup)] });
      else residual.push(condition);
    }
    const matches = this.rows(other) * keySelectivity(keys) * selectivity(residual, lookup);
    if (join.type === 'inner') return matches;
    if (join.type === 'left' || join.type === 'right' || join.type === 'full') return Math.max(1, matches);
    const covered = keys.map((key) => (key.right[0].distinct ?? Infinity) / keyDomain(key));
    const matched = Math.min(1, matches, ...covered);
    return join.type === 'semi' || join.type === 'rightSemi' ? matched : Math.max(LEAST_UNMATCHED, 1 - matched);
  }

  private countRows(plan: Plan): number {
    switch (plan.kind) {
      case 'scan':
        return plan.table.data.rowCount;
      case 'external':
        return plan.table.estimatedRows;
      case 'values':
      case 'series':
        return plan.count;
      case 'filter':
        return Math.max(1, this.rows(plan.input) * selectivity(plan.conditions, this.lookup(plan.input)));
      case 'project':
      case 'window':
        return this.rows(plan.input);
      case 'join':
        return Math.max(1, this.joinRows(plan));
      case 'apply':
        return this.rows(plan.left);
      case 'aggregate':
        return plan.keys.length === 0 ? 1 : groupCount(this.keyStatistics(plan), this.rows(plan.input));
      case 'sort':
        return Math.min(this.rows(plan.input), plan.limit ?? Infinity);
      case 'limit':
        return Math.min(Math.max(0, this.rows(plan.input) - plan.offset), plan.count);
      case 'union':
        return plan.branches.reduce((sum, branch) => sum + this.rows(branch.plan), 0);
      case 'unnest':
        return this.rows(plan.input) * LIST_LENGTH;
      case 'with':
        return this.rows(plan.body);
      case 'reference': {
        const definition = this.definitions.get(plan.relation);
        return definition ? this.rows(definition) : (plan.held?.count ?? RECURSIVE_ROUNDS);
      }
      case 'recursive':
        return this.rows(plan.seed.plan) * RECURSIVE_ROUNDS;
    }
  }

  private joinRows(join: Join): number {
    const rows = this.rows(keepsRight(join) ? join.right : join.left) * this.fanOut(join);
    return join.type === 'full' ? Math.max(rows, this.rows(join.right)) : rows;
  }

  private keyStatistics({ keys, input }: Aggregate): Statistics[] {
    return keys.map((key) => statisticsOf(key.expr, this.lookup(input)));
  }

  private describe(plan: Plan, id: ColumnId): Statistics {
    switch (plan.kind) {
      case 'scan': {
        const column = findColumn(plan.columns, id);
        if (!column || column.sub) return NO_STATISTICS;
        const { range, distinct, nullFraction } = plan.table.data.statistics(column.index);
        return { range, distinct, nullFraction, source: plan, population: plan.table.data.rowCount };
      }
      case 'values':
        return { ...this.opaque(plan), range: valuesRange(plan, id), distinct: plan.count };
      case 'series': {
        if (plan.column.id !== id) return NO_STATISTICS;
        const last = plan.start + plan.step * BigInt(Math.max(0, plan.count - 1));
        const range = plan.step < 0n ? { min: last, max: plan.start } : { min: plan.start, max: last };
        return { ...this.opaque(plan), range, distinct: plan.count, nullFraction: 0 };
      }
      case 'filter':
        return this.describeFiltered(plan, id);
      case 'project': {
        const binding = findColumn(plan.columns, id);
        return binding ? statisticsOf(binding.expr, this.lookup(plan.input)) : NO_STATISTICS;
      }
      case 'join':
      case 'apply':
        if (outputIds(plan.left).has(id)) return this.lookup(plan.left)(id);
        return outputIds(plan.right).has(id) ? this.lookup(plan.right)(id) : NO_STATISTICS;
      case 'aggregate': {
        const key = findColumn(plan.keys, id);
        if (!key) return this.describeCall(plan, plan.input, findColumn(plan.calls, id));
        return statisticsOf(key.expr, this.lookup(plan.input));
      }
      case 'window': {
        const call = findColumn(plan.calls, id);
        return call ? this.describeCall(plan, plan.input, call) : this.lookup(plan.input)(id);
      }
      case 'unnest':
        return findColumn(plan.lists, id) ? this.opaque(plan) : this.lookup(plan.input)(id);
      case 'sort':
      case 'limit':
        return this.lookup(plan.input)(id);
      case 'with':
        return this.lookup(plan.body)(id);
      case 'reference': {
        const column = findColumn(plan.columns, id);
        const definition = this.definitions.get(plan.relation);
        return column && definition ? { ...this.lookup(definition)(column.from), source: plan } : this.opaque(plan);
      }
      default:
        return this.opaque(plan);
    }
  }

  private opaque(plan: Plan): Statistics {
    return { ...NO_STATISTICS, source: plan, population: this.rows(plan) };
  }

  private describeFiltered({ input, conditions }: Filter, id: ColumnId): Statistics {
    const lookup = this.lookup(input);
    const statistics = lookup(id);
    const own = conditions.filter((condition) => {
      const column = soleColumn(condition);
      return typeof column === 'object' && column.id === id;
    });
    if (own.length === 0 || statistics.distinct === undefined) return statistics;
    return { ...statistics, distinct: Math.max(1, statistics.distinct * selectivity(own, lookup)) };
  }

  private describeCall(plan: Plan, input: Plan, call: AggregateCall | WindowCall | undefined): Statistics {
    if (!call) return NO_STATISTICS;
    const mean = plan.kind === 'aggregate' ? this.meanTotal(plan, call) : undefined;
    return { ...this.opaque(plan), range: this.callRange(call, input), mean };
  }

  private meanTotal(aggregate: Aggregate, call: AggregateCall | WindowCall): number | undefined {
    const size = this.rows(aggregate.input) / Math.max(1, this.rows(aggregate));
    if (call.function !== 'sum') return call.function === 'count' ? size : undefined;
    const { range, distinct } = statisticsOf(call.args[0], this.lookup(aggregate.input));
    return range && distinct && range.min >= 0n ? (size * Number(range.min + range.max)) / 2 : undefined;
  }

  private callRange(call: AggregateCall | WindowCall, input: Plan): Range | undefined {
    if (call.type.id === 'INTEGER' && (call.args.length === 0 || call.function === 'count')) return COUNT_RANGE;
    if (call.function !== 'min' && call.function !== 'max' && call.function !== 'sum') return undefined;
    const { range } = statisticsOf(call.args[0], this.lookup(input));
    if (!range || call.function !== 'sum') return range;
    const { min, max } = range;
    return { min: min < 0n ? min * COUNT_RANGE.max : 0n, max: max > 0n ? max * COUNT_RANGE.max : 0n };
  }
}

function valuesRange(plan: Values, id: ColumnId): Range | undefined {
  let min: bigint | undefined;
  let max: bigint | undefined;
  for (const value of findColumn(plan.columns, id)?.values ?? []) {
    if (typeof value !== 'bigint') continue;
    if (min === undefined || value < min) min = value;
    if (max === undefined || value > max) max = value;
  }
  return min === undefined || max === undefined ? undefined : { min, max };
}
