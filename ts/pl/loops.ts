import { structType } from '../core/types.js';
import { constant } from '../expression/expr.js';
import { VALUE_ERROR } from './conditions.js';
import { isNull, toNumber } from './data.js';
import { compileSql, rowsOf } from './embedded.js';
import { compileAll, compileTest } from './expressions.js';
import { ExactNumber } from './number.js';
import type { Frame, Scope } from './scope.js';
import type { LoopHead } from './syntax/ast.js';
import { after, type Eventual } from './waiting.js';

/** Sets the loop's variable for the next round, and tells whether there is one. */
type NextRound = () => Eventual<boolean | null>;
type Start = (frame: Frame) => Eventual<NextRound>;

function compileRange({ variable, reverse, low, high }: LoopHead & { kind: 'range' }, scope: Scope): Start {
  const bounds = compileAll([low, high], scope);
  const { slot } = scope.declare(variable, { constant: true });
  return (frame) =>
    after(bounds(frame), (values) => {
      if (values.some(isNull)) VALUE_ERROR.raise('A bound of the FOR loop is NULL');
      let [first, last] = values.map((value) => toNumber(value).unitsAt(0));
      return () => {
        if (first > last) return false;
        frame.slots[slot] = ExactNumber.of(reverse ? last-- : first++);
        return true;
      };
    });
}

/** The query ends before the first round, so the body may change what it read. */
function compileQuery({ variable, query }: LoopHead & { kind: 'query' }, scope: Scope): Start {
  const run = compileSql(query, scope);
  const { slot } = scope.declare(variable, { constant: true });
  return (frame) =>
    after(run(frame), (outcome) => {
      const type = structType(outcome.fields);
      const rows = rowsOf(outcome);
      return () => {
        const { value } = rows.next();
        if (value) frame.slots[slot] = constant(value, type);
        return value !== undefined;
      };
    });
}

/** Declares the loop's variable in `scope`. */
export function compileRounds(head: LoopHead | undefined, scope: Scope): Start {
  if (!head) return () => () => true;
  if (head.kind !== 'while') return head.kind === 'range' ? compileRange(head, scope) : compileQuery(head, scope);
  const test = compileTest(head.condition, scope);
  return (frame) => () => test(frame);
}
