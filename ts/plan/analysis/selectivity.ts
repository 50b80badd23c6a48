import { type Range, rangeIntersection } from '../../core/types.js';
import { type ColumnId, type ColumnRef, columnsOf, type Compare, type Expr } from '../../expression/expr.js';
import type { Plan } from '../plan.js';
import { rangeOf } from './ranges.js';

/** What is known of the values of a column or an expression. */
export interface Statistics {
  /** A true bound, which no filter narrows. */
  readonly range: Range | undefined;
  /** How many values the rows draw from. A filter on other columns does not lower it. */
  readonly distinct: number | undefined;
  readonly nullFraction: number;
  /** The table, or other node, whose rows the values belong to, and how many it has. */
  readonly source: Plan | undefined;
  readonly population: number;
  /** For a count or a sum of positive values, what a group is expected to reach. */
  readonly mean?: number;
}

export type Lookup = (id: ColumnId) => Statistics;

export const NO_STATISTICS: Statistics = {
  range: undefined,
  distinct: undefined,
  nullFraction: 0.05,
  source: undefined,
  population: Infinity,
};

const UNKNOWN_EQUALITY = 0.05;
const UNKNOWN_RANGE = 0.3;
const UNKNOWN_TEST = 0.1;
const FEW_VALUES = 20;

/** Text with no more values than this is most likely held as a dictionary. */
const DICTIONARY_VALUES = 10_000;

/** Whether work on the column must read its bytes in every row. */
export function isPlainText({ id, type }: ColumnRef, lookup: Lookup): boolean {
  return (type.id === 'TEXT' || type.id === 'BLOB') && (lookup(id).distinct ?? Infinity) > DICTIONARY_VALUES;
}

export function statisticsOf(expr: Expr, lookup: Lookup): Statistics {
  if (expr.kind === 'column') return lookup(expr.id);
  const range = rangeOf(expr, lookup);
  const inputs = [...columnsOf(expr)].map(lookup);
  let distinct = inputs.reduce((product, input) => product * (input.distinct ?? Infinity), 1);
  if (range) distinct = Math.min(distinct, Number(range.max - range.min) + 1);
  // Most functions, such as those that round or take a part, map many values to one.
  else if (expr.kind !== 'cast' && distinct > FEW_VALUES) distinct = Math.max(FEW_VALUES, Math.sqrt(distinct));
  if (expr.type.id === 'BOOLEAN') distinct = Math.min(distinct, 2);
  const { source, population, nullFraction } = inputs[0] ?? NO_STATISTICS;
  return { range, distinct: distinct < population ? distinct : undefined, nullFraction, source, population };
}

/** The share of rows that pass all the conditions. Bounds on one column are taken together. */
export function selectivity(conditions: readonly Expr[], lookup: Lookup): number {
  const bounded = new Map<ColumnId, { whole: Range; kept: Range }>();
  let share = 1;
  for (const condition of conditions) {
    const bound = condition.kind === 'compare' ? boundOf(condition, lookup) : undefined;
    if (!bound) {
      share *= conditionSelectivity(condition, lookup);
      continue;
    }
    const kept = rangeIntersection(bound.kept, bounded.get(bound.id)?.kept ?? bound.whole);
    bounded.set(bound.id, { whole: bound.whole, kept });
  }
  for (const [id, { whole, kept }] of bounded) {
    const width = Math.max(0, Number(kept.max - kept.min) + 1);
    share *= (width / (Number(whole.max - whole.min) + 1)) * (1 - lookup(id).nullFraction);
  }
  return share;
}

function boundOf({ op, args }: Compare, lookup: Lookup): { id: ColumnId; whole: Range; kept: Range } | undefined {
  const [column, limit] = args;
  if (column.kind !== 'column' || limit.kind !== 'constant' || typeof limit.value !== 'bigint') return undefined;
  if (op !== '<' && op !== '<=' && op !== '>' && op !== '>=') return undefined;
  const { range: whole, distinct } = lookup(column.id);
  // Without a count of values, as for a sum, the range is a bound that says nothing of where they lie.
  if (!whole || distinct === undefined) return undefined;
  const kept =
    op === '<' || op === '<='
      ? { min: whole.min, max: op === '<' ? limit.value - 1n : limit.value }
      : { min: op === '>' ? limit.value + 1n : limit.value, max: whole.max };
  return { id: column.id, whole, kept };
}

