import { type Arena, paddedBytes } from './arena.js';
import { type Buffers, type Column, type Extent, extentOf, type Relation, withExtents } from './column.js';
import { amended, Lane, laneWidth, type Shape } from './shape.js';
import { type KernelCall, runSteps, type Steps } from './steps.js';

const LARGEST_BLOCK = 2 ** 16;

/** Some rows of a block of columns. Joining pieces puts them in the order of their `rank`. */
export interface Piece {
  readonly rank: number;
  readonly block: readonly Readonly<Buffers>[];
  readonly first: number;
  count: number;
}

/** What one builder holds, with the extents of each column's blocks. */
export interface Gathered {
  readonly pieces: readonly Piece[];
  readonly extents: readonly (readonly Extent[])[];
}

export function allocateColumn(arena: Arena, shape: Shape, count: number): Buffers {
  const validity = shape.nullable && !shape.dictionary ? arena.values(Lane.Bit, count) : 0;
  return { data: arena.allocate(paddedBytes(shape.lane, count)), validity };
}

export function copyRows(
  arena: Arena,
  lane: Lane,
  to: Buffers,
  at: number,
  from: Buffers,
  first: number,
  count: number,
): void {
  const { kernels } = arena.heap;
  const width = laneWidth(lane);
  if (width === 0) kernels.bitsCopy(to.data, at, from.data, first, count);
  else kernels.copyBytes(to.data + at * width, from.data + first * width, count * width);
  if (to.validity !== 0) kernels.bitsCopy(to.validity, at, from.validity, first, count);
}

/** Gathers batches into blocks that are never moved, for one thread. */
export class RelationBuilder {
  readonly pieces: Piece[] = [];
  count = 0;
  private block: Buffers[] = [];
  private used = 0;
  private capacity = 0;
  private pool = 0;

  constructor(
    private readonly arena: Arena,
    readonly shapes: readonly Shape[],
    /** The number of rows, if it is known: they then go into one block, which need not be copied again. */
    private readonly expected = 0,
  ) {}

  /** Copies loaded columns of the builder's shapes, with their transient strings. */
  append(columns: readonly Readonly<Buffers>[], count: number, rank = 0): void {
    const { arena, shapes } = this;
    if (this.used + count > this.capacity) {
      this.capacity = Math.max(count, this.expected - this.count, Math.min(2 * this.count, LARGEST_BLOCK));
      this.block = shapes.map((shape) => allocateColumn(arena, shape, this.capacity));
      this.used = 0;
    }
    const { block, used } = this;
    for (let index = 0; index < shapes.length; index++) {
      copyRows(arena, shapes[index].lane, block[index], used, columns[index], 0, count);
      if (shapes[index].transient) {
        arena.heap.kernels.keepViews(block[index].data + used * 16, (this.pool ||= arena.pool()), count);
      }
    }
    const last = this.pieces.at(-1);
    if (last?.block === block && last.rank === rank) last.count += count;
    else this.pieces.push({ rank, block, first: used, count });
    this.used += count;
    this.count += count;
  }

  finish(): Relation {
    const { arena } = this;
    return runSteps(arena.heap.kernels, joinPieces(arena, this.shapes, [this.measured()]));
  }

  measured(): Gathered {
    const { arena, shapes, pieces } = this;
    const lasts = pieces.filter((piece, index) => piece.block !== pieces[index + 1]?.block);
    const extents = shapes.map((shape, index) =>
      lasts.map(({ block, first, count }) => extentOf(arena, shape, block[index], 0, first + count)),
    );
    return { pieces, extents };
  }
}

/**
 * Makes one relation of builders' pieces, with tight shapes, and frees their blocks. It yields the copies to make, a
 * column at a time.
 */
export function* joinPieces(arena: Arena, shapes: readonly Shape[], parts: readonly Gathered[]): Steps<Relation> {
  const { kernels } = arena.heap;
  const pieces = parts.flatMap((part) => part.pieces).sort((a, b) => a.rank - b.rank);
  const count = pieces.reduce((sum, piece) => sum + piece.count, 0);
  const blocks = new Set(pieces.map((piece) => piece.block));
  const inPlace = blocks.size === 1 && pieces.every((piece, index) => piece.first >= (pieces[index - 1]?.first ?? 0));
  const columns: Column[] = [];
  for (const [index, loose] of shapes.entries()) {
    const shape = amended(loose, { transient: false });
    const { data, validity } = inPlace ? pieces[0].block[index] : allocateColumn(arena, shape, count);
    const extents = parts.flatMap((part) => part.extents[index]);
    const column = withExtents({ shape, data, validity }, extents);
    columns.push(column);
    if (inPlace) continue;
    const width = laneWidth(shape.lane);
    const copies: KernelCall[] = [];
    let at = 0;
    for (const { block, first, count: size } of pieces) {
      const from = block[index];
      // Neighbouring pieces share bytes of a bitmap, so those are copied here, in order.
      if (width === 0) kernels.bitsCopy(data, at, from.data, first, size);
      else copies.push(['copyBytes', data + at * width, from.data + first * width, size * width]);
      if (column.validity !== 0) kernels.bitsCopy(validity, at, from.validity, first, size);
      at += size;
    }
    yield copies;
    for (const block of blocks) {
      arena.free(block[index].data);
      arena.free(block[index].validity);
    }
  }
  return { count, columns };
}
