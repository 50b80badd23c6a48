import type { Expression, Name, OptionValue, TableOption } from '../ast.js';
import { stringOf } from '../lexemes.js';
import type { Token, Tokens } from '../tokens.js';
import type { Actions, Written } from './action.js';
import { stored } from './columns.js';

type Sign = Token | undefined;

export function optionActions(tokens: Tokens): Actions {
  const valued = (token: Token, { name, at }: Name): OptionValue => ({ name: tokens.text(token), at, value: name });
  return {
    tableOption_comment: (_comment: Token, _sign: Sign, text: Token): TableOption => ({
      kind: 'comment',
      text: stringOf(tokens, text),
    }),
    tableOption_rowFormat: (token: Token, _sign: Sign, value: Name): TableOption => ({
      kind: 'rowFormat',
      format: valued(token, value),
    }),
    tableOption_properties: (_token: Token, _sign: Sign, properties: OptionValue[]): TableOption => ({
      kind: 'semistructProperties',
      properties,
    }),
    tableOption_encodingType: (token: Token, _sign: Sign, value: Name): TableOption => ({
      kind: 'semistructType',
      type: valued(token, value),
    }),
    tableOption_partition: (
      token: Token,
      _by: Token,
      _method: Name,
      _columns: Sign,
      keys: Written<Expression>[],
    ): TableOption => ({
      kind: 'partition',
      at: tokens.at(token),
      keys: keys.map(stored),
    }),
    tableProperty: (name: Name, _sign: Token, value: Name): OptionValue => ({ ...name, value: value.name }),
    tableSetting_number: (minus: Sign, token: Token): Name => ({
      name: tokens.text(minus ?? token, token),
      at: tokens.at(token),
    }),
    alteration_options: (_set: Sign, options: TableOption[]) => ({ kind: 'setOptions', options }),
  };
}
