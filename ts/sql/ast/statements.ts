import type { Position } from '../../core/errors.js';
import type { Expression, Name, Node, Parameter, QualifiedName, TypeName } from './expressions.js';
import type { CommonTable, NamedTable, Query, SelectItem, TableReference } from './queries.js';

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
