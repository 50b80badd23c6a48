import { BodkinError } from '../../core/errors.js';
import { type Actions, NONE, type Written } from '../../sql/actions/action.js';
import type { Expression, Name, QualifiedName, TypeName } from '../../sql/ast.js';
import { stringOf } from '../../sql/lexemes.js';
import { TextPosition, type Token, type Tokens } from '../../sql/tokens.js';
import type { Block, CreateRoutine, Declaration, DropRoutine, Parameter, RoutineKind, RoutineSource } from './ast.js';
import { callCommand } from './block-actions.js';

/** A language or a flag. */
type Option = Name | string;

function parameter(name: Name, mode: string, type: TypeName): Parameter {
  return { ...name, mode: (mode === 'inout' ? 'in out' : mode) as Parameter['mode'], type };
}

function splitOptions(options: readonly Option[]): Pick<CreateRoutine, 'language' | 'flags'> {
  const [language, second] = options.filter((option) => typeof option !== 'string');
  if (second) throw new BodkinError('SYNTAX', 'Syntax error: expected one LANGUAGE', { position: second.at });
  return { language, flags: options.filter((option) => typeof option === 'string') };
}

export function routineActions(tokens: Tokens): Actions {
  return {
    program_call: (_call: Token, call: Expression) => callCommand(call),
    program_create: (
      _create: Token,
      or: Token | undefined,
      _replace: Token | undefined,
      routine: Token,
      ifNotExists: Token | undefined,
      name: QualifiedName,
      parameters: readonly Parameter[] = NONE,
      returns: TypeName | undefined,
      before: Option[],
      source: RoutineSource,
      after: Option[],
    ): CreateRoutine => ({
      kind: 'create',
      routine: tokens.spelling<RoutineKind>(routine),
      name,
      orReplace: or !== undefined,
      ifNotExists: ifNotExists !== undefined,
      parameters,
      returns,
      source,
      ...splitOptions([...before, ...after]),
    }),
    program_drop: (
      _drop: Token,
      routine: Token,
      ifExists: Token | undefined,
      name: QualifiedName,
      types?: TypeName[],
    ): DropRoutine => ({
      kind: 'drop',
      routine: tokens.spelling<RoutineKind>(routine),
      name,
      ifExists: ifExists !== undefined,
      types,
    }),
    routineParameter_modeFirst: (mode: string, name: Name, type: TypeName) => parameter(name, mode, type),
    routineParameter_nameFirst: (name: Name, mode = 'in', type: TypeName) => parameter(name, mode, type),
    droppedParameter_type: (type: TypeName) => type,
    droppedParameter_declared: ({ type }: Parameter) => type,
    routineOption_flag: (word: Token): Option => tokens.spelling(word),
    routineSource_quoted(_as: Token, token: Token): RoutineSource {
      const quote = /^(\$.*?\$|e?')/i.exec(tokens.text(token))?.[0] ?? '';
      return { text: stringOf(tokens, token), at: new TextPosition(tokens.sql, tokens.starts[token] + quote.length) };
    },
    routineSource_inline: (_as: Token | undefined, { value, text }: Written<Block>) => ({ text, block: value }),
    routineBody: (_declare: Token | undefined, declarations: Declaration[], block: Block): Block => ({
      ...block,
      declarations,
    }),
  };
}
