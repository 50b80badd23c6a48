// The functions that are not in the registry, because they belong to a database or a connection.
import type { RoutineEntry } from '../catalog/routines.js';
import { nameKey } from '../core/names.js';
import type { ScalarFunction } from '../functions/declaration.js';
import { Opening } from '../plan/bind/external.js';
import type { IdSource, QueryPlan } from '../plan/plan.js';
import type { StatementContext } from './context.js';

/** One of the application's functions. */
export interface RegisteredFunction {
  readonly name: string;
  /** For SHOW FUNCTIONS. */
  readonly heading: string;
  declare(context: StatementContext): ScalarFunction;
}

/** What the sandbox of a stored function may use. */
export interface FunctionLimits {
  readonly milliseconds: number;
  readonly bytes: number;
}

/** Those that come with PL, and their documentation. */
export const PACKAGE_FUNCTIONS = {
  println: 'The lines that DBMS_OUTPUT has printed on this connection, which it clears.',
  empty_clob: 'An empty text.',
  empty_blob: 'An empty BLOB.',
  'utl_raw.cast_to_varchar2': 'The UTF-8 text in a BLOB.',
  'utl_raw.cast_to_raw': 'The UTF-8 bytes of a text.',
} as const;

export type PackageFunction = keyof typeof PACKAGE_FUNCTIONS;

export function packageFunction(qualifier: string | undefined, name: string): PackageFunction | undefined {
  const key = nameKey(qualifier === undefined ? name : `${qualifier}.${name}`);
  return Object.hasOwn(PACKAGE_FUNCTIONS, key) ? (key as PackageFunction) : undefined;
}

/** Their declarations for one statement, and for the SQL that its programs run. */
export class UserFunctions {
  private readonly declared = new Map<RoutineEntry | PackageFunction, ScalarFunction>();
  private library: typeof import('../pl/declare.js') | undefined;

  constructor(private readonly context: StatementContext) {}

  find(schema: string | undefined, name: string, path?: readonly string[]): ScalarFunction | undefined {
    const { context } = this;
    const registered = schema === undefined && context.engine.functions.get(nameKey(name));
    if (registered) return registered.declare(context);
    const source = context.catalog.findRoutine(schema, name, path) ?? packageFunction(schema, name);
    if (!source || this.declared.has(source)) return source && this.declared.get(source);
    const load = async (): Promise<void> => {
      this.library = await import('../pl/declare.js');
      this.declared.set(source, await this.library.declare(context, source));
    };
    throw new Opening(load());
  }

  /** The optimised query, with the calls that may wait in nodes of their own. */
  prepare(query: QueryPlan, ids: IdSource): QueryPlan {
    return this.library ? { ...query, plan: this.library.separateCalls(query.plan, ids) } : query;
  }
}
