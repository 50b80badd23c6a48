// Exceptions. An error is a BodkinError like any other; one that PL raises has its Condition as the cause.
import { BodkinError, type ErrorCode } from '../core/errors.js';

export class Condition {
  constructor(
    readonly name: string,
    /** SQLCODE */
    readonly number: number,
    private readonly code: ErrorCode = 'FUNCTION',
  ) {}

  raise(message = `The exception ${this.name} was raised`): never {
    throw new BodkinError(this.code, message, { cause: this });
  }
}

export const NO_DATA_FOUND = new Condition('NO_DATA_FOUND', 100);
export const TOO_MANY_ROWS = new Condition('TOO_MANY_ROWS', -1422);
export const CASE_NOT_FOUND = new Condition('CASE_NOT_FOUND', -6592);
export const SELF_IS_NULL = new Condition('SELF_IS_NULL', -30625);
export const VALUE_ERROR = new Condition('VALUE_ERROR', -6502, 'CONVERSION');
const DUP_VAL_ON_INDEX = new Condition('DUP_VAL_ON_INDEX', -1, 'CONSTRAINT');
const ZERO_DIVIDE = new Condition('ZERO_DIVIDE', -1476);
export const UNNAMED = new Condition('OTHERS', -20000);

export const PREDEFINED: ReadonlyMap<string, Condition> = new Map([
  ...[NO_DATA_FOUND, TOO_MANY_ROWS, CASE_NOT_FOUND, SELF_IS_NULL, VALUE_ERROR, DUP_VAL_ON_INDEX, ZERO_DIVIDE].map(
    (condition) => [condition.name.toLowerCase(), condition] as const,
  ),
  ['invalid_number', VALUE_ERROR],
]);

/** A handler must not keep a statement running that the user, a limit or the machine has stopped. */
const FATAL: readonly ErrorCode[] = ['CANCELLED', 'LIMIT', 'OUT_OF_MEMORY', 'CORRUPT', 'INTERNAL'];

export function canBeHandled(error: unknown): error is BodkinError {
  return error instanceof BodkinError && !FATAL.includes(error.code);
}

export function conditionOf({ cause, code, message }: BodkinError): Condition {
  if (cause instanceof Condition) return cause;
  if (code === 'CONVERSION' || code === 'OVERFLOW') return VALUE_ERROR;
  return code === 'CONSTRAINT' && message.includes('is violated: duplicate key') ? DUP_VAL_ON_INDEX : UNNAMED;
}
