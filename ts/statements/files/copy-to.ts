import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { didYouMean, nameKey } from '../../core/names.js';
import { type Field, TEXT } from '../../core/types.js';
import { columnRef } from '../../expression/expr.js';
import { copyOut } from '../../formats/copied-rows.js';
import { uniqueNames } from '../../formats/names.js';
import { formatOfName } from '../../formats/open.js';
import { type GivenOptions, Options } from '../../formats/options.js';
import { orNull, valueReader } from '../../formats/result/exact-values.js';
import { partitionFolder } from '../../formats/sets/hive.js';
import { joinBytes } from '../../formats/source.js';
import { type OutputFormat, outputFormat } from '../../formats/write/formats.js';
import { type FileWriter, takesPrinted } from '../../formats/write/writer.js';
import type { Export } from '../../host/host.js';
import { Arena } from '../../kernels/arena.js';
import type { Relation } from '../../kernels/column.js';
import type { Heap } from '../../kernels/heap.js';
import { allocateColumn, copyRows } from '../../kernels/relation-builder.js';
import { bindQuery } from '../../plan/bind/bind.js';
import { castTo } from '../../plan/bind/conversion.js';
import { ascending, newBinding, project, renamed } from '../../plan/bind/nodes.js';
import type { Plan, PlanColumn, QueryPlan } from '../../plan/plan.js';
import type * as ast from '../../sql/ast.js';
import type { StatementContext } from '../context.js';
import { startExport } from './access.js';

const NAMES = ['partition_by', 'overwrite', 'write_partition_columns'] as const;
const WRITE_BYTES = 2 ** 20;

/** Writes one file after another into an export. */
class Files {
  private writer: FileWriter | undefined;
  private waiting: Uint8Array[] = [];
  private waitingBytes = 0;
  private count = 0;

  constructor(
    private readonly target: Export,
    readonly format: OutputFormat,
    readonly fields: readonly Field[],
  ) {}

  async start(place: readonly string[]): Promise<void> {
    if (++this.count > LIMITS.files) throw new BodkinError('LIMIT', `COPY writes at most ${LIMITS.files} partitions`);
    await this.end();
    await this.target.startFile(place);
    this.writer = this.format.createWriter(this.fields);
  }

  write(heap: Heap, rows: Relation): Promise<void> {
    return this.send(this.writer?.write(copyOut(heap, rows)) ?? [], WRITE_BYTES);
  }

  end(): Promise<void> {
    return this.send(this.writer?.finish() ?? [], 1);
  }

  private async send(parts: readonly Uint8Array[], leastBytes: number): Promise<void> {
    for (const part of parts) {
      this.waiting.push(part);
      this.waitingBytes += part.length;
    }
    if (this.waitingBytes < leastBytes) return;
    const bytes = joinBytes(this.waiting);
    [this.waiting, this.waitingBytes] = [[], 0];
    await this.target.write(bytes);
  }
}

async function writeSlice(heap: Heap, files: Files, rows: Relation, first: number, end: number): Promise<void> {
  if (first === end) return;
  const arena = new Arena(heap);
  try {
    const columns = rows.columns.map((column) => {
      const slice = allocateColumn(arena, column.shape, end - first);
      copyRows(arena, column.shape.lane, slice, 0, column, first, end - first);
      return { shape: column.shape, ...slice };
    });
    await files.write(heap, { count: end - first, columns });
  } finally {
    arena.release();
  }
}

/** The rows come sorted by the keys, whose texts follow the columns to write, so one file is open at a time. */
function partitioner(heap: Heap, files: Files, keys: readonly Field[]): (batch: Relation) => Promise<void> {
  const width = files.fields.length;
  let current: (string | null)[] | undefined;
  return async ({ count, columns }) => {
    const rows = { count, columns: columns.slice(0, width) };
    const texts = copyOut(heap, { count, columns: columns.slice(width) }).columns;
    const readers = texts.map((column) => orNull(column, valueReader(TEXT, column)));
    let first = 0;
    for (let row = 0; row < count; row++) {
      if (current?.every((text, at) => text === readers[at](row))) continue;
      await writeSlice(heap, files, rows, first, row);
      first = row;
      current = readers.map((read) => read(row) as string | null);
      await files.start([
        ...current.map((text, at) => partitionFolder(keys[at].name, text)),
        `data_0.${files.format.extension}`,
      ]);
    }
    await writeSlice(heap, files, rows, first, count);
  };
}

