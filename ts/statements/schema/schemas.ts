// CREATE SCHEMA and USE.
import { errorAt } from '../../plan/bind/errors.js';
import type * as ast from '../../sql/ast.js';
import type { StatementContext } from '../context.js';
import { findSchema } from '../names.js';
import { NOTHING, type Outcome } from '../outcome.js';

export function runCreateSchema({ catalog, engine, transaction }: StatementContext, node: ast.CreateSchema): Outcome {
  engine.checkWritable();
  const existing = catalog.findSchema(node.name);
  if (existing === undefined) engine.catalog.createSchema(transaction, { name: node.name });
  else if (!node.ifNotExists) throw errorAt(node, 'CONSTRAINT', `A schema named "${existing}" already exists`);
  return NOTHING;
}

export function runUseSchema(context: StatementContext, node: ast.UseSchema): Outcome {
  context.session.useSchema(context.transaction, findSchema(context, node));
  return NOTHING;
}
