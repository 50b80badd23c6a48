// The description of a pipeline. It is plain data: each thread compiles its own operators from it.
import type { ColumnId, Expr } from '../expression/expr.js';
import type { NamedExpr } from '../expression/scope.js';
import type { Column, Relation } from '../kernels/column.js';
import type { ProbeSpec } from './join/probe.js';
import type { ParquetSpec } from './scan/parquet-scan.js';
import type { ScanSpec } from './scan/table-scan.js';
import type { ExternalSpec, RelationSpec, SeriesSpec } from './sources.js';
import type { UnnestSpec } from './unnest.js';
import type { WindowSpec } from './window/source.js';

export type SourceSpec = ScanSpec | RelationSpec | SeriesSpec | ExternalSpec | WindowSpec | ParquetSpec;

export type StepSpec =
  | { readonly kind: 'filter'; readonly condition: Expr }
  | { readonly kind: 'project'; readonly bindings: readonly NamedExpr[] }
  | { readonly kind: 'limit'; readonly offset: number; readonly count: number }
  | UnnestSpec
  | ProbeSpec;

/** Rows that have not been produced yet: where they come from, and what is done to them on the way. */
export interface Stream {
  readonly source: SourceSpec;
  readonly steps: readonly StepSpec[];
  /** How many rows the source has, and how many any step can give at most. */
  readonly sourceRows: number;
  readonly maxRows: number;
  /** A row of the source is as much work as this many plain ones. */
  readonly rowCost?: number;
  /** Threads take runs of the source's morsels, which the sink sees as at most this many. */
  readonly mostMorsels?: number;
  /** The rows must pass through one thread, in order. */
  readonly serial: boolean;
  /** For a stream that one thread reads: the morsels before this one are passed over. */
  readonly firstMorsel?: number;
  /** The rows come from a temporary file, as they did not fit in memory. */
  readonly spilled?: boolean;
}

export function streamFrom<Spec extends SourceSpec>(source: Spec, rows: number): Stream & { readonly source: Spec } {
  return { source, steps: [], sourceRows: rows, maxRows: rows, serial: false };
}

/** Streams a relation, whose columns have the given ids. `order` lists `count` of its rows to take in place of all. */
export function relationStream(
  relation: Relation,
  ids: readonly ColumnId[],
  order?: { readonly rows: number; readonly count: number },
): Stream & { readonly source: RelationSpec } {
  const columns = new Map<ColumnId, Column>(ids.map((id, index) => [id, relation.columns[index]]));
  const count = order?.count ?? relation.count;
  return streamFrom({ kind: 'relation', columns, count, rows: order?.rows ?? 0 }, count);
}

/** So many morsels keep all threads busy to the end. */
const COSTLY_MORSELS = 64;

/** Streams a relation whose rows each take long, in small morsels. */
export function costlyStream(relation: Relation, ids: readonly ColumnId[], rowCost: number): Stream {
  const stream = relationStream(relation, ids);
  const morselRows = Math.max(1, Math.ceil(relation.count / COSTLY_MORSELS));
  return { ...stream, source: { ...stream.source, morselRows }, rowCost };
}

/** The stream with one more step, which gives at most `fanOut` rows for each that it gets. */
export function withStep(stream: Stream, step: StepSpec, fanOut = 1): Stream {
  const maxRows = Math.min(Math.max(stream.maxRows, stream.maxRows * fanOut), Number.MAX_SAFE_INTEGER);
  return { ...stream, steps: [...stream.steps, step], maxRows };
}
