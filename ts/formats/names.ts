import { nameKey } from '../core/names.js';

/**
 * The names with `_1`, `_2`, … added to each repeat. A name that occurs once never changes. `key` says which names
 * are the same: by default those that differ only in case.
 */
export function uniqueNames(names: readonly string[], key: (name: string) => string = nameKey): string[] {
  const taken = new Set(names.map(key));
  const suffixes = new Map<string, number>();
  return names.map((name) => {
    let suffix = suffixes.get(key(name));
    if (suffix === undefined) {
      suffixes.set(key(name), 0);
      return name;
    }
    while (taken.has(key(`${name}_${++suffix}`)));
    suffixes.set(key(name), suffix);
    taken.add(key(`${name}_${suffix}`));
    return `${name}_${suffix}`;
  });
}

/** Property names for columns, which keep every column when names repeat. */
export function propertyNames(fields: readonly { readonly name: string }[]): string[] {
  return uniqueNames(
    fields.map((field) => field.name),
    (name) => name,
  );
}
