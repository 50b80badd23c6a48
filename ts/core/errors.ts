export type ErrorCode =
  | 'SYNTAX'
  | 'NAME'
  | 'TYPE'
  | 'CONVERSION'
  | 'OVERFLOW'
  | 'CONSTRAINT'
  | 'CONFLICT'
  | 'LIMIT'
  | 'OUT_OF_MEMORY'
  | 'CANCELLED'
  | 'IO'
  | 'CORRUPT'
  | 'FUNCTION'
  | 'UNSUPPORTED'
  | 'INTERNAL';

/** A place in SQL text. Both count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

const BRAND = Symbol.for('BodkinError');

/** Every failure that Bodkin reports. `line` and `column` are set when the cause has a place in the SQL. */
export class BodkinError extends Error {
  override readonly name = 'BodkinError';
  readonly code: ErrorCode;
  readonly line: number | undefined;
  readonly column: number | undefined;

  constructor(code: ErrorCode, message: string, options: { position?: Position; cause?: unknown } = {}) {
    const { position, cause } = options;
    super(
      position ? `${message} (line ${position.line}, column ${position.column})` : message,
      cause === undefined ? undefined : { cause },
    );
    this.code = code;
    this.line = position?.line;
    this.column = position?.column;
  }

  /** @internal */
  get [BRAND](): true {
    return true;
  }

  /**
   * Each entry of the browser build has its own copy of this class, so that it loads in one request.
   * @internal
   */
  static override [Symbol.hasInstance](value: unknown): boolean {
    const isSubclass = !Object.hasOwn(this.prototype, BRAND);
    return isSubclass ? super[Symbol.hasInstance](value) : BRAND in Object(value);
  }
}

/** The error for a broken invariant: a fault of Bodkin's, never of the input. */
export function internalError(message: string, cause?: unknown): BodkinError {
  return new BodkinError('INTERNAL', `Internal error: ${message}`, { cause });
}

/** Whether an expression failed because of the values that it was given, and so might not on others. */
export function isCausedByValue(error: unknown): boolean {
  return error instanceof BodkinError && !['OUT_OF_MEMORY', 'CANCELLED', 'INTERNAL'].includes(error.code);
}

export function toBodkinError(error: unknown): BodkinError {
  if (error instanceof BodkinError) return error;
  const message = error instanceof Error ? error.message : String(error);
  if (/call stack size|too much recursion/i.test(message)) {
    return new BodkinError('LIMIT', 'The statement is nested too deeply', { cause: error });
  }
  return internalError(message, error);
}
