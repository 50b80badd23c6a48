import type { Call, Expression, Name, Query, QueryBody, Select, Star, TableReference } from '../ast.js';
import type { Position } from '../../core/errors.js';

/**
 * Makes a rule's value from those of its parts. A terminal gives its Token, `x?` a value or undefined, and `x*` an array;
 * a repeated or optional sequence gives one of those for each of its parts.
 */
export type Action = (...parts: never[]) => unknown;
export type Actions = Readonly<Record<string, Action>>;

/** The value of `written<rule>`. */
export interface Written<Value> {
  readonly value: Value;
  readonly text: string;
}

/** The value of `located<rule>`. */
export interface Located<Value> {
  readonly value: Value;
  readonly at: Position;
}

export const NONE: readonly never[] = Object.freeze([]);

// Nodes that stand in for other syntax.

export function plainCall(at: Position, name: string, args: readonly Expression[]): Call {
  return { kind: 'call', at, name, args, named: NONE, star: false, distinct: false, orderBy: NONE, withinGroup: NONE };
}

export function columnReference(names: readonly Name[]): Expression & { kind: 'column' } {
  return { kind: 'column', at: names[0].at, parts: names.map(({ name }) => name) };
}

export function plainQuery(body: QueryBody): Query {
  return { kind: 'query', at: body.at, recursive: false, ctes: NONE, body, orderBy: NONE };
}

export function allColumns(at: Position): Select['items'] {
  const star: Star = { kind: 'star', at, qualifier: NONE, exclude: NONE, replace: NONE, rename: NONE };
  return [{ expression: star, text: '*' }];
}

export function selectAllFrom(table: TableReference): Query {
  const { at } = table;
  return plainQuery({
    kind: 'select',
    at,
    distinct: false,
    distinctOn: NONE,
    items: allColumns(at),
    from: [table],
    groupBy: NONE,
    groupByAll: false,
    windows: NONE,
  });
}
