// What names mean while a block is compiled, and what compiled code runs on.
import type { RoutineEntry, RoutineType } from '../catalog/routines.js';
import type { BodkinError } from '../core/errors.js';
import { didYouMean, nameKey } from '../core/names.js';
import { errorAt } from '../plan/bind/errors.js';
import type { Name } from '../sql/ast.js';
import { Condition, PREDEFINED, VALUE_ERROR } from './conditions.js';
import { convert, type Datum, isNull } from './data.js';
import type { Machine } from './machine.js';
import type { Eventual } from './waiting.js';

/** One run of a block or a routine. */
export interface Frame {
  readonly machine: Machine;
  readonly slots: Datum[];
  /** What the innermost handler that is running has caught. */
  caught?: BodkinError;
  result?: Datum;
}

/** A compiled expression. */
export type Code = (frame: Frame) => Eventual<Datum>;

export type Store = (frame: Frame, value: Datum) => void;

export interface Variable {
  readonly slot: number;
  /** The variable of a loop has none. */
  readonly type?: RoutineType;
  readonly constant?: boolean;
  readonly notNull?: boolean;
}

export class Scope {
  private readonly names = new Map<string, Variable | Condition>();
  private readonly slots: { count: number };

  constructor(
    readonly machine: Machine,
    /** The routine whose body this is in. */
    readonly routine?: RoutineEntry,
    private readonly outer?: Scope,
  ) {
    this.slots = outer?.slots ?? { count: 0 };
  }

  inner(): Scope {
    return new Scope(this.machine, this.routine, this);
  }

  declare(name: Name, facts: Omit<Variable, 'slot'>): Variable {
    return this.add(name, { ...facts, slot: this.slots.count++ });
  }

  declareException(name: Name): void {
    this.add(name, new Condition(name.name, 1));
  }

  /** How many variables have been declared so far. */
  get declared(): number {
    return this.slots.count;
  }

  /** Looks among the first `declared` variables. */
  variable(name: string, declared = Infinity): Variable | undefined {
    const found = this.names.get(nameKey(name));
    if (!found || ('slot' in found && found.slot >= declared)) return this.outer?.variable(name, declared);
    return found instanceof Condition ? undefined : found;
  }

  exception(name: string): Condition | undefined {
    const found = this.find(nameKey(name)) ?? PREDEFINED.get(nameKey(name));
    return found instanceof Condition ? found : undefined;
  }

  /** The way to assign to a variable. */
  target(name: Name): Store {
    const variable = this.variable(name.name);
    if (!variable) throw this.unknown(name, 'variable');
    if (variable.constant) throw errorAt(name, 'TYPE', `"${name.name}" cannot be assigned to`);
    return storeIn(variable, name.name);
  }

  unknown(name: Name, what: string): BodkinError {
    return errorAt(name, 'NAME', `There is no ${what} "${name.name}"${didYouMean(name.name, this.allNames())}`);
  }

  private allNames(): string[] {
    return [...this.names.keys(), ...(this.outer?.allNames() ?? PREDEFINED.keys())];
  }

  private find(key: string): Variable | Condition | undefined {
    return this.names.get(key) ?? this.outer?.find(key);
  }

  private add<Meaning extends Variable | Condition>(name: Name, meaning: Meaning): Meaning {
    if (this.names.has(nameKey(name.name))) throw errorAt(name, 'NAME', `"${name.name}" is declared twice`);
    this.names.set(nameKey(name.name), meaning);
    return meaning;
  }
}

export function storeIn({ slot, type, notNull }: Variable, name: string): Store {
  return ({ slots, machine }, value) => {
    if (notNull && isNull(value)) VALUE_ERROR.raise(`"${name}" cannot be NULL`);
    slots[slot] = type ? convert(machine.context, value, type) : value;
  };
}
