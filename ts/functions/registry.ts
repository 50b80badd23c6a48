import { internalError } from '../core/errors.js';
import { nameKey } from '../core/names.js';
import type { FunctionDeclaration } from './declaration.js';
import { FAMILIES } from './families.js';

const byName = new Map<string, FunctionDeclaration>();
for (const declaration of Object.values(FAMILIES).flat()) {
  for (const name of declaration.names) {
    if (byName.has(name)) throw internalError(`two functions are named ${name}`);
    byName.set(name, declaration);
  }
}

export function findFunction(name: string): FunctionDeclaration | undefined {
  return byName.get(nameKey(name));
}

export function functionNames(): Iterable<string> {
  return byName.keys();
}

/** The declaration of a function that a bound plan names. */
export function boundFunction<Kind extends FunctionDeclaration['kind']>(
  kind: Kind,
  name: string,
): Extract<FunctionDeclaration, { kind: Kind }> {
  const declaration = byName.get(name);
  if (declaration?.kind !== kind) throw internalError(`${name} is not a ${kind} function`);
  return declaration as Extract<FunctionDeclaration, { kind: Kind }>;
}
