import type { Plan } from '../plan.js';
import { outputColumns, transformUp } from '../traverse.js';
import { noRows } from './build.js';
import type { Rule } from './rule.js';

/** Tells a Sort below a Limit how many rows are wanted, and moves the Limit below projections. */
export const limitSorts: Rule = {
  name: 'limit-sorts',
  needs: 'limit',
  apply: (plan) =>
    transformUp(plan, (node) => {
      if (node.kind !== 'limit' || node.count === Infinity) return node;
      return node.count === 0 ? noRows(outputColumns(node)) : limited(node.input, node.offset, node.count);
    }),
};

function limited(input: Plan, offset: number, count: number): Plan {
  if (input.kind === 'project') return { ...input, input: limited(input.input, offset, count) };
  if (input.kind !== 'sort') return { kind: 'limit', input, offset, count };
  const top = { ...input, limit: Math.min(offset + count, input.limit ?? Infinity) };
  return offset === 0 ? top : { kind: 'limit', input: top, offset, count };
}
