import { BodkinError } from '../core/errors.js';
import { didYouMean, nameKey } from '../core/names.js';
import type { SqlType } from '../core/types.js';
import type { Value } from '../core/value.js';

/** An option that gives columns their types, by name or else in order. A higher layer has read the types' names. */
export interface DeclaredTypes {
  readonly declared: readonly { readonly name: string | undefined; readonly type: SqlType }[];
}

export type GivenOptions = ReadonlyMap<string, Value | DeclaredTypes>;

/** The options whose values are DeclaredTypes. */
export const TYPE_OPTIONS: readonly string[] = ['columns', 'types', 'dtypes', 'column_types', 'hive_types'];

/** The named options of one reader or writer. */
export class Options<Name extends string> {
  private readonly values = new Map<string, Value | DeclaredTypes>();

  /** `aliases` maps other spellings to the names in `names`. */
  constructor(
    owner: string,
    given: GivenOptions,
    names: readonly Name[],
    aliases: ReadonlyMap<string, Name> = new Map(),
  ) {
    for (const [spelling, value] of given) {
      const name = aliases.get(nameKey(spelling)) ?? names.find((known) => known === nameKey(spelling));
      if (name === undefined) {
        const hint = didYouMean(spelling, names) || (names.length > 0 ? `; it has ${names.join(', ')}` : '');
        throw new BodkinError('NAME', `The ${owner} has no option "${spelling}"${hint}`);
      }
      if (this.values.has(name)) throw new BodkinError('NAME', `The option "${name}" is given twice`);
      this.values.set(name, value);
    }
  }

  /** The error for a value that is not what the option takes. */
  invalid(name: Name, expected: string): BodkinError {
    const value = this.values.get(name);
    const shown = typeof value === 'string' ? `'${value}'` : String(value);
    return new BodkinError('TYPE', `The option "${name}" takes ${expected}, not ${shown}`);
  }

  boolean(name: Name): boolean | undefined {
    const value = this.values.get(name);
    if (value === undefined || typeof value === 'boolean') return value;
    const spelling = String(value).toLowerCase();
    if (!['true', 'false', '1', '0'].includes(spelling)) throw this.invalid(name, 'true or false');
    return spelling === 'true' || spelling === '1';
  }

  count(name: Name): number | undefined {
    const value = this.values.get(name);
    if (value === undefined) return undefined;
    if (typeof value !== 'bigint' || value < 0n) throw this.invalid(name, 'a whole number from 0 up');
    return Number(value);
  }

  text(name: Name): string | undefined {
    const value = this.values.get(name);
    if (value === undefined || typeof value === 'string') return value;
    throw this.invalid(name, 'text');
  }

  choice<Choice extends string>(name: Name, choices: readonly Choice[]): Choice | undefined {
    const value = this.text(name);
    const choice = choices.find((known) => known === value?.toLowerCase());
    if (value === undefined || choice !== undefined) return choice;
    throw this.invalid(name, `one of ${choices.map((known) => `'${known}'`).join(', ')}`);
  }

  /** One text counts as a list of one. */
  texts(name: Name): string[] | undefined {
    const value = this.values.get(name);
    if (value === undefined) return undefined;
    const items: readonly unknown[] = Array.isArray(value) ? value : [value];
    if (items.every((item) => typeof item === 'string')) return [...items];
    throw this.invalid(name, 'text or a list of texts');
  }

  types(name: Name): DeclaredTypes['declared'] | undefined {
    const value = this.values.get(name);
    if (value === undefined) return undefined;
    if (value !== null && typeof value === 'object' && 'declared' in value) return value.declared;
    throw this.invalid(name, "types, as in {'id': 'INTEGER'}");
  }
}
