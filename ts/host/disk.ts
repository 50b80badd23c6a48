/**
 * One file of a database. Reads and writes are synchronous, as those of an OPFS access handle are, so that a row group
 * can be loaded in the middle of a scan. Failures are IO errors.
 */
export interface DiskFile {
  size(): number;
  /** Fills `into` from `offset`, and gives the count, which falls short only at the end of the file. */
  read(into: Uint8Array, offset: number): number;
  /** Writes all the bytes or throws. The file grows if it must, with zeros in any gap. */
  write(bytes: Uint8Array, offset: number): void;
  truncate(size: number): void;
  /** Resolves once all writes and truncations so far would survive a loss of power. */
  sync(): Promise<void>;
}

export interface TemporaryFile extends DiskFile {
  close(): void;
}

/** The log of `shop.bodkin` is `shop.bodkin.wal`. */
export const LOG_SUFFIX = '.wal';

/** The two files of a database, locked: by one writer, or by any number of readers. */
export interface DatabaseFiles {
  readonly data: DiskFile;
  /** Undefined only for a reader, when there is no such file. */
  readonly log: DiskFile | undefined;
  /** Closes both and gives up the lock. A writer removes the log if it is empty. */
  close(): Promise<void>;
}
