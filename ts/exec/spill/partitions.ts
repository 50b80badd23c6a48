import type { Expr } from '../../expression/expr.js';
import { Arena } from '../../kernels/arena.js';
import { RelationBuilder } from '../../kernels/relation-builder.js';
import { Selection } from '../../kernels/selection.js';
import { Lane } from '../../kernels/shape.js';
import type { Frame, Vector } from '../../kernels/vector.js';
import { flatten } from '../../kernels/vectors.js';
import type { Execution } from '../execution.js';
import type { Stream } from '../stream.js';
import type { Block, SpillFile } from './spill-file.js';

export const PARTITION_BITS = 4;
export const PARTITIONS = 2 ** PARTITION_BITS;

/** The rows that wait to be written take about this share of `memoryLimit`, by the estimate of a value's bytes. */
const BUFFERED_SHARE = 1 / 16;
const VALUE_BYTES = 24;
const MOST_BLOCK_ROWS = 16_384;

/** Gathers one partition's rows into blocks. */
class PartitionWriter {
  readonly blocks: Block[] = [];
  private open: { arena: Arena; builder: RelationBuilder } | undefined;

  constructor(
    private readonly file: SpillFile,
    private readonly blockRows: number,
  ) {}

  append(frame: Frame, vectors: readonly Vector[]): void {
    if (!this.open) {
      const arena = new Arena(frame.heap);
      const shapes = vectors.map((vector) => vector.shape);
      this.open = { arena, builder: new RelationBuilder(arena, shapes) };
    }
    this.open.builder.append(vectors, frame.count);
    if (this.open.builder.count >= this.blockRows) this.flush();
  }

  flush(): void {
    if (this.open) this.blocks.push(this.file.write(this.open.builder.finish()));
    this.release();
  }

  release(): void {
    this.open?.arena.release();
    this.open = undefined;
  }
}

/** From the vectors of `route`'s expressions to a function that gives each row's partition, as a u32. */
export type Router = (frame: Frame, vectors: readonly Vector[]) => () => number;

/** Writes `payload` for all the stream's rows, and gives each partition's blocks. A partition keeps the rows' order. */
export async function writePartitions(
  execution: Execution,
  file: SpillFile,
  stream: Stream,
  payload: readonly Expr[],
  route: { readonly exprs: readonly Expr[]; readonly router: Router },
): Promise<Block[][]> {
  const bufferedRows = (execution.heap.limit * BUFFERED_SHARE) / (VALUE_BYTES * Math.max(1, payload.length));
  const blockRows = Math.min(bufferedRows / PARTITIONS, MOST_BLOCK_ROWS);
  const writers = Array.from({ length: PARTITIONS }, () => new PartitionWriter(file, blockRows));
  const compile = (frame: Frame, vectors: readonly Vector[]): (() => void) => {
    const { kernels, heap, space } = frame;
    const partitionsOf = route.router(frame, vectors.slice(payload.length));
    const selection = new Selection(frame);
    const selected = vectors.slice(0, payload.length).map((vector) => flatten(selection.select(vector)));
    const starts = space.scratch.allocate(4 * (PARTITIONS + 2));
    const rows = frame.buffer(Lane.I32);
    return () => {
      kernels.fillBytes(starts, 0, 4 * (PARTITIONS + 2));
      kernels.joinListMembers(partitionsOf(), PARTITIONS, starts, rows, frame.count);
      writers.forEach((writer, partition) => {
        const [start, end] = heap.views.u32.subarray((starts >>> 2) + partition, (starts >>> 2) + partition + 2);
        if (start === end) return;
        selection.moveToRows(rows + 4 * start, end - start);
        for (const vector of selected) vector.load();
        writer.append(selection, selected);
      });
    };
  };
  try {
    let write: (() => void) | undefined;
    for await (const { columns } of execution.iterate(stream, [...payload, ...route.exprs])) {
      (write ??= compile(columns[0].frame, columns))();
    }
    for (const writer of writers) writer.flush();
    return writers.map((writer) => writer.blocks);
  } finally {
    for (const writer of writers) writer.release();
  }
}
