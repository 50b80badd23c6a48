// The syntax of JSON_VALUE and JSON_TABLE.
import type { Position } from '../core/errors.js';
import type { Expression, Name, TableAlias, TypeName } from './ast.js';

/** What stands in for a value: an error, or an expression. Undefined means NULL. */
export type JsonOutcome = 'error' | Expression | undefined;

/** A scalar at a path, as a type. */
export interface JsonReading {
  readonly path: Expression;
  readonly type?: TypeName;
  readonly onEmpty?: JsonOutcome;
  readonly onError?: JsonOutcome;
}

export interface JsonValue extends JsonReading {
  readonly kind: 'jsonValue';
  readonly at: Position;
  readonly document: Expression;
}

/** A row for each match of the path. */
export interface JsonRows {
  readonly kind: 'rows';
  readonly path: Expression;
  readonly columns: readonly JsonColumn[];
}

export type JsonColumn =
  | JsonRows
  | (Name & { readonly kind: 'ordinality' })
  | (Name & { readonly kind: 'exists'; readonly path: Expression; readonly type: TypeName })
  | (Name & JsonReading & { readonly kind: 'value' });

export interface JsonTable {
  readonly kind: 'jsonTable';
  readonly at: Position;
  readonly document: Expression;
  readonly rows: JsonRows;
  readonly alias?: TableAlias;
}
