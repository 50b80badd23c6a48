import type { Name, QualifiedName } from '../ast.js';
import { nameOf, stringOf } from '../lexemes.js';
import type { Token, Tokens } from '../tokens.js';
import { NONE, type Actions } from './action.js';

/** Names and lists. */
export function commonActions(tokens: Tokens): Actions {
  const name = (token: Token): Name => ({ name: nameOf(tokens, token), at: tokens.at(token) });
  return {
    name,
    word: name,
    bareAlias: name,
    stringName: (token: Token): Name => ({ name: stringOf(tokens, token), at: tokens.at(token) }),
    qualifiedName: (first: Name, _dot?: Token, second?: Name): QualifiedName =>
      second ? { schema: first.name, name: second.name, at: first.at } : first,
    list: (first: unknown, _commas: Token[], rest: unknown[]) => [first, ...rest],
    optionalList: (items?: unknown[]) => items ?? NONE,
    one: (item: unknown) => [item],
  };
}
