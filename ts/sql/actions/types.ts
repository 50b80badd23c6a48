import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import type { Name, StructTypeName, TypeName } from '../ast.js';
import { numberOf } from '../lexemes.js';
import type { Token, Tokens } from '../tokens.js';
import { NONE, type Actions } from './action.js';

export function typeActions(tokens: Tokens): Actions {
  function wholeNumber(token: Token): number {
    const value = Number(numberOf(tokens, token));
    if (!Number.isSafeInteger(value)) throw tokens.error(token, 'Syntax error: expected a whole number');
    return value;
  }

  return {
    // As in PostgreSQL, a size between the square brackets only documents the list.
    type(base: TypeName, dimensions: unknown[]): TypeName {
      if (dimensions.length > LIMITS.nesting) {
        throw new BodkinError('LIMIT', `Lists are nested more than ${LIMITS.nesting} deep`, { position: base.at });
      }
      return dimensions.reduce<TypeName>((element) => ({ kind: 'list', at: base.at, element }), base);
    },
    baseType_struct: (token: Token, fields: StructTypeName['fields']): TypeName => ({
      kind: 'struct',
      at: tokens.at(token),
      fields,
    }),
    fieldType: ({ name }: Name, type: TypeName) => ({ name, type }),
    baseType_sign: (sign: Token): TypeName => ({
      kind: 'named',
      at: tokens.at(sign),
      name: tokens.is(sign, 'unsigned') ? 'integer unsigned' : 'integer',
      args: NONE,
    }),
    baseType_named({ name: first, at }: Name, second?: Token, args?: Token[], suffix?: string): TypeName {
      let name = first.toLowerCase();
      if (second !== undefined) name += ` ${tokens.spelling(second)}`;
      if (suffix !== undefined) name += ` ${suffix}`;
      return { kind: 'named', at, name, args: args?.map(wholeNumber) ?? NONE };
    },
  };
}
