import type { IndexDefinition } from '../../catalog/entries.js';
import { rangeContains, type SqlType, typeRange } from '../../core/types.js';
import { type Value, valueKey } from '../../core/value.js';
import { columnsOf, type Expr, mirrored } from '../../expression/expr.js';
import { jsonArgument } from '../../expression/json.js';
import { SORT_KEY } from '../../functions/json/compare.js';
import type { KeyBound, KeyRange } from '../../storage/index/tree-index.js';
import type { IndexAccess, Plan, Scan, Sort, SourceColumn } from '../plan.js';
import { transformUp } from '../traverse.js';
import type { Rule } from './rule.js';

/** Fetching a row through an index costs about as much as scanning this many. So few rows are always worth it. */
const SCANNED_PER_FETCH = 200;
const FREE_FETCHES = 64;

/** What a filter's conditions say of one column. */
interface Restriction {
  equal?: readonly Value[];
  low?: KeyBound;
  high?: KeyBound;
  /** A bound was written with OR IS NULL. */
  orNull?: boolean;
  /** The conditions that the bounds stand for. */
  readonly bounding: Expr[];
}

/**
 * Has a scan read only the rows that an index lists. The conditions and the sort stay in the plan, so an index can
 * only save work. The index itself is asked how many rows it would give, which is exact and as quick as an estimate.
 */
export const useIndexes: Rule = {
  name: 'use-indexes',
  needs: 'scan',
  apply: (plan) =>
    transformUp(plan, (node) => {
      if (node.kind === 'sort') return withOrderedScan(node);
      if (node.kind !== 'filter' || node.input.kind !== 'scan' || node.input.table.indexes.length === 0) return node;
      const scan = node.input;
      const access = bestAccess(scan, node.conditions);
      const bitmaps = access ? [] : bitmapIndexes(scan, node.conditions);
      return access || bitmaps.length > 0 ? { ...node, input: { ...scan, access, bitmaps } } : node;
    }),
};

function fetchLimit({ table }: Scan): number {
  return FREE_FETCHES + Math.floor(table.data.rowCount / SCANNED_PER_FETCH);
}

/** A constant may be of a wider type than the column, and no key can hold it then. */
function fits(value: Value, type: SqlType): boolean {
  const range = typeRange(type);
  return value !== null && (typeof value !== 'bigint' || !range || rangeContains(range, { min: value, max: value }));
}

function restrict(column: SourceColumn, conditions: readonly Expr[]): Restriction {
  const found: Restriction = { bounding: [] };
  const isColumn = (compared: Expr): boolean => {
    const expr = column.type.id === 'JSON' ? jsonArgument(compared, SORT_KEY) : compared;
    return expr?.kind === 'column' && expr.id === column.id;
  };
  for (const whole of conditions) {
    const [first, second, third] = whole.kind === 'or' ? whole.args : [];
    const orNull =
      !third &&
      second?.kind === 'isNull' &&
      isColumn(second.args[0]) &&
      first.kind === 'compare' &&
      /^[<>]=?$/.test(first.op);
    const condition = orNull ? first : whole;
    if (condition.kind === 'isNull' && isColumn(condition.args[0])) found.equal = [null];
    if (condition.kind === 'in' && isColumn(condition.args[0])) {
      const values = condition.values.filter((value) => fits(value, column.type));
      found.equal ??= [...new Map(values.map((value) => [valueKey(value), value])).values()];
    }
    if (condition.kind !== 'compare') continue;
    const [own, other] = isColumn(condition.args[0]) ? condition.args : condition.args.toReversed();
    if (!isColumn(own) || other.kind !== 'constant' || !fits(other.value, column.type)) continue;
    const op = own === condition.args[0] ? condition.op : mirrored(condition.op);
    const end = op === '>' || op === '>=' ? 'low' : op === '<' || op === '<=' ? 'high' : undefined;
    if (op === '=' || op === 'same') found.equal = [other.value];
    else if (end && !found[end]) {
      found[end] = { value: other.value, included: op.length === 2 };
      if (orNull) found.orNull = true;
      else found.bounding.push(condition);
    }
  }
  return found;
}

