// Recovery. Ids are handed out when rows are appended, so the log has them in no order: each table's records are
// gathered first, and its rows are put back by id.
import { Arena } from '../../kernels/arena.js';
import type { TransactionManager } from '../transaction.js';
import { damaged } from './blocks.js';
import { APPEND, ByteReader, COUNTER, DELETE } from './log-bytes.js';
import { readFields } from './log-rows.js';
import type { SavedTable } from './save-table.js';

const BATCH_ROWS = 2048;
/** A gap in the ids is filled with rows that are gone. After a wider one, a new row group starts. */
const WIDEST_FILLED_GAP = 1024;

const decoder = new TextDecoder();

/** Rows with consecutive ids, whose fields start at `at`. */
interface Run {
  readonly firstId: number;
  readonly count: number;
  readonly payload: Uint8Array;
  readonly at: number;
}

class TableReplay {
  private readonly runs: Run[] = [];
  /** Rows that the checkpoint has, but not as committed. */
  private readonly revived: number[] = [];
  private readonly deleted: number[] = [];
  private readonly fillers: number[] = [];

  constructor(private readonly table: SavedTable) {}

  /** Takes the rest of a record. False if there is no such kind. */
  read(kind: number, reader: ByteReader): boolean {
    const { record, entry } = this.table;
    if (kind === APPEND) {
      const firstId = reader.varint();
      const count = reader.varint();
      const stored = Math.min(count, Math.max(0, record.nextId - firstId));
      for (let row = 0; row < stored; row++) this.revived.push(firstId + row);
      this.skip(reader, stored);
      if (stored < count)
        this.runs.push({ firstId: firstId + stored, count: count - stored, payload: reader.bytes, at: reader.at });
      this.skip(reader, count - stored);
    } else if (kind === DELETE) {
      for (let left = reader.varint(); left > 0; left--) this.deleted.push(reader.varint());
    } else if (kind === COUNTER) {
      const length = reader.field();
      entry.activity.nextNumber = BigInt(decoder.decode(reader.bytes.subarray(reader.at - length, reader.at)));
    } else return false;
    return true;
  }

  apply(transactions: TransactionManager): void {
    const { data } = this.table.entry;
    this.appendRuns(transactions);
    this.setPresence(this.revived, true);
    this.setPresence(this.fillers, false);
    this.setPresence(this.deleted, false);
    data.store.revision++;
  }

  private skip(reader: ByteReader, rows: number): void {
    for (let fields = rows * this.table.record.columns.length; fields > 0; fields--) reader.field();
  }

  private appendRuns(transactions: TransactionManager): void {
    const { data } = this.table.entry;
    const rows: ByteReader[] = [];
    const flush = (): void => this.append(transactions, rows.splice(0));
    const add = (row: ByteReader): void => void (rows.push(row) === BATCH_ROWS && flush());
    for (const { firstId, count, payload, at } of this.runs.sort((a, b) => a.firstId - b.firstId)) {
      if (firstId - (data.nextId + rows.length) > WIDEST_FILLED_GAP) {
        flush();
        data.list.groups.at(-1)?.seal();
        data.nextId = firstId;
      }
      // Copies of a real row leave the statistics as they would be.
      for (let id = data.nextId + rows.length; id < firstId; id++) {
        this.fillers.push(id);
        add(new ByteReader(payload, at));
      }
      const reader = new ByteReader(payload, at);
      for (let row = 0; row < count; row++) {
        add(new ByteReader(payload, reader.at));
        this.skip(reader, 1);
      }
    }
    flush();
  }

  private append(transactions: TransactionManager, rows: readonly ByteReader[]): void {
    if (rows.length === 0) return;
    const { record, entry } = this.table;
    const { data } = entry;
    const transaction = transactions.begin();
    const arena = new Arena(data.store.heap);
    try {
      const columns = record.columns.map(({ type }) => readFields(arena, rows, type));
      data.store.withWorkspace(rows.length, (space) =>
        data.appender(transaction, space)({ count: rows.length, columns }),
      );
    } finally {
      arena.release();
    }
    transaction.commit();
  }

  private setPresence(ids: readonly number[], isPresent: boolean): void {
    const { data } = this.table.entry;
    for (const { group, rows } of data.list.locate(ids)) {
      group.versions.reserve(group.count);
      for (const row of rows) group.versions.restore(row, isPresent);
    }
    data.rowCount += isPresent ? ids.length : -ids.length;
  }
}

/** Applies the log's payloads to the tables of its checkpoint. */
export function replay(
  name: string,
  payloads: readonly Uint8Array[],
  tables: Iterable<SavedTable>,
  transactions: TransactionManager,
): void {
  const byId = new Map([...tables].map((table) => [table.entry.id, table]));
  const replays = new Map<number, TableReplay>();
  for (const payload of payloads) {
    for (const reader = new ByteReader(payload); reader.at < payload.length;) {
      const kind = reader.varint();
      const id = reader.varint();
      const table = byId.get(id);
      if (table && !replays.has(id)) replays.set(id, new TableReplay(table));
      if (!replays.get(id)?.read(kind, reader))
        throw damaged(name, `its log has a record of kind ${kind} for table ${id}`);
    }
  }
  for (const table of replays.values()) table.apply(transactions);
}
