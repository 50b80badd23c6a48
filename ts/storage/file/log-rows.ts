// Rows in the log: a field for each column, in turn. An integer has as few bytes as its two's complement needs.
import type { SqlType } from '../../core/types.js';
import type { Arena } from '../../kernels/arena.js';
import type { Column } from '../../kernels/column.js';
import type { Views } from '../../kernels/heap.js';
import { VIEW_ADDRESS, VIEW_INLINE } from '../../kernels/layout/memory.js';
import { isIntegerLane, Lane, laneWidth, shapeOf } from '../../kernels/shape.js';
import type { ByteReader, ByteWriter } from './log-bytes.js';

/** Writes one value of a flat column whose lane is not Bit. */
export function writeField(out: ByteWriter, { u8, u32 }: Views, { shape, data, validity }: Column, row: number): void {
  if (validity !== 0 && (u8[validity + (row >>> 3)] & (1 << (row & 7))) === 0) return out.varint(0);
  let length = laneWidth(shape.lane);
  let start = data + row * length;
  if (shape.lane === Lane.View) {
    length = u32[start >>> 2];
    start = length <= VIEW_INLINE ? start + 4 : u32[(start + VIEW_ADDRESS) >>> 2];
  } else if (isIntegerLane(shape.lane)) {
    while (length > 1 && u8[start + length - 1] === (u8[start + length - 2] < 128 ? 0 : 255)) length--;
  }
  out.field(u8, start, length);
}

/** A column of the next field of each of the rows. */
export function readFields(arena: Arena, rows: readonly ByteReader[], type: SqlType): Column {
  const { heap } = arena;
  const shape = shapeOf(type, { lane: type.id === 'BOOLEAN' ? Lane.I32 : undefined });
  const width = laneWidth(shape.lane);
  const data = arena.values(shape.lane, rows.length);
  const validity = arena.values(Lane.Bit, rows.length);
  const pool = arena.pool();
  heap.kernels.fillBytes(data, 0, width * rows.length);
  heap.kernels.bitsFill(validity, false, rows.length);
  rows.forEach((reader, row) => {
    const length = reader.field();
    if (length < 0) return;
    const slot = data + row * width;
    const isView = shape.lane === Lane.View;
    const target = !isView ? slot : length <= VIEW_INLINE ? slot + 4 : heap.kernels.poolTake(pool, length) >>> 0;
    const { u8, u32 } = heap.views;
    const { bytes, at: end } = reader;
    for (let at = 0; at < length; at++) u8[target + at] = bytes[end - length + at];
    u8[validity + (row >>> 3)] |= 1 << (row & 7);
    if (!isView) return void (bytes[end - 1] >= 128 && u8.fill(255, slot + length, slot + width));
    u32[slot >>> 2] = length;
    if (length <= VIEW_INLINE) return;
    u8.copyWithin(slot + 4, target, target + 4);
    u32[(slot + VIEW_ADDRESS) >>> 2] = target;
  });
  return { shape, data, validity };
}