function findKeys(columns: readonly PlanColumn[], names: readonly string[]): PlanColumn[] {
  return names.map((name, at) => {
    const column = columns.find((candidate) => nameKey(candidate.name) === nameKey(name));
    if (column?.type.id === 'JSON') {
      throw new BodkinError(
        'CONSTRAINT',
        `The JSON column "${name}" cannot be a partitioning key; use one of its paths`,
      );
    }
    if (column && names.findIndex((other) => nameKey(other) === nameKey(name)) === at) return column;
    const hint = didYouMean(
      name,
      columns.map((candidate) => candidate.name),
    );
    throw new BodkinError('NAME', `PARTITION_BY names "${name}"${column ? ' twice' : `, which is no column${hint}`}`);
  });
}

/** The columns to write, as the format takes them, and then the text of each key. */
function planExport(
  context: StatementContext,
  rows: Plan,
  written: readonly PlanColumn[],
  keys: readonly PlanColumn[],
  { isText }: OutputFormat,
): QueryPlan {
  const bind = (column: PlanColumn, asText: boolean): ReturnType<typeof newBinding> =>
    newBinding(context, column.name, asText ? castTo(context, columnRef(column), TEXT) : columnRef(column));
  // Values that are equal may print differently, as 0.0 and -0.0 do, so it is the texts that are sorted.
  const texts = keys.map((key) => bind(key, true));
  const { plan, columns } = project(rows, [
    ...written.map((column) => bind(column, isText && takesPrinted(column.type))),
    ...texts,
  ]);
  const sorted: Plan = { kind: 'sort', input: plan, keys: texts.map((text) => ascending(columnRef(text))) };
  return context.optimize({ plan: keys.length > 0 ? sorted : plan, columns });
}

/** Returns the number of rows written. */
export async function copyTo(
  context: StatementContext,
  node: ast.Query,
  path: string,
  formatName: string | undefined,
  given: GivenOptions,
): Promise<number> {
  const only = (isOurs: boolean): GivenOptions =>
    new Map([...given].filter(([name]) => NAMES.some((ours) => ours === name) === isOurs));
  const options = new Options('statement COPY', only(true), NAMES);
  const format = outputFormat(formatName ?? formatOfName(path) ?? 'csv', path, only(false));
  const bound = await bindQuery(node, context);
  const names = uniqueNames(bound.columns.map(({ name }) => name));
  const columns = bound.columns.map((column, at) => renamed(column, names[at]));
  const keys = findKeys(columns, options.texts('partition_by') ?? []);
  const written = options.boolean('write_partition_columns')
    ? columns
    : columns.filter((column) => !keys.includes(column));
  if (written.length === 0)
    throw new BodkinError('TYPE', 'PARTITION_BY leaves no column to write; give WRITE_PARTITION_COLUMNS');
  const query = planExport(context, bound.plan, written, keys, format);
  const overwrite = options.boolean('overwrite');
  if (overwrite === false && keys.length === 0)
    throw options.invalid('overwrite', 'true without PARTITION_BY, as a file is always replaced');

  const target = await startExport(context, path, keys.length === 0 ? 'file' : overwrite ? 'folder' : 'new folder');
  try {
    const files = new Files(target, format, written);
    const { heap } = context.engine;
    const write = keys.length > 0 ? partitioner(heap, files, keys) : (batch: Relation) => files.write(heap, batch);
    if (keys.length === 0) await files.start([]);
    let count = 0;
    await context.execute(query, async (execution) => {
      for await (const batch of execution.iterate(await execution.open(query.plan), query.columns.map(columnRef))) {
        await write(batch);
        count += batch.count;
      }
    });
    await files.end();
    // Nothing may fail once the export has appeared.
    context.pacer.check();
    await target.commit();
    return count;
  } catch (error) {
    await target.discard();
    throw error;
  }
}
