import type { IndexDefinition, TableEntry } from '../catalog/entries.js';
import type { SqlType } from '../core/types.js';
import type { Value } from '../core/value.js';
import type { ColumnId, CompareOp, Expr } from '../expression/expr.js';
import type { ExternalTable } from '../formats/external-table.js';
import type { SubColumn } from '../storage/documents/sub-columns.js';
import type { KeyRange } from '../storage/index/tree-index.js';
import type { Relation } from '../kernels/column.js';

export interface PlanColumn {
  readonly id: ColumnId;
  readonly type: SqlType;
  /** For EXPLAIN only. */
  readonly name: string;
}

/** A column and the expression that gives it. A column passes through by keeping its id. */
export interface Binding extends PlanColumn {
  readonly expr: Expr;
}

/** A column of a stored or external table, with its position there. */
export interface SourceColumn extends PlanColumn {
  readonly index: number;
  /** What is read in place of a stored JSON column's documents, and whether some row group has it as a sub-column. */
  readonly sub?: SubColumn & { readonly isStored: boolean };
}

/** The logical plan: a tree whose nodes are never changed in place. The executor takes every kind but `apply`. */
export type Plan =
  | Scan
  | ExternalScan
  | Values
  | Series
  | Filter
  | Project
  | Join
  | Apply
  | Aggregate
  | Window
  | Sort
  | Limit
  | Union
  | Unnest
  | With
  | Reference
  | Recursive;

interface Node {
  /** The optimiser's estimate of the rows that come out. */
  readonly estimate?: number;
}

/** How a stored column is generated. The expression has the table's own column ids, not those of a plan. */
export interface Generation {
  readonly index: number;
  readonly expr: Expr;
}

/** A Filter directly above a Scan runs on the encoded row groups. */
export interface Scan extends Node {
  readonly kind: 'scan';
  readonly table: TableEntry;
  readonly generations?: readonly Generation[];
  readonly columns: readonly SourceColumn[];
  readonly access?: IndexAccess;
  /** The bitmap indexes that serve the filter above. */
  readonly bitmaps?: readonly IndexDefinition[];
}

/** Rows outside the ranges of an index may be left out, as the nodes above would drop them. */
export interface IndexAccess {
  readonly index: IndexDefinition;
  readonly ranges: readonly KeyRange[];
  /** If the index lists this many rows, the whole table is read. */
  readonly limit: number;
  /** So may those after this many in the order of the index's first column. There is one range then. */
  readonly first?: { readonly count: number; readonly descending: boolean };
}

export interface ExternalScan extends Node {
  readonly kind: 'external';
  readonly table: ExternalTable;
  readonly columns: readonly SourceColumn[];
}

/** Constant rows, held column by column. One row of no columns is the source of a SELECT without FROM. */
export interface Values extends Node {
  readonly kind: 'values';
  readonly count: number;
  readonly columns: readonly (PlanColumn & { readonly values: readonly Value[] })[];
}

/** `start`, `start + step`, …, `count` values in all, of a type that is held as a 64-bit integer. */
export interface Series extends Node {
  readonly kind: 'series';
  readonly column: PlanColumn;
  readonly start: bigint;
  readonly step: bigint;
  readonly count: number;
}

/** Keeps rows for which every condition is TRUE. A condition that can fail sees only rows that passed those before. */
export interface Filter extends Node {
  readonly kind: 'filter';
  readonly input: Plan;
  readonly conditions: readonly Expr[];
}

/** Outputs exactly `columns`. Their expressions read the input's columns, not each other. */
export interface Project extends Node {
  readonly kind: 'project';
  readonly input: Plan;
  readonly columns: readonly Binding[];
  /** Set after optimising, if the last column is a call that may wait: the rows to make it for. In others it is NULL. */
  readonly awaitedWhere?: Expr;
}

/**
 * - inner, left, right, full: both sides' columns.
 * - single: a left join that fails if a left row has two matches.
 * - semi, anti: the left rows that have a match, or none. rightSemi, rightAnti: likewise the right rows.
 * - mark: every left row, with a `mark` column that is TRUE if it has a match and FALSE otherwise, never NULL.
 */
export type JoinType =
  'inner' | 'left' | 'right' | 'full' | 'single' | 'semi' | 'anti' | 'rightSemi' | 'rightAnti' | 'mark';

/** Two expressions of one representation, as in a Compare, each over its own side. */
export interface JoinKey {
  readonly left: Expr;
  readonly right: Expr;
  readonly nullsEqual: boolean;
}

/**
 * Rows match when all keys are equal and all conditions are TRUE. The right side runs first and is built into a
 * table; the left side streams past it in order, and its scans are filtered by the right side's keys.
 */
export interface Join extends Node {
  readonly kind: 'join';
  readonly type: JoinType;
  readonly left: Plan;
  readonly right: Plan;
  readonly keys: readonly JoinKey[];
  readonly conditions: readonly Expr[];
  readonly mark?: PlanColumn;
}

/** A subquery, `right`, that may read the columns of `left` and of enclosing Apply nodes. Decorrelation removes it. */
export interface Apply extends Node {
  readonly kind: 'apply';
  readonly left: Plan;
  readonly right: Plan;
  readonly use: ApplyUse;
}

