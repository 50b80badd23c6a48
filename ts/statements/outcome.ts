import { type Field, TEXT } from '../core/types.js';
import type { Value } from '../core/value.js';
import { type CopiedRows, copyOut } from '../formats/copied-rows.js';
import { Arena } from '../kernels/arena.js';
import type { Heap } from '../kernels/heap.js';
import { shapeOf } from '../kernels/shape.js';
import { writeValues } from '../kernels/values.js';

/** What a statement gave, outside linear memory. */
export interface Outcome {
  readonly fields: readonly Field[];
  readonly pieces: readonly CopiedRows[];
  readonly changes: number;
}

export function changed(changes: number): Outcome {
  return { fields: [], pieces: [], changes };
}

export const NOTHING = changed(0);

/** Rows that a statement made up itself. */
export function valueRows(heap: Heap, fields: readonly Field[], rows: readonly (readonly Value[])[]): Outcome {
  const arena = new Arena(heap);
  try {
    const cells = (index: number): Value[] => rows.map((row) => row[index]);
    const columns = fields.map(({ type }, index) => writeValues(arena, cells(index), shapeOf(type)));
    return { fields, pieces: [copyOut(heap, { count: rows.length, columns })], changes: 0 };
  } finally {
    arena.release();
  }
}

export function textRows(heap: Heap, names: readonly string[], rows: readonly (readonly (string | null)[])[]): Outcome {
  const fields = names.map((name) => ({ name, type: TEXT }));
  return valueRows(heap, fields, rows);
}
