import type { Position } from '../../core/errors.js';
import type { JsonValue } from '../json-ast.js';
import type { Query } from './queries.js';

/** `at` is where the node's first token or its operator stands; its line and column are computed when read. */
export interface Node<Kind extends string> {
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
