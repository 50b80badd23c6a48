import type { SqlType } from '../core/types.js';
import type { Value } from '../core/value.js';
import type { Arena } from './arena.js';
import type { Buffers } from './column.js';
import { type Dictionary, Lane, laneWidth, type Shape, shapeOf } from './shape.js';
import { writeValues } from './values.js';

/** A dictionary of distinct texts, with codes from 1. */
export function dictionaryOf(arena: Arena, texts: readonly Value[], type: SqlType): Dictionary {
  const shape = shapeOf(type, { nullable: false, transient: false });
  return { shape, values: writeValues(arena, ['', ...texts], shape).data, count: texts.length + 1 };
}

/** Numbers distinct values from 1, by their bits. Their lane is 8 or 16 bytes wide. */
export class DictionaryBuilder {
  /** Entries so far, counting the one for NULL. */
  count = 1;
  values = 0;
  private capacity = 0;
  private slots = 0;
  private bits = 0;
  private pool = 0;
  private readonly width: number;
  private readonly isView: boolean;

  constructor(
    private readonly arena: Arena,
    private readonly shape: Shape,
    /** Disposes of an outgrown array of entries, which readers may still be using. */
    private readonly retire: (address: number) => void = (address) => arena.free(address),
  ) {
    this.width = laneWidth(shape.lane);
    this.isView = shape.lane === Lane.View;
  }

  /** An index for `find` over the entries of an existing dictionary. */
  static over(arena: Arena, dictionary: Dictionary): DictionaryBuilder {
    const builder = new DictionaryBuilder(arena, dictionary.shape);
    builder.values = dictionary.values;
    builder.count = dictionary.count;
    builder.index(dictionary.count);
    return builder;
  }

  /** Takes `count` entries, in a block of its arena, in place of the one for NULL that it has so far. */
  adopt(values: number, count: number): void {
    this.dropIndex();
    this.arena.free(this.values);
    this.values = values;
    this.count = this.capacity = count;
  }

  /** Writes the values' codes, adding those that are new. Long strings are copied. */
  encode(from: Readonly<Buffers>, codes: number, count: number): void {
    this.reserve(this.count + count);
    if (this.isView) this.pool ||= this.arena.pool();
    try {
      this.count = this.lookUp(from, codes, count, this.count);
    } catch (error) {
      // The slots may name entries that were never counted.
      this.dropIndex();
      throw error;
    }
  }

  /** Writes the values' codes, and 0 for those that are absent. */
  find(from: Readonly<Buffers>, codes: number, count: number): void {
    if (this.slots === 0) this.index(this.count);
    this.lookUp(from, codes, count, 0);
  }

  /** The entries so far. Later additions leave them as they are. */
  snapshot(): Dictionary {
    if (this.values === 0) this.reserve(1);
    return { shape: { ...this.shape, transient: false }, values: this.values, count: this.count };
  }

  /** Frees the index, which is built again if it is needed. */
  dropIndex(): void {
    this.arena.free(this.slots);
    this.slots = this.bits = 0;
  }

  private lookUp({ data, validity }: Readonly<Buffers>, codes: number, count: number, size: number): number {
    const { width, isView, slots, bits, values, pool } = this;
    const { dictionaryEncode } = this.arena.heap.kernels;
    return dictionaryEncode(width, isView, slots, bits, values, size, pool, data, validity, codes, count);
  }

  private reserve(entries: number): void {
    if (entries > this.capacity) {
      const { kernels } = this.arena.heap;
      const capacity = Math.max(Math.ceil(entries * 1.25), 2 * this.capacity);
      const values = this.arena.values(this.shape.lane, capacity);
      if (this.values === 0) kernels.fillBytes(values, 0, this.width);
      else {
        kernels.copyBytes(values, this.values, this.count * this.width);
        this.retire(this.values);
      }
      this.values = values;
      this.capacity = capacity;
    }
    if (2 * entries > 2 ** this.bits) this.index(entries);
  }

  private index(entries: number): void {
    this.dropIndex();
    const bits = Math.max(4, 33 - Math.clz32(entries));
    this.slots = this.arena.allocateZeroed(8 * 2 ** bits);
    this.bits = bits;
    this.arena.heap.kernels.dictionaryIndex(this.width, this.isView, this.slots, bits, this.values, this.count);
  }
}
