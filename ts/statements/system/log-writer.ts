// What the flusher does with a batch: ordinary statements, on a connection of its own.
import { SYSTEM_SCHEMA } from '../../catalog/catalog.js';
import { type ArrowArray, type ArrowField, TypeId } from '../../formats/arrow/model.js';
import { arrowTable } from '../../formats/arrow/table.js';
import type { LogEntry } from '../../logging/entry.js';
import type { QueryPlan } from '../../plan/plan.js';
import { parseScript } from '../../sql/parser.js';
import { findTable } from '../names.js';
import { asStatement, runStatement } from '../run.js';
import type { Session } from '../session.js';
import { insertByName } from '../write/insert.js';
import { LOG_TABLE } from './log-table.js';

const DEFAULT_RETAINED_ROWS = 10_000;
const DAY_MILLISECONDS = 86_400_000;
const NANOSECOND_UNIT = 3;

const SCHEMA: readonly ArrowField[] = [
  { name: 'timestamp', type: { typeId: TypeId.Timestamp, unit: NANOSECOND_UNIT } },
  ...['level', 'target', 'message', 'json_fields'].map((name) => ({ name, type: { typeId: TypeId.Utf8 } })),
];

const encoder = new TextEncoder();
const PLAIN = { firstBit: 0, offsets: new Uint8Array(0), viewed: [], children: [] };

function textArray(texts: readonly (string | null)[]): ArrowArray {
  const values = new Uint8Array(3 * texts.reduce((sum, text) => sum + (text?.length ?? 0), 0));
  const offsets = new Int32Array(texts.length + 1);
  const validity = new Uint8Array(Math.ceil(texts.length / 8));
  texts.forEach((text, row) => {
    offsets[row + 1] = offsets[row] + encoder.encodeInto(text ?? '', values.subarray(offsets[row])).written;
    if (text !== null) validity[row >>> 3] |= 1 << (row & 7);
  });
  return { ...PLAIN, length: texts.length, validity, offsets: new Uint8Array(offsets.buffer), values };
}

/** Arrow's buffers are filled here, since importing its library would hold the thread for 100 ms. */
function arrowColumns(batch: readonly LogEntry[]): ArrowArray[] {
  const times = BigInt64Array.from(batch, ({ time }) => BigInt(Math.floor(time)) * 1_000_000n);
  const texts = (['level', 'target', 'message', 'fields'] as const).map((key) => batch.map((entry) => entry[key]));
  return [{ ...PLAIN, length: batch.length, values: new Uint8Array(times.buffer) }, ...texts.map(textArray)];
}

/** Gives the id of the last entry, and how many the table has. */
function append(session: Session, batch: readonly LogEntry[]): Promise<{ lastId: bigint; rows: number }> {
  const { length } = batch;
  const arrays = arrowColumns(batch);
  const table = arrowTable('log entries', 'the log entries', SCHEMA, length, (_, positions) => [
    { length, columns: positions.map((position) => arrays[position]) },
  ]);
  return asStatement(session, new Map(), {}, async (context) => {
    const columns = table.fields.map((field, index) => ({ ...field, id: context.ids.next(), index }));
    const rows: QueryPlan = { plan: { kind: 'external', table, columns }, columns };
    const logs = findTable(context, { schema: SYSTEM_SCHEMA, name: LOG_TABLE });
    await insertByName(context, logs, rows);
    return { lastId: logs.activity.nextNumber - 1n, rows: logs.data.rowCount };
  });
}

/** Appends the entries, and deletes those that are past the retention, in one transaction. */
export async function writeLogBatch(session: Session, batch: readonly LogEntry[]): Promise<void> {
  const { logs, host } = session.engine;
  const { retainRows = DEFAULT_RETAINED_ROWS, retainDays = Infinity } = logs.options;
  const remove = (condition: string, bound: unknown): Promise<unknown> =>
    runStatement(session, parseScript(`DELETE FROM ${SYSTEM_SCHEMA}.${LOG_TABLE} WHERE ${condition}`)[0], [bound], {});
  session.begin();
  try {
    const { lastId, rows } = await append(session, batch);
    const oldest = host.now() - retainDays * DAY_MILLISECONDS;
    if (rows > retainRows) await remove('id <= ?', lastId - BigInt(retainRows));
    if (oldest > 0) await remove('timestamp < ?', new Date(oldest));
  } catch (error) {
    await session.end('rollback');
    throw error;
  }
  await session.end('commit');
}
