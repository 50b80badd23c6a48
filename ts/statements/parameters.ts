import { BodkinError } from '../core/errors.js';
import { INTEGER, TEXT } from '../core/types.js';
import { constant, type Constant } from '../expression/expr.js';
import { typedValue } from '../formats/objects.js';
import { counted } from '../plan/bind/errors.js';
import type { Parameter } from '../sql/ast.js';

/** Values for `?` and `$1` in order, or for `:name` by name. */
export type Parameters = readonly unknown[] | Readonly<Record<string, unknown>>;

type Key = Parameter['key'];

function nameOf(key: Key): string {
  return typeof key === 'number' ? `$${key + 1}` : `:${key}`;
}

/** The constant for each of a statement's parameters. Missing and surplus values are errors. */
export function bindParameters(keys: readonly Key[], given: Parameters | undefined | null): Map<Key, Constant> {
  const values = given ?? [];
  if (typeof values !== 'object') throw new BodkinError('TYPE', 'Parameters must be an array or an object');
  const wanted = keys.reduce<number>((most, key) => (typeof key === 'number' ? Math.max(most, key + 1) : most), 0);
  const byName = keys.some((key) => typeof key === 'string');
  if (Array.isArray(values) && !byName && values.length !== wanted) {
    const message = `The statement has ${counted(wanted, 'parameter')}, but was given ${counted(values.length, 'value')}`;
    throw new BodkinError('TYPE', message);
  }
  return new Map(
    keys.map((key) => {
      const value = Object.hasOwn(values, key) ? (values as Record<Key, unknown>)[key] : undefined;
      if (value === undefined) throw new BodkinError('TYPE', `No value was given for the parameter ${nameOf(key)}`);
      if (typeof value === 'string') return [key, constant(value, TEXT)];
      if (Number.isSafeInteger(value)) return [key, constant(BigInt(value as number), INTEGER)];
      const typed = typedValue(nameOf(key), value);
      return [key, constant(typed.value, typed.type)];
    }),
  );
}
