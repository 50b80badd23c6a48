import type { SqlType } from '../core/types.js';
import type { Value } from '../core/value.js';
import type { Column } from '../kernels/column.js';
import type { Heap } from '../kernels/heap.js';
import { readValue } from '../kernels/values.js';

/**
 * Calls a function for the rows of a batch that are `wanted`. It gives the way to each row's result, to be asked for in
 * order; arguments are read and results made a few at a time, so that large ones never pile up.
 */
export function callRows<Result>(
  heap: Heap,
  args: readonly Column[],
  count: number,
  start: (rows: Iterator<Value[], undefined>, types: readonly SqlType[]) => () => Result,
  wanted: (row: number) => boolean,
): (row: number) => Result | null {
  function* rows(): Generator<Value[], undefined> {
    for (let row = 0; row < count; row++) if (wanted(row)) yield args.map((arg) => readValue(heap, arg, row));
  }
  const next = start(
    rows(),
    args.map(({ shape }) => shape.type),
  );
  return (row) => (wanted(row) ? next() : null);
}

/** Whether none of the flat columns is NULL in a row. */
export function allPresent(heap: Heap, columns: readonly Column[], row: number): boolean {
  const { u8 } = heap.views;
  for (const { shape, validity } of columns) {
    if (shape.nullable && validity !== 0 && (u8[validity + (row >>> 3)] & (1 << (row & 7))) === 0) return false;
  }
  return true;
}
