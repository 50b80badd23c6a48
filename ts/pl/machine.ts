// What a running program has of the database: its statement's transaction, SQL, and the clock.
import type { RoutineEntry } from '../catalog/routines.js';
import { BodkinError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import type { Pacer } from '../exec/pacer.js';
import { type Constant, constant } from '../expression/expr.js';
import { bindScalarNow } from '../plan/bind/bind.js';
import { Opening } from '../plan/bind/external.js';
import type * as ast from '../sql/ast.js';
import { StatementContext } from '../statements/context.js';
import type { UserFunctions } from '../statements/functions.js';
import type { Outcome } from '../statements/outcome.js';
import { runNested } from '../statements/run.js';
import type { Frame } from './scope.js';
import type { Eventual } from './waiting.js';

/** Reading the clock costs as much as a simple statement. */
const STEPS_BETWEEN_CHECKS = 16;

/** What a piece of SQL gets from the program around it. */
export interface Bindings {
  /** For the parameters that `argumentAt` makes. */
  readonly values: readonly Constant[];
  variable?(name: string): Constant | undefined;
}

/** Stands for a value that the program computes. No parameter of the user's has such a key. */
export function argumentAt({ at }: ast.Expression, index: number): ast.Parameter {
  return { kind: 'parameter', at, key: -1 - index };
}

class NestedContext extends StatementContext {
  override readonly pacer: Pacer;
  override readonly functions: UserFunctions;

  constructor(
    private readonly machine: Machine,
    private readonly bindings: Bindings,
  ) {
    super(machine.context.session, machine.context.transaction, new Map(), {});
    this.pacer = machine.context.pacer;
    this.functions = machine.context.functions;
  }

  override parameters(node: ast.Parameter): Constant {
    const { key } = node;
    return typeof key === 'number' && key < 0 ? this.bindings.values[-1 - key] : this.machine.context.parameters(node);
  }

  variable(name: string): Constant | undefined {
    return this.bindings.variable?.(name);
  }
}

/** 'statement' is a block or CALL. A function in a query cannot write, and in 'vector' it cannot wait either. */
export type Place = 'statement' | 'query' | 'vector';

/** The routines that a statement has called, directly or through queries. */
interface Calls {
  readonly compiled: Map<RoutineEntry, (frame: Frame) => Eventual<unknown>>;
  depth: number;
}

const callsOf = new WeakMap<StatementContext, Calls>();

export class Machine {
  readonly calls: Calls;
  /** Rows of the last SQL statement, and rows written in all. */
  rowCount = 0;
  changes = 0;
  private steps = 0;
  private readonly deadline: number;

  constructor(
    readonly context: StatementContext,
    private readonly place: Place,
  ) {
    this.calls = callsOf.get(context) ?? { compiled: new Map(), depth: 0 };
    callsOf.set(context, this.calls);
    const { host, functionLimits } = context.engine;
    this.deadline = place === 'vector' ? host.elapsed() + functionLimits.milliseconds : Infinity;
  }

  /** Comes before each round of a loop and each call, so that a program can be cancelled. */
  pace(): Eventual<void> {
    if (++this.steps % STEPS_BETWEEN_CHECKS !== 0) return;
    const { pacer, engine } = this.context;
    if (this.place !== 'vector') return pacer.due() ? pacer.pause() : undefined;
    if (engine.host.elapsed() < this.deadline) return;
    throw new BodkinError('LIMIT', `The function ran for more than ${engine.functionLimits.milliseconds} ms`);
  }

  enterCall(): void {
    if (this.calls.depth >= LIMITS.callDepth) {
      throw new BodkinError('LIMIT', `Calls are nested more than ${LIMITS.callDepth} deep`);
    }
    this.calls.depth++;
  }

  /** The value of an expression without a subquery. */
  evaluate(node: ast.Expression, bindings: Bindings): Eventual<Constant> {
    const context = new NestedContext(this, bindings);
    try {
      const expr = bindScalarNow(node, context, { clause: 'PL outside a query' });
      return constant(context.evaluate(expr), expr.type);
    } catch (error) {
      if (!(error instanceof Opening)) throw error;
      if (this.place === 'vector') error.done.catch(() => undefined);
      this.checkCanWait('load a library');
      return error.done.then(() => this.evaluate(node, bindings));
    }
  }

  /** Runs a statement, which changes nothing if it fails. */
  run(statement: ast.StatementBody, bindings: Bindings): Promise<Outcome> {
    this.checkCanWait('run a query');
    if (statement.kind !== 'query' && this.place !== 'statement') {
      throw new BodkinError('CONSTRAINT', 'A function that a query calls cannot change the database');
    }
    const { transaction } = this.context;
    const mark = transaction.mark();
    return runNested(new NestedContext(this, bindings), { ...statement, parameters: [] }).catch((error: unknown) => {
      if (statement.kind !== 'query') transaction.undoTo(mark);
      throw error;
    });
  }

  /** A LIMIT, which no handler catches: the function must not give another result here than elsewhere. */
  private checkCanWait(purpose: string): void {
    if (this.place !== 'vector') return;
    throw new BodkinError(
      'LIMIT',
      `A function cannot ${purpose} in this part of a statement; call it in a select list`,
    );
  }
}
