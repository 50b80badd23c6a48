import { LIMITS } from '../../core/limits.js';
import type { Value } from '../../core/value.js';
import { Arena } from '../../kernels/arena.js';
import type { Column } from '../../kernels/column.js';
import type { Heap } from '../../kernels/heap.js';
import { Lane, laneWidth, shapeOf } from '../../kernels/shape.js';
import { readValues, writeValues } from '../../kernels/values.js';
import { gatherInto } from '../../kernels/vector.js';
import { checkLimit, checkSize, corrupt } from '../failures.js';
import { narrowIntegers } from '../stored-values.js';
import {
  copyBits,
  copyFlatValues,
  copyValues,
  isPresent,
  offsetReader,
  type Slice,
  storedInteger,
} from './flat-values.js';
import { type ArrowArray, type ArrowType, elementOf, sqlType, TypeId } from './model.js';

interface LoadedDictionary {
  readonly parts: readonly ArrowArray[];
  readonly arena: Arena;
  column?: Column;
}

function totalLength(parts: readonly ArrowArray[]): number {
  return parts.reduce((total, part) => total + part.length, 0);
}

function childOf({ children }: ArrowArray, at: number): ArrowArray {
  if (at >= children.length) throw corrupt('a list or a struct lacks its values');
  return children[at];
}

function allNull(arena: Arena, type: ArrowType, count: number): Column {
  return writeValues(arena, new Array<Value>(count).fill(null), shapeOf(sqlType(type)));
}

/** Copies rows of Arrow arrays into columns, and keeps what several pieces need. */
export class Importer {
  private readonly dictionaries = new Map<ArrowType, LoadedDictionary>();
  /** The buffers of the current batch that string views point into. */
  private readonly viewed = new Map<Uint8Array, number>();
  private readonly arena: Arena;

  constructor(private readonly heap: Heap) {
    this.arena = new Arena(heap);
  }

  endBatch(): void {
    for (const address of this.viewed.values()) this.arena.free(address);
    this.viewed.clear();
  }

  release(): void {
    for (const { arena } of this.dictionaries.values()) arena.release();
    this.arena.release();
  }

  /** Strings may lie outside `arena`, until the batch ends. */
  column(arena: Arena, type: ArrowType, array: ArrowArray, first: number, count: number): Column {
    if (first + count > array.length) throw corrupt('an array has fewer rows than it should');
    checkLimit('the number of values to be read at once', count, LIMITS.pageValues);
    if (type.typeId === TypeId.Null || array.validity === 'none' || count === 0) return allNull(arena, type, count);
    const validity = array.validity ? copyBits(arena, array.validity, array.firstBit + first, count) : 0;
    const slice = { arena, type, array, first, count, validity };
    if (type.dictionary) return this.lookUp(slice, type.dictionary);
    const target = sqlType(type);
    const shape = shapeOf(target);
    if (target.id === 'LIST') return writeValues(arena, this.lists(slice), shape);
    if (target.id === 'STRUCT') return writeValues(arena, this.structs(slice), shape);
    return { shape, data: copyFlatValues(slice, target, (buffer) => this.addressOf(buffer)), validity };
  }

  private addressOf(buffer: Uint8Array): number {
    const address = this.viewed.get(buffer) ?? this.arena.write(buffer);
    this.viewed.set(buffer, address);
    return address;
  }

  private values(arena: Arena, type: ArrowType, array: ArrowArray, first: number, count: number): Value[] {
    return readValues(this.heap, this.column(arena, type, array, first, count), count);
  }

  private structs(slice: Slice): Value[] {
    const { arena, type, array, first, count } = slice;
    const members = (type.children ?? []).map((field, at) =>
      this.values(arena, field.type, childOf(array, at), first, count),
    );
    return Array.from({ length: count }, (_, row) =>
      isPresent(slice, row) ? members.map((member) => member[row]) : null,
    );
  }

  private lists(slice: Slice): Value[] {
    const { arena, type, array, first, count } = slice;
    const child = childOf(array, 0);
    const size = type.typeId === TypeId.FixedSizeList ? checkSize('the size of a list', type.listSize) : undefined;
    const offsetOf = size === undefined ? offsetReader(slice, child.length) : (row: number) => (first + row) * size;
    const start = offsetOf(0);
    const elements = this.values(arena, elementOf(type), child, start, Math.max(offsetOf(count) - start, 0));
    return Array.from({ length: count }, (_, row) => {
      const [from, to] = [offsetOf(row) - start, offsetOf(row + 1) - start];
      if (to < from) throw corrupt('the offsets of some lists are out of order');
      return isPresent(slice, row) ? elements.slice(from, to) : null;
    });
  }

  /** The dictionary's parts as one column, which is kept until the same field has another dictionary. */
  private dictionary(field: ArrowType, type: ArrowType, parts: readonly ArrowArray[]): Column {
    const known = this.dictionaries.get(field);
    if (known?.parts === parts && known.column) return known.column;
    const { kernels } = this.heap;
    const arena = new Arena(this.heap);
    const loaded: LoadedDictionary = { parts, arena };
    known?.arena.release();
    this.dictionaries.set(field, loaded);
    const shape = shapeOf(sqlType(type));
    const width = laneWidth(shape.lane);
    const count = checkLimit('the size of a dictionary', totalLength(parts), LIMITS.pageValues);
    const [data, validity, pool] = [arena.values(shape.lane, count), arena.values(Lane.Bit, count), arena.pool()];
    let done = 0;
    for (const part of parts) {
      const column = this.column(arena, type, part, 0, part.length);
      if (shape.lane === Lane.View) kernels.keepViews(column.data, pool, part.length);
      if (width === 0) kernels.bitsCopy(data, done, column.data, 0, part.length);
      else kernels.copyBytes(data + done * width, column.data, part.length * width);
      kernels.bitsCopy(validity, done, column.validity, 0, part.length);
      done += part.length;
    }
    return (loaded.column = { shape, data, validity });
  }

  private lookUp(slice: Slice, valueType: ArrowType): Column {
    const { arena, type, array, count } = slice;
    const { kernels } = this.heap;
    const parts = array.dictionary ?? [];
    const entries = this.dictionary(type, valueType, parts);
    const stored = storedInteger({ ...type.indices, typeId: TypeId.Int });
    const source = { data: copyValues(slice, stored.width), validity: slice.validity };
    const rows = narrowIntegers(arena, source, count, stored, {
      min: 0n,
      max: BigInt(totalLength(parts) - 1),
      lane: Lane.I32,
    });
    if (rows === undefined) throw corrupt('an index is past the end of its dictionary');
    if (totalLength(parts) === 0) return allNull(arena, valueType, count);
    if (slice.validity !== 0) kernels.zeroNulls(4, rows, slice.validity, count);
    const { shape } = entries;
    const into = { data: arena.values(shape.lane, count), validity: arena.values(Lane.Bit, count) };
    gatherInto(kernels, shape.lane, entries, rows, count, into);
    if (slice.validity !== 0) kernels.bitsAnd(into.validity, slice.validity, into.validity, count);
    return { shape, ...into };
  }
}
