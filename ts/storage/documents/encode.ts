// Semi-structured encoding of one row group's documents. ts/kernels/layout/documents.ts describes the result.
import { LIMITS } from '../../core/limits.js';
import { Arena, paddedBytes } from '../../kernels/arena.js';
import type { Heap } from '../../kernels/heap.js';
import * as chunks from '../../kernels/layout/chunk.js';
import * as layout from '../../kernels/layout/documents.js';
import { Lane } from '../../kernels/shape.js';
import { Chunk } from '../chunk.js';
import { type DraftColumn, type Span, subColumn, textColumn } from './cells.js';

/** As many nodes as a skeleton's operations can name. */
const MOST_NODES = 2 ** 14;
const ALIGNMENT = 16;
/** No member of an object is shorter. */
const MEMBER_BYTES = 4;

/** A path that the survey found. */
interface Draft {
  readonly address: number;
  readonly parent: number;
  readonly key: Span;
  readonly objects: number;
  readonly leaves: number;
}

function withScratch<Result>(heap: Heap, use: (scratch: Arena) => Result): Result {
  const scratch = new Arena(heap);
  try {
    return use(scratch);
  } finally {
    scratch.release();
  }
}

/** A block that grows at its end. */
class BlockWriter {
  private readonly parts: { readonly offset: number; readonly span: Span }[] = [];
  length = 0;

  constructor(private readonly arena: Arena) {}

  /** Adds a copy, and returns its offset. */
  add({ address, length }: Span, alignment = ALIGNMENT): number {
    const copy = this.arena.allocate(length);
    this.arena.heap.kernels.copyBytes(copy, address, length);
    return this.refer({ address: copy, length }, alignment);
  }

  /** Adds bytes that stay where they are, and may still change, until `finish`. */
  refer(span: Span, alignment = ALIGNMENT): number {
    const offset = Math.ceil(this.length / alignment) * alignment;
    this.parts.push({ offset, span });
    this.length = offset + span.length;
    return offset;
  }

  addColumn(make: (scratch: Arena) => DraftColumn): number {
    const { heap } = this.arena;
    return withScratch(heap, (scratch) => {
      const { header, fields, buffers } = make(scratch);
      const column = new Chunk(heap, scratch.allocateZeroed(layout.COLUMN_BYTES));
      heap.kernels.copyBytes(column.address, header.address, chunks.CHUNK_HEADER_BYTES);
      for (const [field, value] of Object.entries(fields)) column.set(Number(field), value);
      for (const [field, span] of Object.entries(buffers)) column.set(Number(field), span ? this.add(span) : 0);
      return this.add({ address: column.address, length: layout.COLUMN_BYTES });
    });
  }

  finish(owner: Arena): number {
    const block = owner.allocateZeroed(this.length);
    for (const { offset, span } of this.parts) owner.heap.kernels.copyBytes(block + offset, span.address, span.length);
    return block;
  }
}

/** The paths of the documents, the root first, and whether that is all of them. */
function survey(arena: Arena, views: number, count: number): { drafts: Draft[]; isComplete: boolean } {
  const { heap } = arena;
  const mostMembers = heap.kernels.viewsTotalLength(views, count) / MEMBER_BYTES;
  const limit = Math.min(2 ** Math.ceil(Math.log2(mostMembers + 2)), LIMITS.jsonSurveyedPaths);
  const nodes = arena.allocateZeroed(limit * layout.DRAFT_BYTES);
  const found = heap.kernels.documentsSurvey(views, nodes, arena.allocateZeroed(8 * limit), limit, count);
  const drafts = Array.from({ length: found }, (_, index): Draft => {
    const address = nodes + index * layout.DRAFT_BYTES;
    const field = (offset: number): number => heap.views.u32[(address + offset) >>> 2];
    const key = { address: field(layout.NODE_KEY), length: field(layout.NODE_KEY_LENGTH) };
    return {
      address,
      parent: field(layout.NODE_PARENT),
      key,
      objects: field(layout.NODE_OBJECTS),
      leaves: field(layout.NODE_LEAVES),
    };
  });
  return { drafts, isComplete: found < limit };
}

function frequency({ objects, leaves }: Draft): number {
  return objects + leaves;
}

