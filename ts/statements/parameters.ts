import { BodkinError } from '../core/errors.js';
import { jsonOfPlain, PLAIN_SOURCES } from '../core/json-values.js';
import { INTEGER, JSON_TYPE, TEXT } from '../core/types.js';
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

/** An object or an array that no struct or list type fits is JSON. */
function constantOf(name: string, given: unknown): Constant {
  try {
    const { type, value } = typedValue(name, given);
    if (Array.isArray(value)) PLAIN_SOURCES.set(value, given);
    return constant(value, type);
  } catch (error) {
    if (!(error instanceof BodkinError) || error.code !== 'TYPE') throw error;
    try {
      return constant(jsonOfPlain(given), JSON_TYPE);
    } catch {
      throw error;
    }
  }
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
      return [key, constantOf(nameOf(key), value)];
    }),
  );
}
