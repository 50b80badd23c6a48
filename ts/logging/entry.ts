import { LIMITS } from '../core/limits.js';

export type Level = 'INFO' | 'WARN' | 'ERROR';

export interface LogEntry {
  /** Milliseconds since 1970. */
  readonly time: number;
  readonly level: Level;
  readonly target: string;
  readonly message: string;
  /** A JSON object. */
  readonly fields: string | null;
}

/** What the engine asks of a logger. */
export type EventLog = Readonly<Record<'info' | 'warn' | 'error', (message: string, fields?: object) => void>>;

function isPlainObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value));
}

/** JSON for any value: logging must not fail on a bigint or a cycle. */
function toJson(root: unknown): string {
  const path: unknown[] = [];
  return JSON.stringify(root, function (this: unknown, _key, value: unknown) {
    if (typeof value === 'bigint') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
    if (typeof value !== 'object' || value === null) return value;
    if (value instanceof Error) return { name: value.name, message: value.message, code: Reflect.get(value, 'code') };
    path.length = path.indexOf(this) + 1;
    if (path.includes(value)) return '[circular]';
    path.push(value);
    return value;
  });
}

function toText(value: unknown): string {
  return isPlainObject(value) || Array.isArray(value) ? toJson(value) : String(value);
}

function cut(text: string): string {
  // A slice would keep the whole of a long string alive.
  return text.length <= LIMITS.logText ? text : [...text.slice(0, LIMITS.logText - 1), '…'].join('');
}

/** The message and the fields of a logger's arguments. A plain object at the end holds the fields. */
export function describe(args: readonly unknown[]): Pick<LogEntry, 'message' | 'fields'> {
  try {
    const last = args.at(-1);
    const json = isPlainObject(last) ? toJson(last) : null;
    const message = cut((json === null ? args : args.slice(0, -1)).map(toText).join(' '));
    const isLong = json !== null && json.length > LIMITS.logText;
    return { message, fields: isLong ? JSON.stringify({ truncated: cut(json) }) : json };
  } catch {
    return { message: typeof args[0] === 'string' ? cut(args[0]) : '', fields: '{"unreadable":true}' };
  }
}

/** One line of JSON. */
export function toLine({ time, level, target, message, fields }: LogEntry): string {
  const head = JSON.stringify({ timestamp: new Date(time).toISOString(), level, target, message });
  // Some readers of lines take these two for line ends.
  return `${head.slice(0, -1)},"fields":${fields ?? '{}'}}`.replace(
    /[\u2028\u2029]/g,
    (end) => `\\u${end.charCodeAt(0).toString(16)}`,
  );
}
