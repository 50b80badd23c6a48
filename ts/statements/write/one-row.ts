// `INSERT INTO t VALUES (?, ?, …)` whose values need no conversion that could round or fail. There is nothing to
// compute then, and planning the statement would take longer than storing the row.
import type { ColumnDefinition, TableEntry } from '../../catalog/entries.js';
import type { Value } from '../../core/value.js';
import type { Constant } from '../../expression/expr.js';
import { convertExactly } from '../../functions/coercion.js';
import { shapeOfValues, writeValues } from '../../kernels/values.js';
import { findColumns } from '../../plan/bind/targets.js';
import type * as ast from '../../sql/ast.js';
import type { StatementContext } from '../context.js';
import { changed, type Outcome } from '../outcome.js';
import { checkUnique } from './unique.js';

/** The statement's only row, if it has no other clause. */
function soleRow({ source, ctes, onConflict, returning, byName }: ast.Insert): readonly ast.Expression[] | undefined {
  if (!source || source.body.kind !== 'values' || onConflict || byName || ctes.length + returning.length > 0)
    return undefined;
  const { orderBy, orderByAll, limit, offset } = source;
  if (orderByAll || limit || offset || orderBy.length + source.ctes.length > 0) return undefined;
  return source.body.rows.length === 1 ? source.body.rows[0] : undefined;
}

function hasOnlyKeys({ checks, foreignKeys, semistructured, columns }: TableEntry): boolean {
  return (
    checks.length + foreignKeys.length === 0 &&
    !semistructured &&
    columns.every((column) => !column.generated && !column.autoIncrement)
  );
}

function storedValue({ value, type: given }: Constant, { type, notNull }: ColumnDefinition): Value | undefined {
  if (value === null) return notNull ? undefined : null;
  if (typeof value === 'bigint') {
    return ['INTEGER', 'DECIMAL', 'FLOAT', 'TIMESTAMP'].includes(type.id)
      ? convertExactly(value, given, type)
      : undefined;
  }
  const isPlain = type.id === 'FLOAT' || type.id === 'BOOLEAN' || (type.id === 'TEXT' && type.maxLength === undefined);
  return isPlain && given.id === type.id ? value : undefined;
}

/** Undefined if the statement is not of this kind, and then nothing has been done. */
export function insertOneRow(context: StatementContext, node: ast.Insert): Promise<Outcome> | undefined {
  const { catalog, transaction } = context;
  const cells = context.values.size > 0 ? soleRow(node) : undefined;
  const table = cells && catalog.find(node.table.schema, node.table.name);
  if (!cells || table?.kind !== 'table' || cells.length !== table.columns.length || !hasOnlyKeys(table))
    return undefined;
  const targets = node.columns.length > 0 ? findColumns(table, node.columns) : table.columns;
  if (targets.length !== cells.length) return undefined;
  const row: Value[] = [];
  for (const [at, cell] of cells.entries()) {
    const given = cell.kind === 'parameter' ? context.values.get(cell.key) : undefined;
    const value = given && storedValue(given, targets[at]);
    if (value === undefined) return undefined;
    row.push(value);
  }
  catalog.checkWritable(table.schema);
  catalog.beginWrite(table);
  table.data.store.withWorkspace(1, (space) => {
    const columns = targets.map(({ type }, at) =>
      writeValues(space.scratch, [row[at]], shapeOfValues([row[at]], type)),
    );
    const ids = targets.map((column) => column.id);
    table.data.appender(transaction, space, ids)({ count: 1, columns });
  });
  return checkUnique(context, table).then(() => changed(1));
}
