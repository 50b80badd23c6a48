import { type ColumnId, columnsOf, type Expr, junction } from '../../expression/expr.js';
import { isVolatile, isVolatileInJoin } from '../../expression/properties.js';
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
    const sides = isVolatileInJoin(condition) ? undefined : equalitySides(condition, sideIds[0], sideIds[1]);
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
  const keyed = { ...join, keys, conditions };
  return keys.length === 0 ? withOneSidedKeys(keyed, sideIds, estimator) : keyed;
}

/**
 * An outer join cannot filter the side that it keeps. Without keys it would test that side's conditions on every pair
 * of rows, so they become the key `conditions = TRUE`, and a row that fails them meets no partner.
 */
function withOneSidedKeys(join: Join, sideIds: readonly ReadonlySet<ColumnId>[], estimator: Estimator): Join {
  const safe = join.conditions.filter((each) => !isVolatile(each) && !estimator.mayFail(each, join));
  const [left, right] = sideIds.map((ids) => safe.filter((each) => columnsOf(each).size > 0 && readsOnly(each, ids)));
  const always = junction('and', []);
  const keys: JoinKey[] = [];
  if (left.length > 0) keys.push({ left: junction('and', left), right: always, nullsEqual: false });
  if (right.length > 0) keys.push({ left: always, right: junction('and', right), nullsEqual: false });
  const used = new Set([...left, ...right]);
  return { ...join, keys, conditions: join.conditions.filter((each) => !used.has(each)) };
}