/** The block of some documents, of which `least` must have a path for it to be a sub-column. */
function writeBlock(arena: Arena, views: number, least: number, count: number): BlockWriter {
  const { heap } = arena;
  const store = (address: number, value: number): void => void (heap.views.u32[address >>> 2] = value);
  const { drafts, isComplete } = survey(arena, views, count);
  // No path is commoner than its parent, and the sort is stable, so parents stay before their children.
  const repeated = drafts.slice(1).filter((draft) => frequency(draft) >= Math.min(2, least));
  const nodes = [drafts[0], ...repeated.sort((a, b) => frequency(b) - frequency(a))].slice(0, MOST_NODES);
  const frequent = nodes.filter((node) => node.leaves > 0 && frequency(node) >= least).slice(0, LIMITS.jsonSubColumns);
  const cells = new Map(frequent.map((node) => [node, arena.allocate(node.leaves * layout.CELL_BYTES)]));
  nodes.forEach((node, number) => {
    store(node.address + layout.NODE_COLUMN, number);
    store(node.address + layout.DRAFT_CELLS, cells.get(node) ?? 0);
  });
  const [skeletons, remainders] = [arena.values(Lane.View, count), arena.values(Lane.View, count)];
  const longest = heap.kernels.documentsSplit(views, skeletons, remainders, arena.pool(), count);

  const writer = new BlockWriter(arena);
  const length = layout.DOCUMENTS_HEADER_BYTES + nodes.length * layout.NODE_BYTES;
  const header = arena.allocateZeroed(length);
  writer.refer({ address: header, length });
  store(header + layout.DOCUMENTS_NODES, nodes.length);
  store(header + layout.DOCUMENTS_LONGEST, longest);
  store(header + layout.DOCUMENTS_COMPLETE, Number(isComplete && nodes.length === drafts.length));
  store(
    header + layout.DOCUMENTS_SKELETONS,
    writer.addColumn((scratch) => textColumn(scratch, skeletons, count)),
  );
  store(
    header + layout.DOCUMENTS_REMAINDERS,
    writer.addColumn((scratch) => textColumn(scratch, remainders, count)),
  );
  nodes.forEach((node, number) => {
    const at = header + layout.DOCUMENTS_HEADER_BYTES + number * layout.NODE_BYTES;
    const noted = cells.get(node);
    store(at + layout.NODE_PARENT, heap.views.u32[(drafts[node.parent].address + layout.NODE_COLUMN) >>> 2]);
    store(at + layout.NODE_KEY, writer.refer(node.key, 1));
    store(at + layout.NODE_KEY_LENGTH, node.key.length);
    store(at + layout.NODE_OBJECTS, node.objects);
    store(at + layout.NODE_LEAVES, node.leaves);
    if (noted)
      store(
        at + layout.NODE_COLUMN,
        writer.addColumn((scratch) => subColumn(scratch, noted, node.leaves, count)),
      );
  });
  return writer;
}

/** A new chunk with the first `count` documents of a chunk of text. `threshold` is a percentage of those not NULL. */
export function encodeDocuments(owner: Arena, source: Chunk, count: number, threshold: number): Chunk {
  const { heap } = owner;
  const { kernels } = heap;
  const validity = source.get(chunks.CHUNK_VALIDITY);
  const present = validity === 0 ? count : kernels.bitsCount(validity, count);
  const chunk = Chunk.create(owner, chunks.ENCODING_DOCUMENTS, 1);
  try {
    withScratch(heap, (scratch) => {
      const views = scratch.values(Lane.View, count);
      kernels.chunkDecode(source.address, 0, 0, 16, views, count);
      const writer = writeBlock(scratch, views, Math.ceil((present * threshold) / 100), count);
      chunk.set(chunks.CHUNK_DATA, writer.finish(owner));
      chunk.set(chunks.CHUNK_RUN_COUNT, writer.length);
    });
    if (present === count) return chunk;
    chunk.set(chunks.CHUNK_VALIDITY, owner.allocate(paddedBytes(Lane.Bit, count)));
    kernels.bitsCopy(chunk.get(chunks.CHUNK_VALIDITY), 0, validity, 0, count);
    return chunk;
  } catch (error) {
    chunk.release();
    throw error;
  }
}
