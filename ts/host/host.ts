import type { DatabaseFiles, TemporaryFile } from './disk.js';

/** Bytes that can be read at any offset: a file, a Blob or a buffer. Failures are IO errors. */
export interface ByteSource {
  /** The path or registered name, for messages. */
  readonly name: string;
  readonly size: number;
  /** Set where opening the source has fetched all of it. */
  readonly isHeld?: boolean;
  /** Fewer than `length` bytes come back only at the end of the source. It may put them in `room`, which is as long. */
  read(offset: number, length: number, room?: Uint8Array): Promise<Uint8Array>;
  close(): Promise<void>;
}

export interface FolderEntry {
  readonly name: string;
  readonly kind: 'file' | 'folder' | 'link';
}

/** A 'file' replaces one that is there, and a 'folder' replaces one that holds only partitions. */
export type ExportKind = 'file' | 'folder' | 'new folder';

/** Files that appear together on `commit`, or never. Failures are IO errors. */
export interface Export {
  /** Ends the file before. `place` is the path inside a folder, and empty for an export of one file. */
  startFile(place: readonly string[]): Promise<void>;
  write(bytes: Uint8Array): Promise<void>;
  commit(): Promise<void>;
  /** Removes what has been written. It does not fail. */
  discard(): Promise<void>;
}

/** The module that a thread runs, in each of the forms that a runtime or a bundler may need. */
export interface ThreadEntry {
  /** Where it is, from the module at `base`. */
  readonly path: string;
  readonly base: string;
  /** Starts it in a browser. Bundlers follow `new Worker(new URL(…))` only where that is spelled out. */
  start(): Worker;
  /** Its code, for a browser that cannot load the file. */
  text(): Promise<{ default: string }>;
}

/** The coordinator's end of a worker thread. */
export interface Thread {
  post(message: unknown): void;
  /** Whether the thread keeps the process alive. It does not at first. */
  hold(held: boolean): void;
  stop(): Promise<void>;
}

export interface ThreadListener {
  message(message: unknown): void;
  /** The thread could not start, or has died. */
  failure(error: unknown): void;
}

/** All that the engine asks of its runtime. */
export interface Host {
  readonly cores: number;
  readonly canShareMemory: boolean;
  /** Milliseconds since 1970. */
  now(): number;
  /** Milliseconds on a clock that never goes back. */
  elapsed(): number;
  /** Where the runtime can, stops `work` wherever it stands after that long, and throws. */
  runWithin?<T>(milliseconds: number, work: () => T): T;
  /** Uniform in [0, 1). */
  random(): number;
  /** Resolves once timers and I/O callbacks have had a turn. */
  pause(): Promise<void>;
  /** Runs `work`. Where the runtime can follow async calls, `isInside(owner)` is true in all that it starts. */
  runAs<T>(owner: object, work: () => Promise<T>): Promise<T>;
  isInside(owner: object): boolean;
  openFile(path: string): Promise<ByteSource>;
  /** Reads a URL by range requests where the server allows them. `signal` ends those under way. */
  openUrl(name: string, url: URL | string, signal?: AbortSignal): Promise<ByteSource>;
  /** Undefined if there is no such folder. */
  listFolder(path: string): Promise<FolderEntry[] | undefined>;
  startExport(path: string, kind: ExportKind): Promise<Export>;
  /** Locks a database and opens its files, which a writer creates if they are absent. Failures are IO errors. */
  openDatabase(path: string, readOnly: boolean): Promise<DatabaseFiles>;
  /** A new, empty file that nothing else can open, and that goes when it is closed or the process ends. */
  readonly temporaryFile?: () => Promise<TemporaryFile>;
  /** Calls back later, unless the result is called first. The wait keeps no process alive. */
  after(milliseconds: number, callback: () => void): () => void;
  /** Writes one line to the console. */
  print(stream: 'stdout' | 'stderr', line: string): void;
  /** Starts a thread that runs the module at `entry`. */
  startThread(entry: ThreadEntry, listener: ThreadListener): Thread;
  /** Inside such a thread: receives the coordinator's messages, and returns the way to answer. */
  joinCoordinator(receive: (message: unknown) => void): (message: unknown, transfer?: ArrayBuffer[]) => void;
}
