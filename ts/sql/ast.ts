// The syntax tree. Names keep their spelling and lose their quotes. An absent clause is undefined, an absent list is
// empty. Brackets that only group leave no node. Trees are never mutated, and may share nodes.
import type { Position } from '../core/errors.js';
import type { JsonTable, JsonValue } from './json-ast.js';

/** `at` is where the node's first token or its operator stands; its line and column are computed when read. */
interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly at: Position;
}

export interface Name {
  readonly name: string;
  readonly at: Position;
}

export interface QualifiedName extends Name {
  readonly schema?: string;
}

// Types

export type TypeName = NamedType | ListTypeName | StructTypeName;

/** `name` is lower case with single spaces, as in `double precision`, `integer unsigned` or `timestamp with time zone`. */
export interface NamedType extends Node<'named'> {
  readonly name: string;
  readonly args: readonly number[];
}

export interface ListTypeName extends Node<'list'> {
  readonly element: TypeName;
}

export interface StructTypeName extends Node<'struct'> {
  readonly fields: readonly { readonly name: string; readonly type: TypeName }[];
}

// Expressions

export type Expression =
  | Literal
  | Parameter
  | ColumnReference
  | Star
  | DefaultValue
  | Unary
  | Binary
  | Logical
  | Is
  | Between
  | Like
  | InList
  | InQuery
  | Quantified
  | Exists
  | Subquery
  | Case
  | Cast
  | Interval
  | Call
  | Row
  | List
  | Struct
  | Subscript
  | Slice
  | FieldAccess
  | JsonValue
  | Lambda;

export type Literal = NumberLiteral | StringLiteral | BlobLiteral | BooleanLiteral | Node<'null'>;

/** Decimal digits, with any point and exponent as written and no underscores. A minus sign before it is folded in. */
export interface NumberLiteral extends Node<'number'> {
  readonly text: string;
}

export interface StringLiteral extends Node<'string'> {
  readonly value: string;
}

/** `X'0AFF'` */
export interface BlobLiteral extends Node<'blob'> {
  readonly value: Uint8Array;
}

export interface BooleanLiteral extends Node<'boolean'> {
  readonly value: boolean;
}

/** `key` counts from 0 for `?` (within its statement) and `$1`, and is the name for `:name` and `$name`. */
export interface Parameter extends Node<'parameter'> {
  readonly key: number | string;
}

/** `a`, `t.a`, `s.t.a` or `t.a.field`: only the binder can tell which part is which. */
export interface ColumnReference extends Node<'column'> {
  readonly parts: readonly string[];
}

/** `*` or `t.*`: a whole select item, an item of RETURNING or an argument. `count(*)` is a Call with `star` instead. */
export interface Star extends Node<'star'> {
  readonly qualifier: readonly string[];
  readonly exclude: readonly ColumnReference[];
  readonly replace: readonly { readonly expression: Expression; readonly column: Name }[];
  readonly rename: readonly { readonly column: ColumnReference; readonly to: Name }[];
}

/** The word DEFAULT, which means something only as a whole value in INSERT or UPDATE. */
export type DefaultValue = Node<'default'>;

export interface Unary extends Node<'unary'> {
  readonly operator: '-' | '+' | '~' | 'not';
  readonly operand: Expression;
}

export type ComparisonOperator = '=' | '<>' | '<' | '<=' | '>' | '>=';
export type ArithmeticOperator = '+' | '-' | '*' | '/' | '//' | '%' | '**' | '&' | '|' | '<<' | '>>' | '||';

/** Spellings are folded: `==`, `!=`, `^` (power), DIV, MOD and `<=>` arrive as the operators below. */
export interface Binary extends Node<'binary'> {
  readonly operator:
    ComparisonOperator | ArithmeticOperator | '->' | '->>' | 'is distinct from' | 'is not distinct from';
  readonly left: Expression;
  readonly right: Expression;
}

/** A chain of two or more operands. */
export interface Logical extends Node<'and' | 'or'> {
  readonly operands: readonly Expression[];
}

/** IS UNKNOWN, ISNULL, NOTNULL and NOT NULL arrive as tests for `null`. */
export interface Is extends Node<'is'> {
  readonly operand: Expression;
  readonly test: 'null' | 'true' | 'false';
  readonly negated: boolean;
}

export interface Between extends Node<'between'> {
  readonly operand: Expression;
  readonly low: Expression;
  readonly high: Expression;
  readonly negated: boolean;
}

/** `similar` (SIMILAR TO and `~`) matches a regular expression against the whole text, `regexp` against any part. */
export interface Like extends Node<'like'> {
  readonly operator: 'like' | 'ilike' | 'similar' | 'regexp';
  readonly operand: Expression;
  readonly pattern: Expression;
  readonly escape?: Expression;
  readonly negated: boolean;
}

