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
  const ordered = plan.calls.some((call) => boundFunction('aggregate', call.function).ordered);
  // Intervals are grouped by length, which is not an interval, so each group also keeps one of its own.
  const isInterval = (key: Binding): boolean => key.type.id === 'INTERVAL';
  const intervals = plan.keys.filter(isInterval);
  const groups = await execution.run(ordered ? { ...input, serial: true } : input, {
    kind: 'aggregate',
    keys: plan.keys.map((key) => key.expr),
    calls: [...plan.calls, ...intervals.map(({ type, expr }) => ({ function: 'min', type, args: [expr] }))],
    maxRows: input.maxRows,
  });
  // Of two columns with one id, the later is the one that counts.
  return relationStream(
    groups,
    [...plan.keys, ...plan.calls, ...intervals].map((column) => column.id),
  );
}
