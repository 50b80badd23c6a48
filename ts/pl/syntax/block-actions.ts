import { BodkinError } from '../../core/errors.js';
import { type Actions, type Located, NONE } from '../../sql/actions/action.js';
import type { Expression, Name, Query, StatementBody, TypeName } from '../../sql/ast.js';
import type { Token, Tokens } from '../../sql/tokens.js';
import type { Block, Branch, Command, Declaration, Handler, LoopHead, Statement } from './ast.js';

type Body = readonly Statement[];

export function callCommand(call: Expression): Command & { kind: 'call' } {
  if (call.kind === 'call' || call.kind === 'column' || call.kind === 'field') return { kind: 'call', call };
  throw new BodkinError('SYNTAX', 'Syntax error: expected a call, or := to assign', { position: call.at });
}

export function blockActions(): Actions {
  return {
    block: (_declare: Token | undefined, declarations: readonly Declaration[] = NONE, block: Block): Block => ({
      ...block,
      declarations,
    }),
    blockBody: (_begin: Token, body: Body, _exception?: Token, handlers: readonly Handler[] = NONE): Block => ({
      kind: 'block',
      declarations: NONE,
      body,
      handlers,
    }),
    handler: (_when: Token, first: Name, _ors: Token[], rest: Name[], _then: Token, body: Body): Handler => ({
      names: [first, ...rest],
      body,
    }),
    declaration_exception: (name: Name): Declaration => ({ kind: 'exception', ...name }),
    declaration_variable: (
      name: Name,
      constant: Token | undefined,
      type: TypeName,
      not?: Token,
      _null?: Token,
      _sign?: Token,
      value?: Expression,
    ): Declaration => ({
      kind: 'variable',
      ...name,
      type,
      constant: constant !== undefined,
      notNull: not !== undefined,
      value,
    }),
    blockStatement: ({ value, at }: Located<Command>): Statement => ({ ...value, at }),
  };
}

export function controlActions(tokens: Tokens): Actions {
  return {
    command_assign: (target: Name, _sign: Token, value: Expression): Command => ({ kind: 'assign', target, value }),
    command_if: (_if: Token, first: Branch, _elsifs: Token[], rest: Branch[], _else?: Token, otherwise?: Body) => ({
      kind: 'if',
      branches: [first, ...rest],
      otherwise,
    }),
    command_case: (
      _case: Token,
      operand: Expression | undefined,
      _whens: Token[],
      branches: Branch[],
      _else?: Token,
      otherwise?: Body,
    ): Command => ({ kind: 'case', operand, branches, otherwise }),
    guarded: (when: Expression, _then: Token, body: Body): Branch => ({ when, body }),
    command_loop: (
      _open: Token | undefined,
      label: Name | undefined,
      _close: Token | undefined,
      head: LoopHead | undefined,
      _loop: Token,
      body: Body,
    ): Command => ({ kind: 'loop', label, head, body }),
    loopHead_while: (_while: Token, condition: Expression): LoopHead => ({ kind: 'while', condition }),
    loopHead_query: (_for: Token, variable: Name, _in: Token, query: Query) => ({ kind: 'query', variable, query }),
    loopHead_range: (
      _for: Token,
      variable: Name,
      _in: Token,
      reverse: Token | undefined,
      low: Expression,
      _dots: Token,
      high: Expression,
    ): LoopHead => ({ kind: 'range', variable, reverse: reverse !== undefined, low, high }),
    command_exit: (word: Token, label?: Name, _when?: Token, condition?: Expression): Command => ({
      kind: tokens.spelling<'exit' | 'continue'>(word),
      label,
      condition,
    }),
    command_raise: (_raise: Token, _exception?: Token, value?: Expression): Command => ({ kind: 'raise', value }),
    command_return: (_return: Token, value?: Expression): Command => ({ kind: 'return', value }),
    command_null: (): Command => ({ kind: 'null' }),
    command_explicitCall: (_call: Token, call: Expression) => callCommand(call),
    command_call: (_name: Name, call: Expression) => callCommand(call),
  };
}

/** SQL inside a block, built with the actions of the SQL grammar. */
export function embeddedActions(sql: Actions): Actions {
  const { select, query } = sql as Readonly<Record<string, (...parts: unknown[]) => unknown>>;
  return {
    selectInto: (projection: unknown, into: Name[], from: unknown = NONE) => [[projection, from], into],
    command_select(ctes: unknown, [head, into]: [unknown, Name[]], ...clauses: unknown[]): Command {
      const [where, grouping, word, having, order, limits] = clauses;
      const statement = query(ctes, select(head, where, grouping, word, having), order, limits) as Query;
      return { kind: 'sql', statement, into };
    },
    command_sql: (statement: StatementBody, into: readonly Name[] = NONE) => ({ kind: 'sql', statement, into }),
    command_definition: (statement: StatementBody): Command => ({ kind: 'sql', statement, into: NONE }),
    command_transaction({ at }: StatementBody): never {
      throw new BodkinError('UNSUPPORTED', 'A block is atomic, so it cannot control transactions', { position: at });
    },
  };
}
