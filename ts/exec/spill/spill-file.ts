import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { type CopiedColumn, copyOut } from '../../formats/copied-rows.js';
import type { ExternalTable } from '../../formats/external-table.js';
import type { TemporaryFile } from '../../host/disk.js';
import { Arena } from '../../kernels/arena.js';
import type { Column, Relation } from '../../kernels/column.js';
import type { Heap } from '../../kernels/heap.js';
import { Lane, shapeOf } from '../../kernels/shape.js';
import type { ExternalScan, PlanColumn } from '../../plan/plan.js';

interface Extent {
  readonly offset: number;
  readonly length: number;
}

interface SpilledColumn {
  readonly lane: Lane;
  readonly bytes: Extent;
  readonly validity: Extent | undefined;
  readonly offsets: Extent | undefined;
}

/** Where some rows lie in the file. */
export interface Block {
  readonly count: number;
  readonly columns: readonly SpilledColumn[];
}

/** A temporary file of flat columns. Only this object knows where they are, and the file goes when it is closed. */
export class SpillFile {
  private size = 0;

  constructor(
    private readonly heap: Heap,
    private readonly file: TemporaryFile,
  ) {}

  write(rows: Relation): Block {
    const put = (array: Uint8Array | Int32Array): Extent => {
      const extent = { offset: this.size, length: array.byteLength };
      const most = Math.max(LIMITS.spillBytes, LIMITS.spillFactor * this.heap.limit);
      if ((this.size += extent.length) > most) {
        const message = `Out of memory: the query needs more than memoryLimit, ${this.heap.limit}, and ${most} bytes of temporary files`;
        throw new BodkinError('OUT_OF_MEMORY', message, { cause: new RangeError('A temporary file is too large') });
      }
      this.file.write(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), extent.offset);
      return extent;
    };
    const spill = ({ lane, bytes, validity, offsets }: CopiedColumn): SpilledColumn => ({
      lane,
      bytes: put(bytes),
      validity: validity && put(validity),
      offsets: offsets && put(offsets),
    });
    return { count: rows.count, columns: copyOut(this.heap, rows).columns.map(spill) };
  }

  /** A plan that reads the blocks back, in order. They have the given columns. */
  scan(blocks: readonly Block[], columns: readonly PlanColumn[]): ExternalScan {
    const read = (arena: Arena, block: Block, index: number): Column => this.read(arena, block, index, columns[index]);
    const table: ExternalTable = {
      name: 'a temporary file',
      fields: columns,
      estimatedRows: blocks.reduce((sum, block) => sum + block.count, 0),
      async *read(heap, indexes) {
        for (const block of blocks) {
          const arena = new Arena(heap);
          try {
            yield { count: block.count, columns: indexes.map((index) => read(arena, block, index)), progress: 0 };
          } finally {
            arena.release();
          }
        }
      },
    };
    return {
      kind: 'external',
      table,
      columns: columns.map(({ id, name, type }, index) => ({ id, name, type, index })),
    };
  }

  close(): void {
    this.file.close();
  }

  private read(arena: Arena, { count, columns }: Block, index: number, { type }: PlanColumn): Column {
    const { heap } = arena;
    const get = ({ offset, length }: Extent, address: number): number => {
      if (this.file.read(heap.views.u8.subarray(address, address + length), offset) === length) return address;
      throw new BodkinError('IO', 'A temporary file was cut short');
    };
    const { lane, bytes, validity: bits, offsets } = columns[index];
    const shape = shapeOf(type);
    const validity = bits ? get(bits, arena.values(Lane.Bit, count)) : 0;
    const data = arena.values(shape.lane, count);
    if (offsets) {
      const starts = get(offsets, arena.allocate(offsets.length));
      heap.kernels.viewsFromOffsets(get(bytes, arena.allocate(bytes.length)), starts, data, count);
    } else if (lane === shape.lane) get(bytes, data);
    else heap.kernels.changeLane(lane, shape.lane, get(bytes, arena.values(lane, count)), data, count);
    return { shape, data, validity };
  }
}
