import type { Arena } from '../../kernels/arena.js';
import type { Scan } from '../../plan/plan.js';
import type { StoredColumn } from '../../storage/chunk-reader.js';
import { shareSubColumn } from '../../storage/documents/sub-columns.js';
import type { TableSnapshot } from '../../storage/table-data.js';
import type { Profile } from '../profile.js';

/** The snapshot's columns, with the sub-columns that the plan asks for in the place of their documents. */
export function withSubColumns(
  arena: Arena,
  scan: Scan,
  { columns, groups }: TableSnapshot,
  profile?: Profile,
): readonly StoredColumn[] {
  const { data, semistructured } = scan.table;
  if (!semistructured) return columns;
  return columns.map((column, at) => {
    if (column.shape.type.id !== 'JSON') return column;
    const { index, sub } = scan.columns[at];
    const tally = profile?.documentsOf(scan) ?? { rebuilt: 0 };
    return sub
      ? shareSubColumn(arena, { data, id: index, groups, column }, sub, tally)
      : { ...column, documents: { keys: [], tally } };
  });
}