function conditionSelectivity(condition: Expr, lookup: Lookup): number {
  switch (condition.kind) {
    case 'constant':
      return condition.value === true ? 1 : 0;
    case 'and':
      return selectivity(condition.args, lookup);
    case 'or':
      return 1 - condition.args.reduce((missed, arg) => missed * (1 - selectivity([arg], lookup)), 1);
    case 'not':
      return 1 - selectivity(condition.args, lookup);
    case 'isNull':
      return statisticsOf(condition.args[0], lookup).nullFraction;
    case 'in':
      return Math.min(1, condition.values.length * equalitySelectivity(condition.args, lookup));
    case 'compare':
      if (condition.op === '=' || condition.op === 'same') return equalitySelectivity(condition.args, lookup);
      if (condition.op === '<>' || condition.op === 'distinct') return 1 - equalitySelectivity(condition.args, lookup);
      return totalSelectivity(condition, lookup) ?? UNKNOWN_RANGE;
    case 'call':
      return UNKNOWN_TEST;
    default:
      return 0.5;
  }
}

/** Takes the totals of groups to be spread exponentially about their mean. */
function totalSelectivity({ op, args: [total, limit] }: Compare, lookup: Lookup): number | undefined {
  if (total.kind !== 'column' || limit.kind !== 'constant' || typeof limit.value !== 'bigint') return undefined;
  const { mean } = lookup(total.id);
  if (!mean) return undefined;
  const above = Math.min(1 - UNKNOWN_EQUALITY, Math.max(UNKNOWN_EQUALITY, Math.exp(-Number(limit.value) / mean)));
  return op === '>' || op === '>=' ? above : 1 - above;
}

function equalitySelectivity(sides: readonly Expr[], lookup: Lookup): number {
  let distinct = 1;
  for (const side of sides) {
    if (side.kind === 'constant') continue;
    distinct = Math.max(distinct, statisticsOf(side, lookup).distinct ?? 1 / UNKNOWN_EQUALITY);
  }
  return 1 / distinct;
}

/** One key of a join. A side has several entries when it holds several columns that are already equal. */
export interface KeyStatistics {
  readonly left: readonly Statistics[];
  readonly right: readonly Statistics[];
}

function smallest(side: readonly Statistics[], measure: (statistics: Statistics) => number | undefined): number {
  let least = Infinity;
  for (const statistics of side) least = Math.min(least, measure(statistics) ?? Infinity);
  return least;
}

/** How many values the two sides of a key draw from. Without a count, the smaller table is taken to be unique on it. */
export function keyDomain({ left, right }: KeyStatistics): number {
  const a = smallest(left, (side) => side.distinct);
  const b = smallest(right, (side) => side.distinct);
  if (a !== Infinity && b !== Infinity) return Math.max(1, a, b);
  // A single row, such as a maximum, says nothing of the values on the other side.
  const sides = [...left, ...right].filter(({ population }) => population > 1);
  const guess = smallest(sides, (side) => side.distinct ?? side.population);
  return guess === Infinity ? 1 / UNKNOWN_EQUALITY : Math.max(1, guess);
}

/** The share of pairs of rows that agree on every key. */
export function keySelectivity(keys: readonly KeyStatistics[]): number {
  const domains = keys.map(keyDomain);
  const independent = domains.reduce((product, domain) => product * domain, 1);
  if (keys.length < 2) return 1 / independent;
  // Several keys between two tables are most often one composite key, of the smaller table.
  const [left, right] = (['left', 'right'] as const).map((side) =>
    keys[0][side].find(({ source }) => source && keys.every((key) => key[side].some((it) => it.source === source))),
  );
  if (!left || !right) return 1 / independent;
  return 1 / Math.min(independent, Math.max(...domains, Math.min(left.population, right.population)));
}

/** How many groups `rows` rows form. */
export function groupCount(keys: readonly Statistics[], rows: number): number {
  const bySource = new Map<Plan | undefined, number>();
  for (const { source, distinct, population } of keys) {
    const values = distinct ?? Math.max(1, Math.min(rows, population) * UNKNOWN_TEST);
    bySource.set(source, Math.min(population, (bySource.get(source) ?? 1) * values));
  }
  let combinations = 1;
  for (const count of bySource.values()) combinations *= count;
  // Rows that are a sample of one table miss those of its values whose every row is left out.
  const population = bySource.size === 1 ? keys[0].population : 0;
  const sampled = rows < population && population < Infinity;
  return Math.min(rows, combinations * (sampled ? 1 - (1 - rows / population) ** (population / combinations) : 1));
}
