// From INSERT, UPDATE, DELETE and TRUNCATE to their plans.
import { bindUpdateOrDelete, scanRows } from '../../plan/bind/writes.js';
import type * as ast from '../../sql/ast.js';
import type { StatementContext } from '../context.js';
import { findTable } from '../names.js';
import { planEdit } from './edit.js';
import { planInsert } from './insert.js';
import { countRows, type PlannedWrite, planReturning } from './write.js';

type Write = ast.Insert | ast.Update | ast.Delete | ast.Truncate;

export function isWrite(node: ast.StatementBody): node is Write {
  return node.kind === 'insert' || node.kind === 'update' || node.kind === 'delete' || node.kind === 'truncate';
}

export async function planWrite(context: StatementContext, node: Write): Promise<PlannedWrite> {
  if (node.kind === 'insert') return planInsert(context, node);
  const table = findTable(context, node.table);
  context.catalog.checkWritable(table.schema);
  const report = node.kind === 'truncate' ? countRows : await planReturning(context, node, table);
  const rows = node.kind === 'truncate' ? scanRows(context, table) : await bindUpdateOrDelete(node, table, context);
  const query = await planEdit(context, rows, report !== countRows);
  return {
    title: `${node.kind === 'update' ? 'Update' : 'Delete from'} ${table.name}`,
    query,
    run: async (writer) => report(writer, [await writer.edit(query)]),
  };
}