/** The keys that the conditions leave: equal values for leading columns, then in a B-tree bounds for one more. */
function rangesOf(scan: Scan, index: IndexDefinition, conditions: readonly Expr[]): KeyRange[] | undefined {
  let ranges: KeyRange[] | undefined;
  for (const id of index.columns) {
    const column = scan.columns.find((other) => other.index === id);
    const { equal, low, high, orNull } = column ? restrict(column, conditions) : ({} as Restriction);
    const prefixes = ranges ?? [{ equal: [] }];
    if (!equal) {
      if (index.kind !== 'btree' || !(low || high)) return ranges;
      const nulls = orNull ? prefixes.map((range) => ({ equal: [...range.equal, null] })) : [];
      return [...prefixes.map((range) => ({ ...range, low, high })), ...nulls];
    }
    if (prefixes.length * equal.length > fetchLimit(scan)) return ranges;
    ranges = prefixes.flatMap((range) => equal.map((value) => ({ equal: [...range.equal, value] })));
  }
  return ranges;
}

function bestAccess(scan: Scan, conditions: readonly Expr[]): IndexAccess | undefined {
  let best: IndexAccess | undefined;
  let limit = fetchLimit(scan);
  for (const index of scan.table.indexes) {
    const ranges = index.kind !== 'bitmap' || index.unique ? rangesOf(scan, index, conditions) : undefined;
    const rows = ranges && scan.table.data.indexes.tree(index.id).search(ranges, limit).length;
    if (!ranges || rows === undefined || rows >= limit) continue;
    best = { index, ranges, limit: 2 * fetchLimit(scan) };
    limit = rows;
  }
  return best;
}

/** The scan takes a row group's bitmaps wherever there are some, so this only tells EXPLAIN. */
function bitmapIndexes({ table, columns }: Scan, conditions: readonly Expr[]): IndexDefinition[] {
  const filtered = new Set(conditions.flatMap((condition) => [...columnsOf(condition)]));
  const isUsed = (id: number): boolean =>
    columns.some((column) => column.index === id && filtered.has(column.id)) && table.data.indexes.hasBitmaps(id);
  return table.indexes.filter((index) => index.kind === 'bitmap' && index.columns.some(isUsed));
}

/** A top-N needs only the first rows of a B-tree on its first key, if nothing but bounds on that key filters them. */
function withOrderedScan(sort: Sort): Plan {
  const { limit: count, keys } = sort;
  if (count === undefined || keys.length === 0) return sort;
  const { descending, nullsFirst } = keys[0];
  const rewrite = (node: Plan, key: Expr, conditions: readonly Expr[]): Plan | undefined => {
    if (key.kind !== 'column') return undefined;
    if (node.kind === 'project' || (node.kind === 'filter' && node.input.kind === 'scan')) {
      const source = node.kind === 'project' ? node.columns.find(({ id }) => id === key.id)?.expr : key;
      const input = source && rewrite(node.input, source, node.kind === 'filter' ? node.conditions : []);
      return input && { ...node, input };
    }
    if (node.kind !== 'scan' || node.access || 4 * count > fetchLimit(node)) return undefined;
    const column = node.columns.find(({ id }) => id === key.id);
    const index = node.table.indexes.find(({ kind, columns }) => kind === 'btree' && columns[0] === column?.index);
    if (!column || !index) return undefined;
    const { low, high, bounding } = restrict(column, conditions);
    if (bounding.length < conditions.length || (nullsFirst && bounding.length === 0)) return undefined;
    const ranges = [{ equal: [], low, high, bounded: true }];
    return {
      ...node,
      bitmaps: [],
      access: { index, ranges, limit: 2 * fetchLimit(node), first: { count, descending } },
    };
  };
  const input = rewrite(sort.input, keys[0].expr, []);
  return input ? { ...sort, input } : sort;
}
