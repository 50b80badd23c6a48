import type { Expr } from '../../expression/expr.js';
import type { Window } from '../plan.js';
import { transformUp } from '../traverse.js';
import type { Rule } from './rule.js';

/** The calls that count the rows before a row, and look at no others. */
const RANKS = ['row_number', 'rank'];

/** The greatest rank that passes the condition. */
function greatestRank({ calls }: Window, condition: Expr): number {
  if (condition.kind !== 'compare') return Infinity;
  const [rank, bound] = condition.args;
  const isRank = rank.kind === 'column' && calls.some((call) => call.id === rank.id);
  if (!isRank || bound.kind !== 'constant' || bound.type.id !== 'INTEGER' || bound.value === null) return Infinity;
  if (condition.op === '<') return Number(bound.value) - 1;
  return condition.op === '<=' || condition.op === '=' ? Number(bound.value) : Infinity;
}

/** Tells a Window of ranks how many leading rows of each partition the filter above it lets through. */
export const limitWindows: Rule = {
  name: 'limit-windows',
  needs: 'window',
  apply: (plan) =>
    transformUp(plan, (node) => {
      if (node.kind !== 'filter' || node.input.kind !== 'window') return node;
      const { input } = node;
      if (!input.calls.every((call) => RANKS.includes(call.function) && !call.order?.length)) return node;
      const limit = Math.min(...node.conditions.map((condition) => greatestRank(input, condition)));
      return limit === Infinity ? node : { ...node, input: { ...input, limit: Math.max(1, limit) } };
    }),
};
