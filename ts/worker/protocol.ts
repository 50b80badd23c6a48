// What a database in a worker is asked. Connections, transactions, statements and streams stay there, known by number.
import type { DatabaseOptions, Location } from '../api/database.js';
import type { FileContent } from '../api/files.js';
import type { ResultContent } from '../api/result.js';
import type { LogEntry } from '../logging/entry.js';
import type { Logger } from '../logging/plugin.js';
import type { Parameters } from '../statements/parameters.js';

export type Handle = number;

export interface SentResult extends ResultContent {
  readonly changes: number;
  readonly output: readonly string[];
}

export interface SentStream {
  readonly handle: Handle;
  readonly fields: ResultContent['fields'];
}

/** Each operation's arguments, and its answer. */
export interface Operations {
  open(location: Location | undefined, options: DatabaseOptions | undefined): Handle;
  exec(target: Handle, sql: string): SentResult;
  query(target: Handle, sql: string, parameters: Parameters | undefined): SentResult;
  insert(target: Handle, table: string, source: object): SentResult;
  prepare(target: Handle, sql: string): Handle;
  runPrepared(statement: Handle, parameters: Parameters | undefined): SentResult;
  openStream(target: Handle, sql: string, parameters: Parameters | undefined): SentStream;
  nextPiece(stream: Handle): ResultContent['pieces'][number] | undefined;
  closeStream(stream: Handle): void;
  begin(connection: Handle): Handle;
  end(transaction: Handle, commit: boolean): void;
  connect(connection: Handle): Handle;
  registerFile(connection: Handle, name: string, content: FileContent): void;
  export(database: Handle): Uint8Array<ArrayBuffer>;
  log(database: Handle, entry: Omit<LogEntry, 'time'>): void;
  setLogLevel(database: Handle, name: string, level: ReturnType<Logger['getLevel']>): void;
  flushLogs(database: Handle): void;
  close(connection: Handle): void;
  /** The caller no longer has the object. */
  forget(handle: Handle): void;
}

export type Operation = keyof Operations;
export type ArgumentsOf<Name extends Operation> = Operations[Name] extends (...args: infer Args) => unknown
  ? Args
  : never;
export type AnswerOf<Name extends Operation> = ReturnType<Operations[Name]>;

export interface Request {
  readonly name: Operation;
  readonly args: unknown;
  readonly wantsProgress: boolean;
}
