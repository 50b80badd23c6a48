import { BodkinError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';

export function corrupt(message: string, cause?: unknown): BodkinError {
  return new BodkinError('CORRUPT', message, { cause });
}

export function unsupported(what: string): BodkinError {
  return new BodkinError('UNSUPPORTED', `${what} is not supported`);
}

/** Says which file or column a reader's failure is about. Failures of the host are left as they are. */
export function about(subject: string, error: unknown): unknown {
  if (!(error instanceof BodkinError) || ['IO', 'OUT_OF_MEMORY', 'CANCELLED'].includes(error.code)) return error;
  return new BodkinError(error.code, `Cannot read ${subject}: ${error.message}`, { cause: error.cause });
}

/** Runs a library over a file's bytes. Whatever it throws means that they are damaged. */
export function decodeWith<T>(what: string, decode: () => T): T {
  try {
    return decode();
  } catch (error) {
    if (error instanceof BodkinError) throw error;
    throw corrupt(`${what} is damaged (${error instanceof Error ? error.message : String(error)})`, error);
  }
}

/** Checks a size or count that a file states, and gives it as a number. */
export function checkSize(what: string, size: unknown, most = Number.MAX_SAFE_INTEGER): number {
  const value = typeof size === 'bigint' ? Number(size) : size;
  if (typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= most) return value;
  throw corrupt(`${what} is ${size === undefined ? 'missing' : `given as ${String(size)}, which cannot be right`}`);
}

export function checkLimit(what: string, size: number, limit: number): number {
  if (size > limit) throw new BodkinError('LIMIT', `${what} is ${size}, and the limit is ${limit}`);
  return size;
}

export function checkColumnCount(count: number): void {
  checkLimit('the number of columns', count, LIMITS.columns);
}

export function checkDepth(depth: number): void {
  checkLimit('the depth of lists and structs', depth, LIMITS.nesting);
}

/** A file's text for a message: short, and with no control character that could steer a terminal. */
export function shown(text: string, most = 80): string {
  const short = text.length > most ? `${text.slice(0, most)}…` : text;
  return `'${short.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`)}'`;
}
