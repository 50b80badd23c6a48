import type { CatalogReader } from '../../catalog/entries.js';
import type { Value } from '../../core/value.js';
import type { Constant, Expr } from '../../expression/expr.js';
import type { ExternalTable } from '../../formats/external-table.js';
import type { ScalarFunction } from '../../functions/declaration.js';
import type { Parameter } from '../../sql/ast.js';
import type { IdSource } from '../plan.js';

/** All that binding needs from outside. Parameters and now() become constants, so what is bound serves one run. */
export interface BindContext {
  readonly catalog: CatalogReader;
  readonly ids: IdSource;
  readonly settings: { readonly integerDivision: boolean };
  /** Functions beyond the registry's. A name without a schema is looked for along `path`, if there is one. */
  readonly functions?: {
    find(schema: string | undefined, name: string, path?: readonly string[]): ScalarFunction | undefined;
  };
  /** The variable of a program that a name means, if no column has it. */
  variable?(name: string): Constant | undefined;
  /** Casts of text columns to a TIMESTAMP with no unit give nanoseconds, as one has met digits that need them. */
  readonly nanosecondText?: boolean;
  /** The value given for a parameter. Throws if there is none. */
  parameters(parameter: Parameter): Constant;
  /** Computes an expression that reads no column. A list of more than `listBytes` gives a LIMIT error. */
  evaluate(expr: Expr, listBytes?: number): Value;
  /**
   * Opens `FROM 'file'`, where there is no function name, or a call of a `read_…` function. The name and the options'
   * names are in lower case.
   */
  openExternal(
    functionName: string | undefined,
    args: Constant[],
    options: Map<string, Constant>,
  ): Promise<ExternalTable>;
}

/** The context with some of its parts replaced. */
export function overriding(context: BindContext, parts: Partial<BindContext>): BindContext {
  const { catalog, ids, settings, functions, nanosecondText } = context;
  return {
    catalog,
    ids,
    settings,
    functions,
    variable: (name) => context.variable?.(name),
    nanosecondText,
    parameters: (parameter) => context.parameters(parameter),
    evaluate: (...args) => context.evaluate(...args),
    openExternal: (...args) => context.openExternal(...args),
    ...parts,
  };
}
