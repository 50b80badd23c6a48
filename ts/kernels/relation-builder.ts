import { type Arena, paddedBytes } from './arena.js';
import { type Buffers, type Column, type Relation, tightened } from './column.js';
import { Lane, laneWidth, type Shape } from './shape.js';

const LARGEST_BLOCK = 2 ** 16;

/** Some rows of a block of columns. Joining pieces puts them in the order of their `rank`. */
export interface Piece {
  readonly rank: number;
  readonly block: readonly Readonly<Buffers>[];
  readonly first: number;
  count: number;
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
    return joinPieces(this.arena, this.shapes, this.pieces);
  }
}

/** Makes one relation of builders' pieces, with tight shapes, and frees their blocks. */
export function joinPieces(arena: Arena, shapes: readonly Shape[], unordered: readonly Piece[]): Relation {
  const pieces = unordered.toSorted((a, b) => a.rank - b.rank);
  const count = pieces.reduce((sum, piece) => sum + piece.count, 0);
  const blocks = new Set(pieces.map((piece) => piece.block));
  const inPlace = blocks.size === 1 && pieces.every((piece, index) => piece.first >= (pieces[index - 1]?.first ?? 0));
  const columns = shapes.map((loose, index): Column => {
    const shape = { ...loose, transient: false };
    if (inPlace) return tightened(arena, { shape, ...pieces[0].block[index] }, count);
    const whole = allocateColumn(arena, shape, count);
    let at = 0;
    for (const piece of pieces) {
      copyRows(arena, shape.lane, whole, at, piece.block[index], piece.first, piece.count);
      at += piece.count;
    }
    for (const block of blocks) {
      arena.free(block[index].data);
      arena.free(block[index].validity);
    }
    return tightened(arena, { shape, ...whole }, count);
  });
  return { count, columns };
}
