import type { JsonTable } from '../json-ast.js';
import type {
  Direction,
  Expression,
  Name,
  NamedArgument,
  Node,
  OrderItem,
  QualifiedName,
  WindowSpecification,
} from './expressions.js';

/** A body with its WITH, ORDER BY and LIMIT. FETCH FIRST arrives as `limit`; LIMIT ALL as none. */
export interface Query extends Node<'query'> {
  readonly recursive: boolean;
  readonly ctes: readonly CommonTable[];
  readonly body: QueryBody;
  readonly orderBy: readonly OrderItem[];
  /** ORDER BY ALL, in which case `orderBy` is empty. */
  readonly orderByAll?: Direction;
  readonly limit?: Expression;
  readonly offset?: Expression;
}

/** A body is itself a Query only where it was bracketed and has a WITH, ORDER BY or LIMIT of its own. */
export type QueryBody = Select | Values | SetOperation | Query;

export interface CommonTable extends Name {
  readonly columns: readonly Name[];
  readonly materialized?: boolean;
  readonly query: Query;
}

/** Two or more operands joined, from the left, by the same operator. */
export interface SetOperation extends Node<'setOperation'> {
  readonly operator: 'union' | 'intersect' | 'except';
  readonly all: boolean;
  readonly byName: boolean;
  readonly operands: readonly QueryBody[];
}

/** The parser does not check that the rows are equally long. */
export interface Values extends Node<'values'> {
  readonly rows: readonly (readonly Expression[])[];
  /** The same rows, if they are many and all literals. `rows` is then built only when it is read, which is slow. */
  readonly literals?: LiteralRows;
}

export interface LiteralRows {
  readonly length: number;
  readonly width: number;
  column(index: number): Cells;
}

/** One column of VALUES. */
export interface Cells {
  readonly length: number;
  at(row: number): Expression;
}

/** `FROM t` without SELECT has one Star item. */
export interface Select extends Node<'select'> {
  /** False with DISTINCT ON. */
  readonly distinct: boolean;
  readonly distinctOn: readonly Expression[];
  readonly items: readonly SelectItem[];
  /** The items that commas separate. */
  readonly from: readonly TableReference[];
  readonly where?: Expression;
  readonly groupBy: readonly GroupingElement[];
  readonly groupByAll: boolean;
  readonly having?: Expression;
  readonly windows: readonly (Name & { readonly window: WindowSpecification })[];
  readonly qualify?: Expression;
}

export interface SelectItem {
  readonly expression: Expression;
  readonly alias?: Name;
  /** The expression as written. */
  readonly text: string;
}

/** `(a, b)` is a Row, and `()` an empty one, here and inside the three forms. */
export type GroupingElement = Expression | Rollup | GroupingSets;

export interface Rollup extends Node<'rollup' | 'cube'> {
  readonly items: readonly Expression[];
}

export interface GroupingSets extends Node<'groupingSets'> {
  readonly sets: readonly GroupingElement[];
}

export type TableReference = NamedTable | FileTable | FunctionTable | JsonTable | DerivedTable | Join;

export interface TableAlias extends Name {
  readonly columns: readonly Name[];
}

export interface NamedTable extends Node<'table'>, QualifiedName {
  readonly alias?: TableAlias;
}

/** `FROM 'flights.parquet'` */
export interface FileTable extends Node<'file'> {
  readonly path: string;
  readonly alias?: TableAlias;
}

export interface FunctionTable extends Node<'function'> {
  readonly name: string;
  readonly args: readonly Expression[];
  readonly named: readonly NamedArgument[];
  readonly ordinality: boolean;
  readonly alias?: TableAlias;
}

/** A subquery or VALUES. A bracketed join with an alias arrives as `SELECT *` from that join. */
export interface DerivedTable extends Node<'derived'> {
  readonly query: Query;
  readonly lateral: boolean;
  readonly alias?: TableAlias;
}

/** Unless `natural` or `cross`, a join has either `on` or `using`. */
export interface Join extends Node<'join'> {
  readonly type: 'inner' | 'left' | 'right' | 'full' | 'cross' | 'semi' | 'anti';
  readonly natural: boolean;
  readonly left: TableReference;
  readonly right: TableReference;
  readonly on?: Expression;
  readonly using: readonly Name[];
}
