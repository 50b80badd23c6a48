import type { ColumnId } from '../../expression/expr.js';
import type { Arena } from '../../kernels/arena.js';
import type { Column } from '../../kernels/column.js';
import type { Workspace } from '../../kernels/vector.js';
import type { SortKey, Window } from '../../plan/plan.js';
import { outputColumns } from '../../plan/traverse.js';
import type { Execution } from '../execution.js';
import { gathered } from '../sort/columns.js';
import { ASCENDING, type Field } from '../sort/fields.js';
import { keyFields } from '../sort/keys.js';
import { leadingRows } from '../sort/leaders.js';
import { markChanges, sortByFields } from '../sort/permutation.js';
import type { Steps } from '../../kernels/steps.js';
import { shareSteps } from '../parallel/share-steps.js';
import { type Stream, streamFrom } from '../stream.js';
import { type PreparedCall, prepareMethod, usesFrame, usesPeers } from './calls.js';
import { frameKey, type PreparedFrame, prepareFrame } from './frames.js';
import { filledBits, type Marks, marksOf } from './marks.js';
import { type Operands, operandsOf } from './operands.js';
import type { SortedRows } from './position.js';
import { columnOf, type Rows } from './rows.js';
import type { WindowSpec } from './source.js';
import { fillTree } from './tree.js';
import { isUnordered, joinToAggregates } from './unordered.js';

/** Marks the first row, the rows of `within`, and the rows whose fields differ from those of the row before. */
function* markStarts(
  arena: Arena,
  fields: readonly Field[],
  order: number,
  count: number,
  within?: Marks,
): Steps<Marks> {
  if (within && fields.length === 0) return within;
  const bits = filledBits(arena, count, false);
  if (within) arena.heap.kernels.bitsOr(bits, within.bits, bits, count);
  arena.heap.views.u8[bits] |= 1;
  yield* markChanges(arena, fields, order, count, bits);
  return marksOf(arena, bits, count);
}

function* prepareCalls(space: Workspace, rows: SortedRows, { calls, order }: Operands): Steps<PreparedCall[]> {
  const frames = new Map<string, PreparedFrame>();
  const prepared: PreparedCall[] = [];
  for (const call of calls) {
    const key = frameKey(call.frame);
    const frame = usesFrame(call)
      ? (frames.get(key) ?? (yield* prepareFrame(space, rows, call.frame, order)))
      : call.frame;
    if (usesFrame(call)) frames.set(key, frame);
    prepared.push({ call, frame, method: yield* prepareMethod(space, rows, call, frame) });
  }
  return prepared;
}

/** The fields of the partition's keys, and of those of the order. */
function* fieldsOf(arena: Arena, input: Rows, { partition, order }: Operands): Steps<[Field[], Field[]]> {
  const fields = (keys: readonly SortKey[]): Steps<Field[]> =>
    keyFields(
      arena,
      keys.map((key) => ({ ...key, column: columnOf(input, key.expr) })),
      input.count,
    );
  return [yield* fields(partition.map((expr) => ({ ...ASCENDING, expr }))), yield* fields(order)];
}

/** The input less rows that are not among the first `limit` of their partition. */
function withinLimit(execution: Execution, input: Rows, operands: Operands, limit: number): Promise<Rows> {
  return execution.apart(async (child) => {
    const fields = await shareSteps(child, input.count, fieldsOf(child.keep, input, operands));
    const kept = await leadingRows(child, fields, input.count, limit);
    if (!kept) return input;
    const columns = new Map<ColumnId, Column>();
    for (const [id, column] of input.columns) {
      columns.set(id, await shareSteps(child, kept.count, gathered(execution.keep, column, kept.rows, kept.count)));
    }
    return { count: kept.count, columns };
  });
}

function* prepare(space: Workspace, input: Rows, operands: Operands): Steps<WindowSpec> {
  const { keep, scratch } = space;
  const { count } = input;
  const [partitionFields, orderFields] = yield* fieldsOf(scratch, input, operands);
  const order = yield* sortByFields(keep, [...partitionFields, ...orderFields], count);
  const partitions = yield* markStarts(keep, partitionFields, order, count);
  const peers = operands.calls.some(usesPeers)
    ? yield* markStarts(keep, orderFields, order, count, partitions)
    : partitions;
  const columns = new Map<ColumnId, Column>();
  for (const [id, column] of input.columns) {
    if (order === 0 || operands.read.has(id)) columns.set(id, yield* gathered(keep, column, order, count));
  }
  const rows = { count, columns, partitions, peers };
  return { kind: 'window', input, order, rows, calls: yield* prepareCalls(space, rows, operands) };
}

/** Sorts the input and builds what the calls need. Their values are computed as the stream is read, on any thread. */
export async function openWindow(execution: Execution, plan: Window): Promise<Stream> {
  const operands = operandsOf(plan);
  const { computed } = operands;
  const { count, columns } = await execution.materialize(await execution.open(plan.input), [...computed.values()]);
  if (count === 0) return execution.noRows(outputColumns(plan));
  const all = { count, columns: new Map([...computed.keys()].map((id, index) => [id, columns[index]])) };
  if (isUnordered(operands)) return joinToAggregates(execution, all, operands);
  const input = plan.limit === undefined ? all : await withinLimit(execution, all, operands, plan.limit);
  const spec = await execution.withWorkspace(input.count, (space) =>
    shareSteps(execution, input.count, prepare(space, input, operands)),
  );
  for (const { call, method } of spec.calls) {
    if (method.kind === 'tree')
      await fillTree(execution, { kind: 'leaves', tree: method.tree, counted: method.counted, call });
  }
  return streamFrom(spec, input.count);
}