export type ApplyUse =
  /** LATERAL. Outputs both sides. */
  | { readonly kind: 'inner' | 'left'; readonly conditions: readonly Expr[] }
  /** Outputs both sides: NULLs for no row, an error for two. */
  | { readonly kind: 'scalar' }
  /** Outputs the left side and `result`. */
  | { readonly kind: 'exists'; readonly result: PlanColumn }
  /** Outputs the left side and `result`: the three-valued OR, over the subquery's rows, of the AND of `tests`. */
  | { readonly kind: 'any'; readonly result: PlanColumn; readonly tests: readonly AnyTest[] };

export interface AnyTest {
  readonly op: CompareOp;
  readonly left: Expr;
  readonly right: Expr;
}

export interface SortKey {
  readonly expr: Expr;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** A call of an aggregate function, by its first name in the registry. Arguments have the signature's types. */
export interface AggregateCall extends PlanColumn {
  readonly function: string;
  readonly args: readonly Expr[];
  readonly filter?: Expr;
  /** `distinct` and `order` are rewritten into other nodes before the plan reaches the executor. */
  readonly distinct?: boolean;
  readonly order?: readonly SortKey[];
}

/**
 * Outputs the keys, then the calls. Without keys there is exactly one row. A function that depends on order sees
 * its rows in the input's order.
 */
export interface Aggregate extends Node {
  readonly kind: 'aggregate';
  readonly input: Plan;
  readonly keys: readonly Binding[];
  readonly calls: readonly AggregateCall[];
}

/** A RANGE offset has a type that `+` and `-` can apply to the order key; other offsets are INTEGER. */
export type FrameBound =
  | { readonly kind: 'unboundedPreceding' | 'currentRow' | 'unboundedFollowing' }
  | { readonly kind: 'preceding' | 'following'; readonly offset: Expr };

export interface WindowFrame {
  readonly unit: 'rows' | 'range' | 'groups';
  readonly start: FrameBound;
  readonly end: FrameBound;
  readonly exclude: 'none' | 'currentRow' | 'group' | 'ties';
}

/** A window function or an aggregate over a frame. */
export interface WindowCall extends PlanColumn {
  readonly function: string;
  readonly args: readonly Expr[];
  readonly frame: WindowFrame;
  readonly filter?: Expr;
  readonly distinct?: boolean;
  /** The order in which a frame's rows are taken, where that is not the window's. */
  readonly order?: readonly SortKey[];
  readonly ignoreNulls?: boolean;
}

/** Outputs the input's columns, then the calls. */
export interface Window extends Node {
  readonly kind: 'window';
  readonly input: Plan;
  readonly partition: readonly Expr[];
  readonly order: readonly SortKey[];
  readonly calls: readonly WindowCall[];
  /** A row that has this many of its partition before it, not counting its peers, may be left out. */
  readonly limit?: number;
}

/** A stable sort. With `limit`, only that many leading rows come out. Filter, Project and Limit keep the order. */
export interface Sort extends Node {
  readonly kind: 'sort';
  readonly input: Plan;
  readonly keys: readonly SortKey[];
  readonly limit?: number;
}

export interface Limit extends Node {
  readonly kind: 'limit';
  readonly input: Plan;
  readonly offset: number;
  /** Infinity when there is only an offset. */
  readonly count: number;
}

/** A plan, and which of its columns feed the columns of the node above, in order and with the same types. */
export interface Branch {
  readonly plan: Plan;
  readonly columns: readonly ColumnId[];
}

/** UNION ALL, branch after branch. */
export interface Union extends Node {
  readonly kind: 'union';
  readonly branches: readonly Branch[];
  readonly columns: readonly PlanColumn[];
}

/** Outputs the input's columns and one element of each list per row. Shorter lists are padded with NULL. */
export interface Unnest extends Node {
  readonly kind: 'unnest';
  readonly input: Plan;
  /** Each `expr` is a list, and each `type` its element's. */
  readonly lists: readonly Binding[];
}

/** Outputs `body`. `definition` runs once, when a Reference to `relation` inside the body first needs it. */
export interface With extends Node {
  readonly kind: 'with';
  readonly relation: number;
  readonly definition: Plan;
  readonly body: Plan;
  /** As the query asks, by MATERIALIZED or NOT MATERIALIZED. */
  readonly materialized?: boolean;
}

/** Reads a With's definition or a Recursive's last round. `from` is a column of the definition or of the Recursive. */
export interface Reference extends Node {
  readonly kind: 'reference';
  readonly relation: number;
  readonly columns: readonly (PlanColumn & { readonly from: ColumnId })[];
  /** Rows that a write has computed earlier, to read in place of a definition. `from` is then a position in them. */
  readonly held?: Relation;
}

/** Outputs `seed`, then runs `step` on the last round's rows until it gives none. `distinct` drops rows seen before. */
export interface Recursive extends Node {
  readonly kind: 'recursive';
  readonly relation: number;
  readonly seed: Branch;
  readonly step: Branch;
  readonly distinct: boolean;
  /** It may stop once `rows`, which reads each round in turn, has given `count` rows in all. */
  readonly enough?: { readonly rows: Plan; readonly count: number };
  readonly columns: readonly PlanColumn[];
}

/** A whole query: its plan, and the result's columns in order, under the names that the user sees. */
export interface QueryPlan {
  readonly plan: Plan;
  readonly columns: readonly PlanColumn[];
}

/** Hands out the column and relation ids of one statement. */
export class IdSource {
  private last = 0;

  next(): number {
    return ++this.last;
  }
}
