// Groups, joins and windows are split by a hash of their keys: rows that belong together land in one partition.
import { columnRef, type Expr } from '../../expression/expr.js';
import { Lane } from '../../kernels/shape.js';
import type { Aggregate, Join, JoinKey, Plan, Window } from '../../plan/plan.js';
import { outputColumns } from '../../plan/traverse.js';
import type { Execution } from '../execution.js';
import { hashedLayout, keyWords } from '../join/key-words.js';
import { PARTITION_BITS, PARTITIONS, type Router, writePartitions } from './partitions.js';
import type { SpillFile } from './spill-file.js';

/** Hash tables use a hash's top bits, so partitions take theirs from lower down, and new ones at each depth. */
const FIRST_BIT = 16;

function split(
  execution: Execution,
  file: SpillFile,
  input: Plan,
  keys: readonly JoinKey[],
  side: 'left' | 'right',
): Promise<Plan[]> {
  const router: Router = (frame, vectors) => {
    const words = keyWords(frame, hashedLayout(keys), vectors, 8);
    const out = frame.buffer(Lane.I32);
    const shift = FIRST_BIT + PARTITION_BITS * execution.spillDepth;
    return () => {
      frame.kernels.partitionWords(words(), shift, PARTITIONS - 1, out, frame.count);
      return out;
    };
  };
  const columns = outputColumns(input);
  return execution.apart(async (reader) => {
    const route = { exprs: keys.map((key) => key[side]), router };
    const partitions = await writePartitions(reader, file, await reader.open(input), columns.map(columnRef), route);
    return partitions.map((blocks) => file.scan(blocks, columns));
  });
}

function sameSides(exprs: readonly Expr[]): JoinKey[] {
  return exprs.map((expr) => ({ left: expr, right: expr, nullsEqual: true }));
}

/** Plans whose rows together are those of `plan`. */
export async function splitByHash(
  execution: Execution,
  file: SpillFile,
  plan: Aggregate | Window | Join,
): Promise<Plan[]> {
  if (plan.kind === 'join') {
    const rights = await split(execution, file, plan.right, plan.keys, 'right');
    const lefts = await split(execution, file, plan.left, plan.keys, 'left');
    return lefts.map((left, partition) => ({ ...plan, left, right: rights[partition] }));
  }
  const keys = sameSides(plan.kind === 'window' ? plan.partition : plan.keys.map((key) => key.expr));
  return (await split(execution, file, plan.input, keys, 'left')).map((input) => ({ ...plan, input }));
}
