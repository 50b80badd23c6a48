import type { SqlType } from '../../core/types.js';
import type { CopiedRows } from '../copied-rows.js';

/** Makes the bytes of one file. Each call gives those that are ready. */
export interface FileWriter {
  write(rows: CopiedRows): Uint8Array[];
  finish(): Uint8Array[];
}

/** Whether a writer of text takes a column of this type already cast to TEXT, which kernels do much faster. */
export function takesPrinted({ id }: SqlType): boolean {
  return ['BOOLEAN', 'INTEGER', 'DECIMAL', 'DATE', 'TIME', 'TIMESTAMP'].includes(id);
}