/** `values` may be empty. `x IN list` without round brackets arrives as `contains(list, x)`. */
export interface InList extends Node<'inList'> {
  readonly operand: Expression;
  readonly values: readonly Expression[];
  readonly negated: boolean;
}

export interface InQuery extends Node<'inQuery'> {
  readonly operand: Expression;
  readonly query: Query;
  readonly negated: boolean;
}

/** `x < ANY (…)`, over the rows of a Subquery or else the elements of a list. SOME arrives as `any`. */
export interface Quantified extends Node<'quantified'> {
  readonly operator: ComparisonOperator;
  readonly quantifier: 'any' | 'all';
  readonly operand: Expression;
  readonly source: Expression;
}

export interface Exists extends Node<'exists'> {
  readonly query: Query;
}

/** A scalar subquery, or as `arrayQuery` the list `ARRAY(SELECT …)`. */
export interface Subquery extends Node<'subquery' | 'arrayQuery'> {
  readonly query: Query;
}

export interface Case extends Node<'case'> {
  readonly operand?: Expression;
  readonly branches: readonly { readonly when: Expression; readonly then: Expression }[];
  readonly otherwise?: Expression;
}

/** CAST, TRY_CAST (`lenient`), `x::type`, and typed literals such as `DATE '2024-01-01'`. */
export interface Cast extends Node<'cast'> {
  readonly operand: Expression;
  readonly type: TypeName;
  readonly lenient: boolean;
}

/** `INTERVAL 3 DAY`, `INTERVAL '3' DAY`, `INTERVAL '3 days'`. The unit is lower case and singular. */
export interface Interval extends Node<'interval'> {
  readonly value: Expression;
  readonly unit?: string;
}

/** `name := value` or `name => value`. In a table function, `name = value` too. */
export interface NamedArgument extends Name {
  readonly value: Expression;
}

/**
 * Special forms arrive as plain calls: EXTRACT as `date_part('part', x)`, POSITION as `strpos(text, sought)`,
 * SUBSTRING as `substring(x, from[, count])`, TRIM as `trim`, `ltrim` or `rtrim(x[, characters])`, and `x.f(y)` as
 * `f(x, y)`. Bare CURRENT_DATE, CURRENT_TIME, CURRENT_TIMESTAMP, LOCALTIME and LOCALTIMESTAMP are calls without arguments.
 * COALESCE, NULLIF, IF, GROUPING and UNNEST are calls like any other.
 */
export interface Call extends Node<'call'> {
  readonly name: string;
  readonly args: readonly Expression[];
  readonly named: readonly NamedArgument[];
  /** Written as `x.f(y)`, where x may also be a schema. */
  readonly dotted?: boolean;
  /** `f(*)`, whose `args` are empty. */
  readonly star: boolean;
  readonly distinct: boolean;
  /** `f(x ORDER BY y)` */
  readonly orderBy: readonly OrderItem[];
  /** `f(x) WITHIN GROUP (ORDER BY y)` */
  readonly withinGroup: readonly OrderItem[];
  readonly filter?: Expression;
  readonly nulls?: 'ignore' | 'respect';
  readonly over?: WindowSpecification;
}

/** `(a, b)` or `ROW(a, b)` */
export interface Row extends Node<'row'> {
  readonly items: readonly Expression[];
}

/** `[a, b]` or `ARRAY[a, b]`. A comprehension arrives as calls of `list_transform` and `list_filter`. */
export interface List extends Node<'list'> {
  readonly items: readonly Expression[];
}

export interface Struct extends Node<'struct'> {
  readonly fields: readonly NamedArgument[];
}

export interface Subscript extends Node<'subscript'> {
  readonly operand: Expression;
  readonly index: Expression;
}

export interface Slice extends Node<'slice'> {
  readonly operand: Expression;
  readonly from?: Expression;
  readonly to?: Expression;
  readonly step?: Expression;
}

/** `.name` after anything but a column reference. */
export interface FieldAccess extends Node<'field'> {
  readonly operand: Expression;
  readonly name: string;
}

/** `x -> x + 1`, `(x, i) -> …` or `lambda x: …`, as an argument. */
export interface Lambda extends Node<'lambda'> {
  readonly parameters: readonly string[];
  readonly body: Expression;
}

// Ordering and windows

export interface Direction {
  readonly descending: boolean;
  readonly nulls?: 'first' | 'last';
}

export interface OrderItem extends Direction {
  readonly expression: Expression;
}

/** `OVER w` has only a `base`. */
export interface WindowSpecification {
  readonly base?: Name;
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly OrderItem[];
  readonly frame?: WindowFrame;
}

export interface WindowFrame {
  readonly at: Position;
  readonly unit: 'rows' | 'range' | 'groups';
  readonly start: FrameBound;
  /** The current row when only a start is written. */
  readonly end: FrameBound;
  /** Undefined for NO OTHERS too. */
  readonly exclude?: 'current row' | 'group' | 'ties';
}

