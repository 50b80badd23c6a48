import { internalError } from '../core/errors.js';
import type { Value } from '../core/value.js';
import { Execution } from '../exec/execution.js';
import { Pacer, type QueryOptions } from '../exec/pacer.js';
import type { Profile } from '../exec/profile.js';
import { evaluateConstant } from '../expression/evaluate.js';
import type { Constant, Expr } from '../expression/expr.js';
import type { ExternalTable } from '../formats/external-table.js';
import type { StatementFacts } from '../kernels/vector.js';
import type { BindContext } from '../plan/bind/context.js';
import { optimize } from '../plan/optimize.js';
import { IdSource, type QueryPlan } from '../plan/plan.js';
import { forEachNode } from '../plan/traverse.js';
import type { Parameter } from '../sql/ast.js';
import type { Transaction } from '../storage/transaction.js';
import { CatalogView } from './catalog-view.js';
import type { Engine } from './engine.js';
import { UserFunctions } from './functions.js';
import type { Session, Settings } from './session.js';

/** One run of one statement: what it is bound, optimised and executed with. */
export class StatementContext implements BindContext {
  readonly ids = new IdSource();
  readonly engine: Engine;
  readonly catalog: CatalogView;
  readonly settings: Settings;
  readonly pacer: Pacer;
  readonly functions: UserFunctions = new UserFunctions(this);
  /** How often the binder has asked for a parameter. */
  parameterUses = 0;
  nanosecondText = false;
  readonly facts: StatementFacts;

  constructor(
    readonly session: Session,
    readonly transaction: Transaction,
    readonly values: ReadonlyMap<Parameter['key'], Constant>,
    options: QueryOptions,
  ) {
    const { host, closing } = (this.engine = session.engine);
    this.catalog = new CatalogView(session, transaction);
    this.settings = session.settings;
    this.pacer = new Pacer(host, options, closing);
    const now = BigInt(Math.floor(host.now())) * 1_000_000n;
    this.facts = { now, seed: host.random(), moreSeeds: [host.random(), host.random()] };
  }

  parameters({ key }: Parameter): Constant {
    this.parameterUses++;
    const value = this.values.get(key);
    if (!value) throw internalError(`the parameter ${key} is not bound`);
    return value;
  }

  evaluate(expr: Expr, listBytes?: number): Value {
    return evaluateConstant(expr, this.engine.heap, this.facts, listBytes);
  }

  async openExternal(
    reader: string | undefined,
    args: Constant[],
    options: Map<string, Constant>,
  ): Promise<ExternalTable> {
    return (await import('./files/read.js')).callReader(this, reader, args, options);
  }

  optimize(query: QueryPlan): QueryPlan {
    const { optimize: enabled, verifyPlans: verify } = this.engine.tuning;
    const optimized = optimize(query, { ids: this.ids, evaluate: (expr) => this.evaluate(expr), enabled, verify });
    return this.functions.prepare(optimized, this.ids);
  }

  /** An execution for an optimised query. The caller releases it. */
  startExecution({ plan }: QueryPlan, profile?: Profile): Execution {
    const { transaction, facts, pacer } = this;
    const { heap, pool, tuning } = this.engine;
    pacer.check();
    forEachNode(plan, (node) => {
      if (node.kind === 'scan') pacer.expectedRows += node.table.data.rowCount;
      else if (node.kind === 'external') pacer.expectedRows += node.table.estimatedRows;
      else if (node.kind === 'series') pacer.expectedRows += node.count;
    });
    const { vectorSize, parallelRows } = tuning;
    const temporaryFile = tuning.spill ? this.engine.host.temporaryFile : undefined;
    return new Execution({ heap, transaction, facts, pacer, pool, vectorSize, parallelRows, profile, temporaryFile });
  }

  /** Lends `use` an execution, and frees the query's memory however it ends. */
  async execute<T>(query: QueryPlan, use: (execution: Execution) => Promise<T>, profile?: Profile): Promise<T> {
    const execution = this.startExecution(query, profile);
    try {
      return await use(execution);
    } finally {
      execution.release();
    }
  }
}
