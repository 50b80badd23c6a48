import { BodkinError } from '../core/errors.js';
import { NEVER, type Transaction, type TransactionManager } from '../storage/transaction.js';

interface Named {
  readonly name: string;
}

/** A value with the stamps of its creation and of its removal, which work as those of a row do. */
interface Version<Value> {
  readonly value: Value;
  created: number;
  dropped: number;
}

export function changedByAnother({ name }: Named): BodkinError {
  return new BodkinError('CONFLICT', `Another transaction has changed "${name}"`);
}

function isVisible(transaction: Transaction, { created, dropped }: Version<unknown>): boolean {
  return transaction.sees(created) && !transaction.sees(dropped);
}

/** Whether the version exists for the transaction, or may for a later one. */
function isLive(transaction: Transaction, { created, dropped }: Version<unknown>): boolean {
  return created !== NEVER && !transaction.sees(dropped);
}

/** Values by key, each transaction seeing those of its snapshot. The second to change a key gets a CONFLICT. */
export class Versions<Value extends Named> {
  private readonly byKey = new Map<string, Version<Value>[]>();

  constructor(
    private readonly transactions: TransactionManager,
    private readonly keyOf: (value: Value) => string,
    /** Called once for each value given to `create`, when nobody can see it any more. */
    private readonly discarded?: (value: Value) => void,
  ) {}

  find(transaction: Transaction, key: string): Value | undefined {
    return this.byKey.get(key)?.find((version) => isVisible(transaction, version))?.value;
  }

  visible(transaction: Transaction): Value[] {
    return this.all().flatMap((version) => (isVisible(transaction, version) ? [version.value] : []));
  }

  /** Those that the transaction sees, and those that others have created since its snapshot. */
  live(transaction: Transaction): Value[] {
    return this.all().flatMap((version) => (isLive(transaction, version) ? [version.value] : []));
  }

  /** Adds a value whose key the transaction does not see. */
  create(transaction: Transaction, value: Value): void {
    const key = this.keyOf(value);
    const versions = this.byKey.get(key) ?? [];
    const version: Version<Value> = { value, created: transaction.stamp, dropped: NEVER };
    if (versions.some((other) => isLive(transaction, other))) {
      this.discard(version);
      throw changedByAnother(value);
    }
    this.byKey.set(key, [...versions, version]);
    transaction.record({
      effect: { kind: 'definition', entry: value },
      commit: (stamp) => (version.created = stamp),
      undo: () => {
        version.created = NEVER;
        this.discard(version);
      },
    });
  }

  /** Removes a value that the transaction sees. */
  drop(transaction: Transaction, value: Value): void {
    const version = this.unchanged(value);
    version.dropped = transaction.stamp;
    transaction.record({
      effect: { kind: 'definition', entry: value },
      commit: (stamp) => {
        version.dropped = stamp;
        this.discard(version);
      },
      undo: () => (version.dropped = NEVER),
    });
  }

  /** Throws a CONFLICT if another transaction has dropped or replaced the value. */
  checkUnchanged(value: Value): void {
    this.unchanged(value);
  }

  /** Discards every value. No transaction that has changed one may be open. */
  release(): void {
    for (const version of this.all()) {
      if (version.created !== NEVER && version.dropped === NEVER) this.discard(version);
    }
  }

  private all(): Version<Value>[] {
    return [...this.byKey.values()].flat();
  }

  private unchanged(value: Value): Version<Value> {
    const version = this.byKey.get(this.keyOf(value))?.find((other) => other.value === value);
    if (version?.dropped !== NEVER) throw changedByAnother(value);
    return version;
  }

  private discard(version: Version<Value>): void {
    this.transactions.defer(() => {
      const key = this.keyOf(version.value);
      const others = this.byKey.get(key)?.filter((other) => other !== version) ?? [];
      if (others.length > 0) this.byKey.set(key, others);
      else this.byKey.delete(key);
      this.discarded?.(version.value);
    });
  }
}
