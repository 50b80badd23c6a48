// The syntax tree of blocks and routines. Expressions, types and SQL statements are those of ts/sql/ast.ts.
import type { Position } from '../../core/errors.js';
import type { Expression, Name, QualifiedName, Query, StatementBody, TypeName } from '../../sql/ast.js';

export interface Block {
  readonly kind: 'block';
  readonly declarations: readonly Declaration[];
  readonly body: readonly Statement[];
  readonly handlers: readonly Handler[];
}

export type Declaration = (Name & { readonly kind: 'exception' }) | VariableDeclaration;

export interface VariableDeclaration extends Name {
  readonly kind: 'variable';
  readonly type: TypeName;
  readonly constant: boolean;
  readonly notNull: boolean;
  readonly value?: Expression;
}

export interface Handler {
  readonly names: readonly Name[];
  readonly body: readonly Statement[];
}

export type Statement = Command & { readonly at: Position };

export type Command =
  | Block
  | Choice
  | Loop
  | Exit
  | Sql
  | { readonly kind: 'assign'; readonly target: Name; readonly value: Expression }
  | { readonly kind: 'raise' | 'return'; readonly value?: Expression }
  | { readonly kind: 'call'; readonly call: Expression }
  | { readonly kind: 'null' };

export interface Choice {
  readonly kind: 'if' | 'case';
  readonly operand?: Expression;
  readonly branches: readonly Branch[];
  readonly otherwise?: readonly Statement[];
}

export interface Branch {
  readonly when: Expression;
  readonly body: readonly Statement[];
}

export interface Loop {
  readonly kind: 'loop';
  readonly label?: Name;
  readonly head?: LoopHead;
  readonly body: readonly Statement[];
}

export type LoopHead =
  | { readonly kind: 'while'; readonly condition: Expression }
  | { readonly kind: 'query'; readonly variable: Name; readonly query: Query }
  | {
      readonly kind: 'range';
      readonly variable: Name;
      readonly reverse: boolean;
      readonly low: Expression;
      readonly high: Expression;
    };

export interface Exit {
  readonly kind: 'exit' | 'continue';
  readonly label?: Name;
  readonly condition?: Expression;
}

export interface Sql {
  readonly kind: 'sql';
  readonly statement: StatementBody;
  readonly into: readonly Name[];
}

export type RoutineKind = 'function' | 'procedure';

export interface Parameter extends Name {
  readonly mode: 'in' | 'out' | 'in out';
  readonly type: TypeName;
}

export interface CreateRoutine {
  readonly kind: 'create';
  readonly routine: RoutineKind;
  readonly name: QualifiedName;
  readonly orReplace: boolean;
  readonly ifNotExists: boolean;
  readonly parameters: readonly Parameter[];
  readonly returns?: TypeName;
  readonly language?: Name;
  /** STRICT, DETERMINISTIC and the like, in lower case. */
  readonly flags: readonly string[];
  readonly source: RoutineSource;
}

/** A body is a `block` unless it is in quotes. Then `at` is where its text starts. */
export type RoutineSource = { readonly text: string } & ({ readonly block: Block } | { readonly at: Position });

export interface DropRoutine {
  readonly kind: 'drop';
  readonly routine: RoutineKind;
  readonly name: QualifiedName;
  readonly ifExists: boolean;
  /** The types of the parameters, if they are listed. */
  readonly types?: readonly TypeName[];
}

export type Program = Block | CreateRoutine | DropRoutine | { readonly kind: 'call'; readonly call: Expression };
