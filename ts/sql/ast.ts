// The syntax tree. Names keep their spelling and lose their quotes. An absent clause is undefined, an absent list is
// empty. Brackets that only group leave no node. Trees are never mutated, and may share nodes.
export type * from './ast/expressions.js';
export type * from './ast/queries.js';
export type * from './ast/statements.js';
