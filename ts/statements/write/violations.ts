// The words of constraint violations.
import { formatValue } from '../../core/format.js';
import type { Field } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import type { Relation } from '../../kernels/column.js';
import type { Heap } from '../../kernels/heap.js';
import { readValue } from '../../kernels/values.js';
import { quoteString } from '../../sql/text.js';

/** Longer values are cut short. */
const SHOWN_CHARACTERS = 200;

function shown(value: Value, { type }: Field): string {
  if (value === null) return 'NULL';
  const whole = formatValue(value, type);
  const text = whole.length > SHOWN_CHARACTERS ? `${whole.slice(0, SHOWN_CHARACTERS)}…` : whole;
  return type.id === 'TEXT' ? quoteString(text) : text;
}

/** As in `id = 7` or `(a, b) = (1, 'x')`. */
export function describeValues(fields: readonly Field[], values: readonly Value[]): string {
  const names = fields.map((field) => field.name).join(', ');
  const texts = fields.map((field, at) => shown(values[at], field)).join(', ');
  return fields.length === 1 ? `${names} = ${texts}` : `(${names}) = (${texts})`;
}

export function describeRow(heap: Heap, fields: readonly Field[], { columns }: Relation, row = 0): string {
  const values = columns.map((column) => readValue(heap, column, row));
  return describeValues(fields, values);
}
