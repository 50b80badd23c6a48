import type { AggregateStates } from '../../expression/aggregate-states.js';
import { Lane } from '../../kernels/shape.js';
import type { Workspace } from '../../kernels/vector.js';
import { type Steps, stretches } from '../parallel/steps.js';
import type { GroupList } from './group-table.js';

/**
 * Lists each group once, with the states of all threads. A group belongs to the first table that has its key. No table
 * is changed, so all threads can do the looking up, which is most of the work.
 */
export function* mergeGroups(
  { scratch, keep, capacity }: Workspace,
  states: AggregateStates,
  parts: readonly GroupList[],
): Steps<Pick<GroupList, 'rows' | 'count'>> {
  const { kernels } = scratch.heap;
  const most = parts.reduce((sum, part) => sum + part.count, 0);
  let { rows: all, count: total } = parts[0];
  if (most > total) kernels.copyBytes((all = scratch.values(Lane.I32, most)), parts[0].rows, 4 * total);
  const found = scratch.values(Lane.Bit, capacity);
  const [positions, from, to] = [0, 1, 2].map(() => scratch.values(Lane.I32, capacity));
  for (let part = 1; part < parts.length; part++) {
    const { rows, count } = parts[part];
    const targets = scratch.allocateZeroed(4 * count);
    for (const { table } of parts.slice(0, part)) {
      yield stretches(count, (first, size) => ['groupsLookUp', table, rows + 4 * first, targets + 4 * first, size]);
    }
    for (let first = 0; first < count; first += capacity) {
      const size = Math.min(capacity, count - first);
      kernels.changeLane(Lane.I32, Lane.Bit, targets + 4 * first, found, size);
      const shared = kernels.bitsToRows(found, positions, size);
      kernels.gather(4, rows + 4 * first, positions, from, shared);
      kernels.gather(4, targets + 4 * first, positions, to, shared);
      if (shared > 0) states.merge(to, from, shared);
      kernels.bitsNot(found, found, size);
      const own = kernels.bitsToRows(found, positions, size);
      kernels.gather(4, rows + 4 * first, positions, all + 4 * total, own);
      total += own;
      yield [];
    }
    scratch.free(targets);
  }
  for (const { slots } of parts) keep.free(slots);
  return { rows: all, count: total };
}