export type FrameBound =
  | { readonly kind: 'unbounded preceding' | 'current row' | 'unbounded following' }
  | { readonly kind: 'preceding' | 'following'; readonly offset: Expression };

// Queries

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

// Statements

export type Statement = StatementBody & {
  /** The distinct keys of the statement's parameters, in order of first use. */
  readonly parameters: readonly Parameter['key'][];
};

export type StatementBody =
  | Query
  | Explain
  | Insert
  | Update
  | Delete
  | Truncate
  | CopyFrom
  | CopyTo
  | CreateTable
  | CreateTableAs
  | CreateView
  | CreateIndex
  | CreateSchema
  | AlterTable
  | Drop
  | UseSchema
  | SetOption
  | Begin
  | Node<'commit' | 'rollback'>
  | Node<'checkpoint'>
  | Pragma
  | Savepoint
  | SetIsolation
  | Describe
  | Show
  | ShowTable
  | Program;

/** A PL block, CALL, or CREATE or DROP of a routine: where it stands in its script, for ts/pl to parse. */
export interface Program extends Node<'program'> {
  readonly sql: string;
  readonly offset: number;
}

export interface Explain extends Node<'explain'> {
  readonly analyze: boolean;
  readonly statement: StatementBody;
}

/** A WITH before INSERT, UPDATE or DELETE is in `ctes`. RETURNING is absent when `returning` is empty. */
interface Write<Kind extends string> extends Node<Kind> {
  readonly recursive: boolean;
  readonly ctes: readonly CommonTable[];
  readonly table: QualifiedName;
  readonly alias?: Name;
  readonly returning: readonly SelectItem[];
}

export interface Insert extends Write<'insert'> {
  readonly columns: readonly Name[];
  readonly byName: boolean;
  /** Undefined for DEFAULT VALUES. `VALUES …` is a Query whose body is Values. */
  readonly source?: Query;
  readonly onConflict?: OnConflict;
}

/**
 * INSERT OR IGNORE and INSERT IGNORE arrive as `nothing`, INSERT OR REPLACE as `replace`, and ON DUPLICATE KEY UPDATE as
 * `update` with no target. `VALUES(a)` in an expression arrives as the column `excluded.a`.
 */
export interface OnConflict {
  readonly at: Position;
  readonly action: 'nothing' | 'update' | 'replace';
  readonly columns: readonly Name[];
  readonly constraint?: Name;
  readonly assignments: readonly Assignment[];
  readonly where?: Expression;
}

export interface Assignment {
  readonly column: Name;
  readonly value: Expression;
}

export interface Update extends Write<'update'> {
  readonly assignments: readonly Assignment[];
  readonly from: readonly TableReference[];
  readonly where?: Expression;
}

export interface Delete extends Write<'delete'> {
  readonly using: readonly TableReference[];
  readonly where?: Expression;
}

export interface Truncate extends Node<'truncate'> {
  readonly table: QualifiedName;
}

export interface CopyOption extends Name {
  readonly value?: Expression;
}

export interface CopyFrom extends Node<'copyFrom'> {
  readonly table: QualifiedName;
  readonly columns: readonly Name[];
  readonly path: Expression;
  readonly options: readonly CopyOption[];
}

/** A table arrives as a query of its columns. */
export interface CopyTo extends Node<'copyTo'> {
  readonly query: Query;
  readonly path: Expression;
  readonly options: readonly CopyOption[];
}

interface Create<Kind extends string> extends Node<Kind> {
  readonly name: QualifiedName;
  readonly orReplace: boolean;
  readonly temporary: boolean;
  readonly ifNotExists: boolean;
}

/** An expression that the catalog keeps, with its text as written. */
export interface StoredExpression {
  readonly expression: Expression;
  readonly text: string;
}

export interface ColumnDeclaration extends Name {
  readonly type: TypeName;
  readonly notNull: boolean;
  readonly autoIncrement: boolean;
  readonly default?: StoredExpression;
  readonly generated?: StoredExpression & { readonly stored: boolean };
  readonly comment?: string;
  /** Those written on the column, in the form they would have on the table. */
  readonly constraints: readonly Constraint[];
}

export type Constraint = (KeyConstraint | CheckConstraint | ForeignKey) & { readonly name?: string };

export interface KeyConstraint extends Node<'primaryKey' | 'unique'> {
  readonly columns: readonly Name[];
}

export interface CheckConstraint extends Node<'check'>, StoredExpression {}

export type ReferentialAction = 'no action' | 'restrict' | 'cascade' | 'set null' | 'set default';

export interface ForeignKey extends Node<'foreignKey'> {
  readonly columns: readonly Name[];
  readonly table: QualifiedName;
  /** Empty for the other table's primary key. */
  readonly referenced: readonly Name[];
  readonly onDelete: ReferentialAction;
  readonly onUpdate: ReferentialAction;
}

