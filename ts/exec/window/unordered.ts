// A window that only aggregates whole partitions, in no order, needs no sort: it is a join to their aggregates.
import { columnRef } from '../../expression/expr.js';
import { findFunction } from '../../functions/registry.js';
import { coversPartition } from '../../plan/analysis/frames.js';
import type { Aggregate, Reference, WindowCall } from '../../plan/plan.js';
import type { Execution } from '../execution.js';
import type { Stream } from '../stream.js';
import type { Operands } from './operands.js';
import type { Rows } from './rows.js';

/** No relation of a plan has a negative number. */
const INPUT_RELATION = -1;

export function isUnordered({ order, calls }: Operands): boolean {
  const isPlain = (call: WindowCall): boolean =>
    findFunction(call.function)?.kind === 'aggregate' && !call.distinct && !call.order;
  return order.length === 0 && calls.every((call) => isPlain(call) && coversPartition(call.frame, order));
}

export function joinToAggregates(execution: Execution, input: Rows, { partition, calls }: Operands): Promise<Stream> {
  const ids = [...input.columns.keys()];
  execution.define(INPUT_RELATION, ids, async () => ({ count: input.count, columns: [...input.columns.values()] }));
  const columns = [...input.columns].map(([id, { shape }]) => ({ id, from: id, type: shape.type, name: '' }));
  const rows: Reference = { kind: 'reference', relation: INPUT_RELATION, columns };
  const unused = -ids.length - 1;
  const keys = partition.map((expr, index) => ({ id: unused - index, type: expr.type, name: '', expr }));
  const aggregates: Aggregate = { kind: 'aggregate', input: rows, keys, calls };
  return execution.open({
    kind: 'join',
    type: 'inner',
    left: rows,
    right: aggregates,
    keys: keys.map((key) => ({ left: key.expr, right: columnRef(key), nullsEqual: true })),
    conditions: [],
  });
}
