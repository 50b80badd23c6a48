// A vector cannot wait, but a source can. So a call that may wait ends its pipeline, and starts another with its results.
import { internalError } from '../core/errors.js';
import type { Value } from '../core/value.js';
import { type Expr, scalarOf } from '../expression/expr.js';
import { ANY_ROW, type ExternalPiece } from '../formats/external-table.js';
import { allPresent, callRows } from '../functions/row-calls.js';
import { Arena } from '../kernels/arena.js';
import type { Column } from '../kernels/column.js';
import { Lane, shapeOf } from '../kernels/shape.js';
import { clearValues, readValue, storeValue } from '../kernels/values.js';
import type { Vector } from '../kernels/vector.js';
import { inLane } from '../kernels/vectors.js';
import type { Project } from '../plan/plan.js';
import type { Execution } from './execution.js';
import { type Stream, streamFrom } from './stream.js';

function inOwnLane(vector: Vector): Column {
  const { shape, data, validity } = inLane(vector, shapeOf(vector.shape.type).lane).load();
  return { shape, data, validity: shape.nullable ? validity : 0 };
}

async function resultColumn(
  arena: Arena,
  { type }: Expr,
  count: number,
  resultAt: (row: number) => Value | Promise<Value>,
): Promise<Column> {
  const shape = shapeOf(type);
  const column = { shape, data: arena.values(shape.lane, count), validity: arena.values(Lane.Bit, count) };
  const pool = shape.lane === Lane.View ? arena.pool() : 0;
  clearValues(arena.heap, count, shape, column);
  for (let row = 0; row < count; row++) {
    const result = resultAt(row);
    storeValue(arena.heap, result instanceof Promise ? await result : result, row, shape, column, pool);
  }
  return column;
}

/** The project's last column is the call. */
export async function openAwaitedCall(execution: Execution, plan: Project, condition: Expr): Promise<Stream> {
  const passed = plan.columns.map(({ expr }) => expr);
  const call = passed.pop();
  const { awaited, nulls } = call?.kind === 'call' ? scalarOf(call) : {};
  if (call?.kind !== 'call' || !awaited) throw internalError('a projection has no call to wait for');
  const input = await execution.open(plan.input);
  const exprs = [condition, ...call.args, ...passed];
  const { heap } = execution;

  const read = async function* (): AsyncGenerator<ExternalPiece> {
    for await (const { count, columns } of execution.iterate(input, exprs)) {
      const [needed, ...others] = (columns as readonly Vector[]).map(inOwnLane);
      const args = others.splice(0, call.args.length);
      const wanted = (row: number): boolean =>
        readValue(heap, needed, row) === true && (nulls === 'handled' || allPresent(heap, args, row));
      const arena = new Arena(heap);
      try {
        const results = await resultColumn(arena, call, count, callRows(heap, args, count, awaited, wanted));
        yield { count, columns: [...others, results], progress: 0 };
      } finally {
        arena.release();
      }
    }
  };
  const table = { name: call.name, fields: plan.columns, estimatedRows: input.sourceRows, read };
  const columns = plan.columns.map((column, index) => ({ ...column, index }));
  return {
    ...streamFrom({ kind: 'external', table, columns, test: ANY_ROW }, input.sourceRows),
    maxRows: input.maxRows,
    serial: true,
  };
}
