import { BodkinError, type ErrorCode, type Position } from '../../core/errors.js';

/** Anything with a place in the SQL. Reading `at` may cost a scan of the text, so it is read only for an error. */
export interface Located {
  readonly at: Position;
}

export function errorAt(node: Located, code: ErrorCode, message: string): BodkinError {
  return new BodkinError(code, message, { position: node.at });
}

/** The error, given the node's place if it has none. */
export function placed(error: unknown, node: Located): unknown {
  if (!(error instanceof BodkinError) || error.line !== undefined) return error;
  return new BodkinError(error.code, error.message, { position: node.at, cause: error.cause });
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** The message of an error in text that the catalog keeps, a place in which means nothing in the statement's. */
export function withoutPlace({ message }: BodkinError): string {
  return message.replace(/ \(line \d+, column \d+\)$/, '');
}
