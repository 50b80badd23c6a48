import { readValue } from '../../kernels/values.js';
import type { Value } from '../../core/value.js';
import type { IndexAccess } from '../../plan/plan.js';
import { RowReader } from '../../storage/row-list.js';
import type { TableData } from '../../storage/table-data.js';
import type { Transaction } from '../../storage/transaction.js';

/** The first key column's value in the n-th of the rows that the transaction sees; undefined if it sees fewer. */
function nthKey(
  data: TableData,
  transaction: Transaction,
  column: number,
  ids: Float64Array,
  n: number,
): Value | undefined {
  let left = n;
  for (const { group, rows } of data.visibleAmong(transaction, ids)) {
    if ((left -= rows.length) > 0) continue;
    return data.store.withWorkspace(1, (space) => {
      const reader = new RowReader(space);
      const keys = reader.column(data.column(column));
      let key: Value = null;
      reader.visitRows(
        { group, rows: Uint32Array.of(rows[rows.length - 1 + left]) },
        () => (key = readValue(keys.frame.heap, keys.load(), 0)),
      );
      return key;
    });
  }
  return undefined;
}

/** The ids of the rows that a scan must read. Undefined when it must read them all after all. */
export function indexedRows(data: TableData, transaction: Transaction, access: IndexAccess): Float64Array | undefined {
  const { index, limit, first } = access;
  const tree = data.indexes.tree(index.id);
  let { ranges } = access;
  if (first) {
    // Twice as many allows for rows that this transaction does not see. All ties with the last are then read too.
    const leading = tree.search(ranges, 2 * first.count + 16, first.descending);
    const value = nthKey(data, transaction, index.columns[0], leading, first.count);
    if (value === undefined) return undefined;
    ranges = [{ ...ranges[0], [first.descending ? 'low' : 'high']: { value, included: true } }];
  }
  const ids = tree.search(ranges, limit);
  return ids.length < limit ? ids : undefined;
}
