// Gives each call of a stored function a Project of its own, where the executor can wait for it: for a query that it
// runs, or for the event loop. A call in a branch of CASE, AND, OR or COALESCE is still made only for the rows that reach it.
import { columnRef, compare, constant, type Expr, isNull, junction, mapArgs } from '../expression/expr.js';
import { mayWait } from '../expression/properties.js';
import { FALSE, TRUE } from '../plan/bind/conversion.js';
import type { Filter, IdSource, Join, Limit, Plan } from '../plan/plan.js';
import { forEachExpression, mapExpressions, outputColumns, passThrough, transformUp } from '../plan/traverse.js';

function isAwaited(expr: Expr): boolean {
  return expr.kind === 'call' && expr.declaration?.awaited !== undefined;
}

function awaits(plan: Plan): boolean {
  let found = false;
  forEachExpression(plan, (expr) => (found ||= mayWait(expr)));
  return found;
}

/** Adds columns to a plan, for the expressions of the node above it. */
class Extension {
  constructor(
    public plan: Plan,
    private readonly ids: IdSource,
  ) {}

  /** The expression without calls that wait. It has its value in the rows where `reached` is true. */
  lift(expr: Expr, reached: Expr = TRUE): Expr {
    if (!('args' in expr) || !mayWait(expr)) return expr;
    const { kind } = expr;
    if (kind === 'case') return { ...expr, args: this.liftCase(expr.args, reached) };
    if (kind === 'and' || kind === 'or' || kind === 'coalesce') {
      let undecided = reached;
      const args = expr.args.map((arg) => {
        const value = this.hold(arg, undecided);
        const goesOn = kind === 'coalesce' ? isNull(value) : compare('distinct', value, kind === 'and' ? FALSE : TRUE);
        undecided = this.both(undecided, goesOn);
        return value;
      });
      return { ...expr, args };
    }
    const lifted = mapArgs(expr, (arg) => this.lift(arg, reached));
    if (!isAwaited(lifted)) return lifted;
    return this.add(
      mapArgs(lifted, (arg) => only(reached, arg)),
      reached,
    );
  }

  private liftCase(args: readonly Expr[], reached: Expr): Expr[] {
    const lifted: Expr[] = [];
    let untaken = reached;
    for (let at = 0; at + 1 < args.length; at += 2) {
      const condition = this.hold(args[at], untaken);
      lifted.push(condition, this.lift(args[at + 1], this.both(untaken, condition)));
      untaken = this.both(untaken, compare('distinct', condition, TRUE));
    }
    return [...lifted, this.lift(args[args.length - 1], untaken)];
  }

  /** As a column, so that it is computed once however often it is read. */
  private hold(expr: Expr, reached: Expr): Expr {
    return this.add(only(reached, this.lift(expr, reached)));
  }

  private both(a: Expr, b: Expr): Expr {
    return a === TRUE ? b : this.add(junction('and', [a, b]));
  }

  private add(expr: Expr, awaitedWhere?: Expr): Expr {
    if (!('args' in expr)) return expr;
    const column = { id: this.ids.next(), name: 'value', type: expr.type, expr };
    const columns = [...outputColumns(this.plan).map(passThrough), column];
    this.plan = { kind: 'project', input: this.plan, columns, awaitedWhere };
    return columnRef(column);
  }
}

/** NULL in the rows that are not reached, where it might fail. */
function only(reached: Expr, expr: Expr): Expr {
  if (reached === TRUE || !('args' in expr)) return expr;
  return { kind: 'case', type: expr.type, args: [reached, expr, constant(null, expr.type)] };
}

function separateFilter({ input, conditions }: Filter, ids: IdSource): Plan {
  const first = conditions.findIndex(mayWait);
  if (first < 0) return conditions.length > 0 ? { kind: 'filter', input, conditions } : input;
  const below = new Extension(
    separateFilter({ kind: 'filter', input, conditions: conditions.slice(0, first) }, ids),
    ids,
  );
  const condition = below.lift(conditions[first]);
  return separateFilter(
    { kind: 'filter', input: below.plan, conditions: [condition, ...conditions.slice(first + 1)] },
    ids,
  );
}

/** The conditions of any but an inner join must stay in it, and their calls cannot wait. */
function separateJoin(join: Join, ids: IdSource): Plan {
  const [left, right] = [new Extension(join.left, ids), new Extension(join.right, ids)];
  const keys = join.keys.map((key) => ({ ...key, left: left.lift(key.left), right: right.lift(key.right) }));
  const input = { ...join, keys, left: left.plan, right: right.plan };
  const first = join.type === 'inner' ? join.conditions.findIndex(mayWait) : -1;
  if (first < 0) return input;
  const conditions = join.conditions.slice(first);
  return separateFilter(
    { kind: 'filter', input: { ...input, conditions: join.conditions.slice(0, first) }, conditions },
    ids,
  );
}

/** Spares the calls for rows that a limit drops. */
function limitFirst(limit: Limit): Plan {
  const { input } = limit;
  return input.kind === 'project' ? { ...input, input: limitFirst({ ...limit, input: input.input }) } : limit;
}

export function separateCalls(root: Plan, ids: IdSource): Plan {
  const limited = transformUp(root, (plan) => (plan.kind === 'limit' ? limitFirst(plan) : plan));
  return transformUp(limited, (plan) => {
    if (!awaits(plan)) return plan;
    if (plan.kind === 'filter') return separateFilter(plan, ids);
    if (plan.kind === 'join') return separateJoin(plan, ids);
    if (!('input' in plan)) return plan;
    const below = new Extension(plan.input, ids);
    return { ...(mapExpressions(plan, (expr) => below.lift(expr)) as typeof plan), input: below.plan };
  });
}
