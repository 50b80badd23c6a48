import type { ColumnId } from '../../expression/expr.js';
import { Scope } from '../../expression/scope.js';
import { type Codec, type CodecName, loadCodec } from '../../formats/codecs.js';
import { about } from '../../formats/failures.js';
import { ChunkDecoder, type Page } from '../../formats/parquet/chunk-reader.js';
import {
  bytesOfParts,
  type FetchedGroup,
  fetchPart,
  type FilePart,
  uniteDictionaries,
} from '../../formats/parquet/fetch.js';
import { FetchedPages } from '../../formats/parquet/page-stream.js';
import { withConverter } from '../../formats/parquet/schema.js';
import type { Arena } from '../../kernels/arena.js';
import { dictionaryShape, Lane, type Shape, shapeOf } from '../../kernels/shape.js';
import { Frame, Vector, type Workspace } from '../../kernels/vector.js';
import type { SourceColumn } from '../../plan/plan.js';
import type { Source } from '../operator.js';
import type { Scheduler } from '../scheduler.js';

export interface ParquetSpec {
  readonly kind: 'parquet';
  readonly columns: readonly { readonly id: ColumnId; readonly shape: Shape }[];
  readonly groups: readonly FetchedGroup[];
}

/** The chunks may take this share of the memory that is free. Larger files are read as a stream, on one thread. */
const FETCHED_SHARE = 1 / 8;

/** Reads the chunks into `arena`. Undefined if there is no room for that, or nothing to read. */
export async function fetchParquet(
  scheduler: Scheduler,
  arena: Arena,
  parts: readonly FilePart[],
  wanted: readonly SourceColumn[],
): Promise<ParquetSpec | undefined> {
  const { heap, keep } = scheduler;
  if (bytesOfParts(parts) > (heap.limit - heap.used) * FETCHED_SHARE) return undefined;
  const pace = async (): Promise<void> => void (scheduler.due() && (await scheduler.pause()));
  let groups: FetchedGroup[] = [];
  for (const part of parts) if (part.groups.length > 0) groups = groups.concat(await fetchPart(arena, part));
  if (groups.length === 0) return undefined;
  const columns = [];
  for (const [at, { id, type }] of wanted.entries()) {
    const nullable = parts.some((part) => part.columns[at].leaf.defined > 0);
    const dictionary = await uniteDictionaries(arena, keep, groups, at, pace);
    const lane = type.id === 'BOOLEAN' ? Lane.I32 : undefined;
    columns.push({ id, shape: dictionary ? dictionaryShape(dictionary, nullable) : shapeOf(type, { lane, nullable }) });
  }
  return { kind: 'parquet', columns, groups };
}

const codecs = new Map<CodecName, Codec>();

/** Where a scan is in one column of a row group. */
class ColumnCursor {
  readonly decoder: ChunkDecoder;
  private readonly pages: FetchedPages;
  page: Page;
  /** The current batch's first row in the page. */
  first = 0;

  constructor(arena: Arena, { file, chunks }: FetchedGroup, column: number) {
    const chunk = chunks[column];
    const leaf = withConverter(file.columns[column].leaf);
    this.decoder = new ChunkDecoder(arena, leaf, codecs.get(chunk.codec) as Codec, chunk.count, chunk.codes);
    this.pages = new FetchedPages(arena.heap, chunk);
    this.page = this.nextPage();
  }

  /** Moves past `count` rows, and gives how many follow in one page. */
  advance(count: number): number {
    if ((this.first += count) === this.page.count) [this.page, this.first] = [this.nextPage(), 0];
    return this.page.count - this.first;
  }

  private nextPage(): Page {
    let page: Page | undefined;
    while (!(page = this.decoder.take(this.pages.next())));
    this.decoder.releaseEarlierPages();
    return page;
  }
}

/** A morsel is a row group. A batch lies within one page of each column. */
export class ParquetScan implements Source {
  readonly scope: Scope;
  readonly morsels: number;
  private readonly frame: Frame;
  private readonly cursors: ColumnCursor[] = [];
  private group: FetchedGroup;
  private left = 0;

  constructor(
    space: Workspace,
    private readonly spec: ParquetSpec,
  ) {
    this.frame = new Frame(space);
    this.morsels = spec.groups.length;
    this.group = spec.groups[0];
    const provide = (id: ColumnId): Vector | undefined => {
      const at = spec.columns.findIndex((column) => column.id === id);
      return at < 0 ? undefined : this.vector(at);
    };
    const rows = spec.groups.reduce((sum, group) => sum + group.rows, 0);
    this.scope = new Scope(this.frame, provide, rows);
  }

  /** Loads what a thread needs before it can make the scan. */
  static async prepare({ groups }: ParquetSpec): Promise<void> {
    const names = new Set(groups.flatMap(({ chunks }) => chunks.map((chunk) => chunk.codec)));
    for (const name of names) codecs.set(name, await loadCodec(name));
  }

  open(morsel: number): void {
    for (const cursor of this.cursors.splice(0)) cursor.decoder.release();
    this.group = this.spec.groups[morsel];
    this.left = this.group.rows;
    this.frame.count = 0;
  }

  next(): boolean {
    const { frame, cursors, group } = this;
    if (this.left === 0) return false;
    let count = Math.min(this.left, frame.space.capacity);
    group.file.columns.forEach(({ name }, at) => {
      try {
        cursors[at] ??= new ColumnCursor(frame.space.scratch, group, at);
        count = Math.min(count, cursors[at].advance(frame.count));
      } catch (error) {
        throw about(`column "${name}" of '${group.file.name}'`, error);
      }
    });
    frame.advance(count);
    this.left -= count;
    return true;
  }

  private vector(column: number): Vector {
    const { frame } = this;
    const { shape } = this.spec.columns[column];
    const data = frame.buffer(shape.lane);
    const validity = frame.buffer(Lane.Bit);
    return new Vector(frame, shape, (out, count) => {
      const { decoder, page, first } = this.cursors[column];
      decoder.copy(page, first, count, (out.data = data));
      out.validity = 0;
      if (page.validity === 0) return;
      frame.kernels.bitsCopy(validity, 0, page.validity, first, count);
      if (shape.dictionary) frame.kernels.zeroNulls(4, data, validity, count);
      else out.validity = validity;
    });
  }
}
