import { closeSync, openSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const FLUSH_LENGTH = 1 << 16;

/** Writes a table's rows as CSV with no header. The caller quotes the cells that need it. */
export class CsvWriter {
  #file;
  #pending = '';

  constructor(folder, table) {
    this.#file = openSync(join(folder, `${table}.csv`), 'w');
  }

  write(line) {
    this.#pending += `${line}\n`;
    if (this.#pending.length >= FLUSH_LENGTH) this.#flush();
  }

  close() {
    this.#flush();
    closeSync(this.#file);
  }

  #flush() {
    writeFileSync(this.#file, this.#pending);
    this.#pending = '';
  }
}

/** Writes the lines `makeLine(0)` to `makeLine(rows - 1)`. */
export function writeCsv(folder, table, rows, makeLine) {
  const writer = new CsvWriter(folder, table);
  for (let row = 0; row < rows; row++) writer.write(makeLine(row));
  writer.close();
}

export function zeroPadded(number, width) {
  return String(number).padStart(width, '0');
}
