import type { Value } from '../../core/value.js';
import type { Arena } from '../../kernels/arena.js';
import type { Column } from '../../kernels/column.js';
import { Lane, laneWidth, shapeOf } from '../../kernels/shape.js';
import { readValues, writeValues } from '../../kernels/values.js';
import { corrupt } from '../failures.js';
import type { ChunkReader, Page } from './chunk-reader.js';
import { leavesOf, type SchemaNode } from './schema.js';

/** Gives the next `count` rows of one column of a row group. They last until the next call. */
export type ColumnReader = (arena: Arena, count: number) => Promise<Column>;

function flatReader(chunk: ChunkReader): ColumnReader {
  const { lane, leaf } = chunk;
  let page: Page | undefined;
  let first = 0;
  return async (arena, count) => {
    const { kernels } = arena.heap;
    const values = arena.values(lane, count);
    const validity = arena.values(Lane.Bit, count);
    let nullable = false;
    chunk.releaseEarlierPages();
    for (let done = 0; done < count;) {
      if (!page || first === page.count) [page, first] = [await chunk.next(), 0];
      const size = Math.min(count - done, page.count - first);
      chunk.copy(page, first, size, values + done * laneWidth(lane));
      kernels.bitsCopy(validity, done, page.validity, first, size);
      nullable ||= page.validity !== 0;
      first += size;
      done += size;
    }
    const shape = shapeOf(leaf.type);
    const data = shape.lane === lane ? values : arena.values(shape.lane, count);
    if (data !== values) kernels.changeLane(lane, shape.lane, values, data, count);
    return { shape, data, validity: nullable ? validity : 0 };
  };
}

interface Entries {
  readonly values: readonly Value[];
  readonly definitions: Uint32Array;
  readonly repetitions: Uint32Array;
}

/** Steps through the values of one leaf of a nested column, with their levels. */
class LeafCursor {
  private readonly pages: Entries[] = [];
  private at = 0;
  /** Rows that start in the loaded pages and have not been promised to a caller of `load`. */
  private rowsAhead = 0;

  constructor(private readonly chunk: ChunkReader) {}

  /** Decodes pages until `rows` more rows are there whole. A row may go on in the next page. */
  async load(arena: Arena, rows: number): Promise<void> {
    const { chunk } = this;
    const { heap } = arena;
    while (this.rowsAhead <= rows && chunk.remaining > 0) {
      const page = await chunk.next();
      const { count, validity } = page;
      const data = arena.values(chunk.lane, count);
      chunk.copy(page, 0, count, data);
      const values = readValues(heap, { shape: shapeOf(chunk.leaf.type, { lane: chunk.lane }), data, validity }, count);
      const readLevels = (levels: number, greatest: number): Uint32Array =>
        levels ? new Uint32Array(heap.read(levels, 4 * count).buffer) : new Uint32Array(count).fill(greatest);
      const definitions = readLevels(page.definitions, chunk.leaf.defined);
      const repetitions = readLevels(page.repetitions, chunk.leaf.repeated);
      for (const level of repetitions) if (level === 0) this.rowsAhead++;
      this.pages.push({ values, definitions, repetitions });
      arena.free(data);
      chunk.releaseEarlierPages();
    }
    this.rowsAhead -= rows;
  }

  /** Past the end it is 0, as if another row began. */
  get repetition(): number {
    return this.pages.length === 0 ? 0 : this.pages[0].repetitions[this.at];
  }

  get definition(): number {
    return this.page.definitions[this.at];
  }

  take(): Value {
    const { values } = this.page;
    const value = values[this.at++];
    if (this.at === values.length) {
      this.pages.shift();
      this.at = 0;
    }
    return value;
  }

  private get page(): Entries {
    if (this.pages.length === 0) throw corrupt('a nested column ends before its rows do');
    return this.pages[0];
  }
}

/** A function that builds the node's next value from the cursors of its leaves. */
function assembler(node: SchemaNode, cursors: ReadonlyMap<SchemaNode, LeafCursor>): () => Value {
  const leaves = leavesOf(node).flatMap((leaf) => cursors.get(leaf) ?? []);
  const [first] = leaves;
  if (node.kind === 'leaf') return () => first.take();
  // What is NULL or empty has one entry in each leaf below it.
  const skip = (value: Value): Value => {
    for (const leaf of leaves) leaf.take();
    return value;
  };
  if (node.kind === 'struct') {
    const members = node.members.map((member) => assembler(member, cursors));
    return () => (first.definition < node.defined ? skip(null) : members.map((member) => member()));
  }
  const element = assembler(node.element, cursors);
  return () => {
    if (first.definition <= node.defined) return skip(first.definition < node.defined ? null : []);
    const elements = [element()];
    while (first.repetition === node.repeated + 1) elements.push(element());
    return elements;
  };
}

function nestedReader(node: SchemaNode, chunks: readonly ChunkReader[]): ColumnReader {
  const cursors = new Map(chunks.map((chunk) => [chunk.leaf, new LeafCursor(chunk)]));
  const leaves = [...cursors.values()];
  const assemble = assembler(node, cursors);
  return async (arena, count) => {
    for (const leaf of leaves) await leaf.load(arena, count);
    const values = Array.from({ length: count }, () => {
      const value = assemble();
      if (leaves.some((leaf) => leaf.repetition !== 0)) throw corrupt('the levels of a nested column disagree');
      return value;
    });
    return writeValues(arena, values, shapeOf(node.type));
  };
}

/** `chunks` are those of the node's leaves. */
export function columnReader(node: SchemaNode, chunks: readonly ChunkReader[]): ColumnReader {
  return node.kind === 'leaf' ? flatReader(chunks[0]) : nestedReader(node, chunks);
}
