// A transaction's changes of rows, as records for the log.
import { flatten } from '../../kernels/vectors.js';
import { RowReader } from '../row-list.js';
import type { Effect } from '../transaction.js';
import { APPEND, type ByteWriter, COUNTER, DELETE } from './log-bytes.js';
import { writeField } from './log-rows.js';
import type { SavedTable } from './save-table.js';

export type RowEffect = Exclude<Effect, { kind: 'definition' }>;

const encoder = new TextEncoder();

export function rowsOf(effect: RowEffect): number {
  return effect.kind === 'append' ? effect.count : effect.rows.length;
}

function writeAppends(
  out: ByteWriter,
  { entry, record }: SavedTable,
  effects: readonly RowEffect[],
  most: number,
): void {
  const { data } = entry;
  const appends = effects.filter((effect) => effect.kind === 'append');
  if (appends.length === 0) return;
  const longest = appends.reduce((rows, { count }) => Math.max(rows, count), 0);
  data.store.withWorkspace(longest, (space) => {
    const reader = new RowReader(space);
    const { cursor } = reader;
    const columns = record.columns.map(({ id }) => flatten(reader.column(data.column(id))));
    const writeRows = (): void => {
      for (const column of columns) column.load();
      const { views } = cursor.heap;
      for (let row = 0; row < cursor.count && out.length <= most; row++) {
        for (const column of columns) writeField(out, views, column, row);
      }
    };
    for (const { group, first, count } of appends) {
      for (const number of [APPEND, entry.id, group.idAt(first), count]) out.varint(number);
      reader.visitRun(group, first, count, writeRows);
    }
  });
}

/** Writes the records of one table's effects. It may stop short once `out` has more than `most` bytes. */
export function writeRecords(out: ByteWriter, table: SavedTable, effects: readonly RowEffect[], most: number): void {
  const { id, activity } = table.entry;
  writeAppends(out, table, effects, most);
  for (const effect of effects) {
    if (effect.kind !== 'delete') continue;
    for (const number of [DELETE, id, effect.rows.length]) out.varint(number);
    for (const row of effect.rows) out.varint(effect.group.idAt(row));
  }
  const counter = String(activity.nextNumber);
  if (counter === table.record.nextNumber) return;
  out.varint(COUNTER);
  out.varint(id);
  out.field(encoder.encode(counter), 0, counter.length);
}
