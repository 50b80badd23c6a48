import type { Arena } from '../kernels/arena.js';
import type { Buffers } from '../kernels/column.js';
import { Lane, laneWidth } from '../kernels/shape.js';

const BITS = 10;
const REGISTERS = 2 ** BITS;

/** Estimates how many distinct values a column has, to about 3%, by HyperLogLog. */
export class DistinctSketch {
  /** 0 until a value is added. */
  registers = 0;
  private known: number | undefined = 0;

  constructor(private readonly arena: Arena) {}

  /** The values are 4, 8 or 16 bytes wide. */
  add(lane: Lane, { data, validity }: Readonly<Buffers>, count: number): void {
    this.registers ||= this.arena.allocateZeroed(REGISTERS);
    this.arena.heap.kernels.sketchValues(
      this.registers,
      BITS,
      laneWidth(lane),
      lane === Lane.View,
      data,
      validity,
      count,
    );
    this.known = undefined;
  }

  /** Adds all that the sketch with these registers has seen. */
  unite(registers: number): void {
    this.registers ||= this.arena.allocateZeroed(REGISTERS);
    this.arena.heap.kernels.sketchUnite(this.registers, BITS, registers);
    this.known = undefined;
  }

  get estimate(): number {
    if (this.known !== undefined) return this.known;
    const ranks = this.arena.heap.read(this.registers, REGISTERS);
    const empty = ranks.filter((rank) => rank === 0).length;
    const raw = (0.7213 * REGISTERS ** 2) / ranks.reduce((sum, rank) => sum + 2 ** -rank, 0);
    return (this.known = raw <= 2.5 * REGISTERS && empty > 0 ? REGISTERS * Math.log(REGISTERS / empty) : raw);
  }
}
