import type { Field } from '../../core/types.js';
import { toRecordBatch, toTable } from '../arrow/export.js';
import { IpcWriter } from '../arrow/ipc-writer.js';
import type { FileWriter } from './writer.js';

export function arrowWriter(fields: readonly Field[], asStream: boolean): FileWriter {
  const { schema } = toTable(fields, []);
  const writer = new IpcWriter(schema, asStream);
  return {
    write(rows) {
      writer.write(toRecordBatch(fields, rows, schema));
      return [writer.take()];
    },
    finish: () => [writer.finish()],
  };
}
