import { INT64_RANGE } from '../../core/types.js';
import type { Arena } from '../../kernels/arena.js';
import type { Column } from '../../kernels/column.js';
import * as layout from '../../kernels/layout/sort.js';
import { Lane, laneWidth } from '../../kernels/shape.js';

export interface Direction {
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export const ASCENDING: Direction = { descending: false, nullsFirst: false };

export interface KeyColumn extends Direction {
  readonly column: Column;
}

/** A part of a sort key, as ts/kernels/layout/sort.ts describes. */
export interface Field {
  readonly kind: number;
  readonly bits: number;
  readonly data: number;
  readonly descending: boolean;
  readonly width?: number;
  readonly validity?: number;
  readonly ranks?: number;
  readonly base?: bigint;
}

/** Bits that hold every number from 0 to `max`. */
export function bitsFor(max: bigint | number): number {
  return max <= 0 ? 0 : max.toString(2).length;
}

function valueFields({ shape, data }: Column): Omit<Field, 'descending'>[] {
  const { lane, min, max } = shape;
  const width = laneWidth(lane);
  if (lane === Lane.Bit) return [{ kind: layout.SORT_BIT, bits: 1, data }];
  if (lane === Lane.F64) return [{ kind: layout.SORT_F64, bits: 64, data, width, base: INT64_RANGE.min }];
  if (lane === Lane.View) {
    return [
      { kind: layout.SORT_TEXT, bits: 64, data },
      { kind: layout.SORT_I32, bits: 31, data, width },
    ];
  }
  const bits = bitsFor(max - min);
  if (bits <= 64)
    return [{ kind: lane === Lane.I32 ? layout.SORT_I32 : layout.SORT_I64, bits, data, width, base: min }];
  return [
    { kind: layout.SORT_I64, bits: bitsFor((max >> 64n) - (min >> 64n)), data: data + 8, width, base: min >> 64n },
    { kind: layout.SORT_I64, bits: 64, data, width },
  ];
}

/** The fields of a flat key that holds bits, integers, floats or bytes. */
export function flatFields({ column, descending, nullsFirst }: KeyColumn): Field[] {
  const validity = column.shape.nullable ? column.validity : 0;
  const fields = valueFields(column)
    .filter((field) => field.bits > 0)
    .map((field) => ({ ...field, descending, validity }));
  return validity === 0
    ? fields
    : [{ kind: layout.SORT_BIT, bits: 1, data: validity, descending: !nullsFirst }, ...fields];
}

/** Lays fields out for the kernels, and returns their address. */
export function writeFields(arena: Arena, fields: readonly Field[]): number {
  const address = arena.allocate((fields.length + 1) * layout.SORT_FIELD_BYTES);
  const { u8, u32, i64 } = arena.heap.views;
  let at = address;
  for (const field of fields) {
    u8[at + layout.SORT_FIELD_KIND] = field.kind;
    u8[at + layout.SORT_FIELD_BITS] = field.bits;
    u8[at + layout.SORT_FIELD_STRIDE] = Math.log2(field.width ?? 1);
    u8[at + layout.SORT_FIELD_DESCENDING] = Number(field.descending);
    u32[(at + layout.SORT_FIELD_DATA) >>> 2] = field.data;
    u32[(at + layout.SORT_FIELD_VALIDITY) >>> 2] = field.validity ?? 0;
    u32[(at + layout.SORT_FIELD_RANKS) >>> 2] = field.ranks ?? 0;
    i64[(at + layout.SORT_FIELD_BASE) >>> 3] = field.base ?? 0n;
    at += layout.SORT_FIELD_BYTES;
  }
  u8[at + layout.SORT_FIELD_KIND] = layout.SORT_END;
  return address;
}
