// A sort is split at keys taken from a sample, so that its partitions, each sorted, follow one another.
import { BOOLEAN, INTEGER } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { columnRef, compare, constant, type Expr, isNull, junction, not } from '../../expression/expr.js';
import { Lane, shapeOf } from '../../kernels/shape.js';
import { readValue, readValues } from '../../kernels/values.js';
import { flatten, inLane } from '../../kernels/vectors.js';
import type { Plan, PlanColumn, Sort, SortKey } from '../../plan/plan.js';
import { outputColumns } from '../../plan/traverse.js';
import type { Execution } from '../execution.js';
import { ASCENDING } from '../sort/fields.js';
import { PARTITIONS, type Router, writePartitions } from './partitions.js';
import type { Block, SpillFile } from './spill-file.js';

/** The sample has between half this many rows and this many. */
const MOST_SAMPLES = 1024;

interface Numbered {
  readonly blocks: Block[];
  /** The keys of evenly spaced rows. */
  samples: Value[][];
}

/** Writes the payload, the keys and each row's number, which as a last key keeps the sort stable and breaks all ties. */
async function writeNumbered(execution: Execution, file: SpillFile, { input, keys }: Sort): Promise<Numbered> {
  const { heap, keep, runtime } = execution;
  const payload = outputColumns(input).map(columnRef);
  const numbers = { shape: shapeOf(INTEGER), data: keep.values(Lane.I64, runtime.vectorSize), validity: 0 };
  const written: Numbered = { blocks: [], samples: [] };
  let [total, spacing] = [0, 1];
  const stream = await execution.open(input);
  for await (const { count, columns: given } of execution.iterate(stream, [
    ...payload,
    ...keys.map((key) => key.expr),
  ])) {
    heap.kernels.sequence64(BigInt(total), 1n, numbers.data, count);
    const columns = [...given.map((vector) => flatten(vector).load()), numbers];
    written.blocks.push(file.write({ count, columns }));
    for (let row; (row = written.samples.length * spacing - total) < count;) {
      written.samples.push(columns.slice(payload.length).map((column) => readValue(heap, column, row)));
      if (written.samples.length < MOST_SAMPLES) continue;
      written.samples = written.samples.filter((_, index) => index % 2 === 0);
      spacing *= 2;
    }
    total += count;
  }
  return written;
}

/** The keys at which one partition ends and the next begins. */
async function chooseSplitters(
  execution: Execution,
  columns: readonly PlanColumn[],
  keys: readonly SortKey[],
  samples: Value[][],
): Promise<Value[][]> {
  const count = samples.length;
  const values = columns.map((column, index) => ({ ...column, values: samples.map((sample) => sample[index]) }));
  const stream = await execution.open({ kind: 'sort', keys, input: { kind: 'values', count, columns: values } });
  const sorted = await execution.materialize(stream, columns.map(columnRef));
  const byColumn = sorted.columns.map((column) => readValues(execution.heap, column, count));
  const rowOf = (partition: number): number => Math.floor(((partition + 1) * count) / PARTITIONS);
  return Array.from({ length: PARTITIONS - 1 }, (_, partition) => byColumn.map((column) => column[rowOf(partition)]));
}

/** TRUE for rows that sort before the splitter. */
function isBefore(keys: readonly SortKey[], splitter: readonly Value[]): Expr {
  return keys.reduceRight<Expr>(
    (laterKeys, { expr, descending, nullsFirst }, index) => {
      const bound = constant(splitter[index], expr.type);
      const before =
        bound.value === null
          ? [...(nullsFirst ? [] : [not(isNull(expr))])]
          : [compare(descending ? '>' : '<', expr, bound), ...(nullsFirst ? [isNull(expr)] : [])];
      return junction('or', [...before, junction('and', [compare('same', expr, bound), laterKeys])]);
    },
    constant(false, BOOLEAN),
  );
}

/** A binary search for the row's partition, among those from `from` up to `to`. */
function partitionOf(keys: readonly SortKey[], splitters: readonly Value[][], from: number, to: number): Expr {
  if (to - from === 1) return constant(BigInt(from), INTEGER);
  const middle = (from + to) / 2;
  const halves = [partitionOf(keys, splitters, from, middle), partitionOf(keys, splitters, middle, to)];
  return { kind: 'case', type: INTEGER, args: [isBefore(keys, splitters[middle - 1]), ...halves] };
}

/** Sorts whose rows, one after another, begin with those of `plan`. */
export async function splitByRange(execution: Execution, file: SpillFile, plan: Sort): Promise<Plan[]> {
  const { blocks, samples } = await execution.apart((reader) => writeNumbered(reader, file, plan));
  if (samples.length === 0) return [];
  // No plan has negative ids, and those of a sort that was itself split lie above these.
  const firstId = Math.min(0, ...outputColumns(plan).map(({ id }) => id)) - 1;
  const types = [...plan.keys.map((key) => key.expr.type), INTEGER];
  const keyColumns = types.map((type, index) => ({ id: firstId - index, name: 'key', type }));
  const keys = keyColumns.map((column, index) => ({
    ...(plan.keys[index] ?? ASCENDING),
    expr: columnRef(column),
  }));
  const payload = outputColumns(plan);
  const router: Router = (_, [partitions]) => {
    const numbers = inLane(partitions, Lane.I32);
    return () => numbers.load().data;
  };
  // The keys are written again, so that one that is random keeps the value that it was placed by.
  const kept = [...payload, ...keyColumns.slice(0, -1)];
  return execution.apart(async (reader) => {
    const route = {
      exprs: [partitionOf(keys, await chooseSplitters(reader, keyColumns, keys, samples), 0, PARTITIONS)],
      router,
    };
    const stream = await reader.open(file.scan(blocks, [...payload, ...keyColumns]));
    const partitions = await writePartitions(reader, file, stream, kept.map(columnRef), route);
    return partitions.map((part): Plan => ({ ...plan, keys: keys.slice(0, -1), input: file.scan(part, kept) }));
  });
}
