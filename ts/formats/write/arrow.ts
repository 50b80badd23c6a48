import type { Field } from '../../core/types.js';
import { toRecordBatch, toTable } from '../arrow/export.js';
import { arrowLibrary } from '../arrow/library.js';
import type { FileWriter } from './writer.js';

export function arrowWriter(fields: readonly Field[], asStream: boolean): FileWriter {
  const { AsyncByteQueue, RecordBatchFileWriter, RecordBatchStreamWriter } = arrowLibrary();
  const ready: Uint8Array[] = [];
  class Collector extends AsyncByteQueue {
    override write(bytes: Uint8Array): void {
      ready.push(bytes);
    }
  }
  const { schema } = toTable(fields, []);
  const writer = (asStream ? new RecordBatchStreamWriter() : new RecordBatchFileWriter()).reset(
    new Collector(),
    schema,
  );
  return {
    write(rows) {
      writer.write(toRecordBatch(fields, rows, schema));
      return ready.splice(0);
    },
    finish() {
      writer.finish();
      return ready;
    },
  };
}
