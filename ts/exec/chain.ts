import type { Expr } from '../expression/expr.js';
import type { ExternalPiece, ExternalTable } from '../formats/external-table.js';
import { shapeOf } from '../kernels/shape.js';
import { inLane } from '../kernels/vectors.js';
import type { PlanColumn } from '../plan/plan.js';
import type { Execution } from './execution.js';
import type { Stream } from './stream.js';

/** A stream's batches in the one form that serves whatever its shapes are: flat, in the widest lane of each type. */
export async function* plainPieces(
  execution: Execution,
  stream: Stream,
  exprs: readonly Expr[],
): AsyncGenerator<ExternalPiece> {
  for await (const { count, columns } of execution.iterate(stream, exprs)) {
    const plain = columns.map((vector, at) => inLane(vector, shapeOf(exprs[at].type).lane).load());
    yield { count, columns: plain, progress: 0 };
  }
}

/** One stream of the pieces of several, on one thread. `read` gets the positions of the columns that are wanted. */
export function openChain(
  execution: Execution,
  fields: readonly PlanColumn[],
  estimatedRows: number,
  read: (positions: readonly number[]) => AsyncIterable<ExternalPiece>,
): Promise<Stream> {
  const table: ExternalTable = { name: 'pieces', fields, estimatedRows, read: (_, positions) => read(positions) };
  const columns = fields.map(({ id, name, type }, index) => ({ id, name, type, index }));
  return execution.open({ kind: 'external', table, columns });
}