export interface IndexDeclaration extends Node<'index'> {
  readonly name?: string;
  readonly unique: boolean;
  /** The word after USING, in lower case. */
  readonly method?: string;
  readonly columns: readonly (Name & { readonly descending: boolean })[];
}

export interface CreateTable extends Create<'createTable'> {
  readonly columns: readonly ColumnDeclaration[];
  readonly constraints: readonly Constraint[];
  readonly indexes: readonly IndexDeclaration[];
  readonly options: readonly TableOption[];
}

/** `name = value`, where the value is a word, a string or a number. */
export interface OptionValue extends Name {
  readonly value: string;
}

export type TableOption =
  | { readonly kind: 'comment'; readonly text: string }
  | { readonly kind: 'rowFormat'; readonly format: OptionValue }
  | { readonly kind: 'semistructProperties'; readonly properties: readonly OptionValue[] }
  | { readonly kind: 'semistructType'; readonly type: OptionValue }
  | (Node<'partition'> & { readonly keys: readonly StoredExpression[] });

export interface CreateTableAs extends Create<'createTableAs'> {
  readonly columns: readonly Name[];
  readonly query: Query;
}

export interface CreateView extends Create<'createView'> {
  readonly columns: readonly Name[];
  readonly query: Query;
  /** The query as written. */
  readonly text: string;
}

export interface CreateIndex extends Node<'createIndex'> {
  readonly ifNotExists: boolean;
  readonly table: QualifiedName;
  readonly index: IndexDeclaration;
}

export interface CreateSchema extends Node<'createSchema'>, Name {
  readonly ifNotExists: boolean;
}

export interface AlterTable extends Node<'alterTable'> {
  readonly table: QualifiedName;
  readonly ifExists: boolean;
  readonly actions: readonly AlterAction[];
}

export type AlterAction =
  | { readonly kind: 'addColumn'; readonly column: ColumnDeclaration; readonly ifNotExists: boolean }
  | { readonly kind: 'dropColumn'; readonly column: Name; readonly ifExists: boolean }
  | { readonly kind: 'renameColumn'; readonly column: Name; readonly to: Name }
  | { readonly kind: 'modifyColumn'; readonly column: ColumnDeclaration }
  | { readonly kind: 'setType'; readonly column: Name; readonly type: TypeName; readonly using?: Expression }
  | { readonly kind: 'setDefault'; readonly column: Name; readonly default?: StoredExpression }
  | { readonly kind: 'setNotNull'; readonly column: Name; readonly notNull: boolean }
  | { readonly kind: 'addConstraint'; readonly constraint: Constraint }
  | { readonly kind: 'addIndex'; readonly index: IndexDeclaration }
  | { readonly kind: 'dropConstraint' | 'dropIndex'; readonly name: Name; readonly ifExists: boolean }
  | { readonly kind: 'setOptions'; readonly options: readonly TableOption[] }
  | { readonly kind: 'renameTable'; readonly to: Name };

export interface Drop extends Node<'drop'> {
  readonly object: 'table' | 'view' | 'index' | 'schema';
  readonly names: readonly QualifiedName[];
  readonly ifExists: boolean;
  readonly cascade: boolean;
  /** `DROP INDEX name ON table` */
  readonly table?: QualifiedName;
}

export interface Pragma extends Node<'pragma'>, Name {}

export interface UseSchema extends Node<'useSchema'>, Name {}

/** A bare word as the value arrives as a string. `value` is undefined for RESET and for `= DEFAULT`. */
export interface SetOption extends Node<'set'>, Name {
  readonly value?: Expression;
}

export type IsolationLevel = 'read uncommitted' | 'read committed' | 'repeatable read' | 'snapshot' | 'serializable';

export interface Begin extends Node<'begin'> {
  readonly isolation?: IsolationLevel;
  readonly readOnly: boolean;
}

export interface Savepoint extends Node<'savepoint' | 'releaseSavepoint' | 'rollbackToSavepoint'>, Name {}

/** SET [SESSION] TRANSACTION ISOLATION LEVEL … */
export interface SetIsolation extends Node<'setIsolation'> {
  readonly isolation: IsolationLevel;
  readonly session: boolean;
}

/** SHOW COLUMNS FROM t arrives as DESCRIBE t, and DESCRIBE 'file' as a query of that file. */
export interface Describe extends Node<'describe'> {
  readonly target: NamedTable | Query;
}

export interface Show extends Node<'show'> {
  readonly subject: 'tables' | 'views' | 'schemas' | 'functions';
  /** SHOW TABLES FROM schema */
  readonly schema?: Name;
}

export interface ShowTable extends Node<'showIndexes' | 'showCreate'> {
  readonly table: QualifiedName;
}
