import type { Expr } from '../../expression/expr.js';
import { isVolatile } from '../../expression/properties.js';
import { equalitySides, guarded, isEquality, operands, readsOnly } from '../analysis/expressions.js';
import type { Estimator } from '../estimate.js';
import type { Join, JoinKey } from '../plan.js';
import { outputIds, transformUp } from '../traverse.js';
import type { Rule } from './rule.js';

/** Turns the equalities between a join's sides into keys. */
export const findJoinKeys: Rule = {
  name: 'find-join-keys',
  required: true,
  needs: 'join',
  apply: (plan, { estimator }) =>
    transformUp(plan, (node) => (node.kind === 'join' ? withKeys(node, estimator) : node)),
};

function withKeys(join: Join, estimator: Estimator): Join {
  const sideIds = [outputIds(join.left), outputIds(join.right)];
  const keys: JoinKey[] = [...join.keys];
  const conditions: Expr[] = [];
  for (const condition of join.conditions.flatMap((each) => operands('and', each))) {
    const sides = isVolatile(condition) ? undefined : equalitySides(condition, sideIds[0], sideIds[1]);
    const nullsEqual = isEquality(condition) && condition.op === 'same';
    // A key is computed for every row of its side. One that may fail can be a key only if the conditions before it
    // each read one side, so that they can guard it there.
    const guardable = (): boolean =>
      keys.length === 0 &&
      conditions.every((each) => !nullsEqual && !isVolatile(each) && sideIds.some((ids) => readsOnly(each, ids)));
    if (sides && !estimator.mayFail(condition, join)) {
      keys.push({ left: sides[0], right: sides[1], nullsEqual });
    } else if (sides && guardable()) {
      const guards = sideIds.map((ids) => conditions.filter((each) => readsOnly(each, ids)));
      keys.push({ left: guarded(guards[0], sides[0]), right: guarded(guards[1], sides[1]), nullsEqual });
    } else {
      conditions.push(condition);
    }
  }
  return { ...join, keys, conditions };
}
