import { boundFunction } from '../../functions/registry.js';
import type { Aggregate, Binding } from '../../plan/plan.js';
import type { Execution } from '../execution.js';
import { carryFilters, type KeyFilter } from '../join/key-filter.js';
import { relationStream, type Stream } from '../stream.js';

/** The number of the stream's rows, if that is known without reading them. */
function knownCount({ heap }: Execution, { source, steps }: Stream): number | undefined {
  if (steps.some((step) => step.kind !== 'project')) return undefined;
  if (source.kind === 'relation') return source.count;
  if (source.kind !== 'scan' || source.conditions.length > 0) return undefined;
  const { counts, visible } = source;
  return counts.reduce(
    (sum, count, group) => sum + (visible[group] ? heap.kernels.bitsCount(visible[group], count) : count),
    0,
  );
}

function onlyCountsRows({ keys, calls }: Aggregate): boolean {
  return (
    keys.length === 0 && calls.every((call) => call.function === 'count' && call.args.length === 0 && !call.filter)
  );
}

/** Each morsel costs a group that keeps its values in order one more piece, so there are only so many for a thread. */
const MORSELS_PER_THREAD = 2;

/** Ordered calls either get their rows on one thread, or note where in the input each came. */
function keepingOrder(
  { runtime }: Execution,
  { calls }: Aggregate,
  input: Stream,
): { stream: Stream; isRanked: boolean } {
  const ordered = calls.map((call) => boundFunction('aggregate', call.function)).filter((each) => each.ordered);
  if (ordered.length === 0) return { stream: input, isRanked: false };
  const { pool, parallelRows } = runtime;
  const isRanked = !input.serial && pool.size > 0 && input.sourceRows * (input.rowCost ?? 1) >= parallelRows;
  const mostMorsels = ordered.some((each) => each.keepsValues) ? MORSELS_PER_THREAD * (pool.size + 1) : undefined;
  return { stream: { ...input, serial: !isRanked, mostMorsels }, isRanked };
}

export async function openAggregate(
  execution: Execution,
  plan: Aggregate,
  filters: readonly KeyFilter[],
): Promise<Stream> {
  const pushed = plan.keys.flatMap(({ id, expr }) => carryFilters(filters, id, expr));
  const input = await execution.open(plan.input, pushed);
  const count = onlyCountsRows(plan) && !execution.runtime.profile ? knownCount(execution, input) : undefined;
  if (count !== undefined) {
    const columns = plan.calls.map((call) => ({ ...call, values: [BigInt(count)] }));
    return execution.open({ kind: 'values', count: 1, columns });
  }
  const { stream, isRanked } = keepingOrder(execution, plan, input);
  // Intervals are grouped by length, which is not an interval, so each group also keeps one of its own.
  const isInterval = (key: Binding): boolean => key.type.id === 'INTERVAL';
  const intervals = plan.keys.filter(isInterval);
  const groups = await execution.run(stream, {
    kind: 'aggregate',
    keys: plan.keys.map((key) => key.expr),
    calls: [...plan.calls, ...intervals.map(({ type, expr }) => ({ function: 'min', type, args: [expr] }))],
    maxRows: input.maxRows,
    isRanked,
  });
  // Of two columns with one id, the later is the one that counts.
  return relationStream(
    groups,
    [...plan.keys, ...plan.calls, ...intervals].map((column) => column.id),
  );
}
