// A result's rows as text, for the page and for a CSV file.

/** Turning more rows than this into objects at once would freeze the page. */
const SLICE_ROWS = 20_000;

export const quoted = (text, mark = '"') => mark + text.replaceAll(mark, mark + mark) + mark;

function byteText(byte) {
  const character = String.fromCharCode(byte);
  return /[ -[\]-~]/.test(character) ? character : `\\x${byte.toString(16).toUpperCase().padStart(2, '0')}`;
}

function textOf(value) {
  if (value === null) return null;
  if (typeof value !== 'object') return String(value);
  if (value instanceof Date) return value.toISOString().split('T')[0];
  if (value instanceof Uint8Array) return Array.from(value, byteText).join('');
  const partText = (part) => textOf(part) ?? 'NULL';
  if (Array.isArray(value)) return `[${value.map(partText).join(', ')}]`;
  const fields = Object.entries(value).map(([name, part]) => `${name}: ${partText(part)}`);
  return `{${fields.join(', ')}}`;
}

/** Text that a spreadsheet would run as a formula gets an apostrophe. */
function csvField(text, isText) {
  if (text === null) return '';
  const safe = isText && /^'*[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /^$|[",\r\n]/.test(safe) ? quoted(safe) : safe;
}

let slices = 0;

export class Rows {
  constructor(connection, result) {
    this.connection = connection;
    this.result = result;
    this.table = result.toArrow();
    this.count = this.table.numRows;
  }

  /** Each cell is text or null. */
  async slice(from, to) {
    const rows =
      this.count > SLICE_ROWS ? await this.#part(from, to) : this.result.arrays({ exact: true }).slice(from, to);
    return rows.map((row) => row.map(textOf));
  }

  async toCsv() {
    const { columns } = this.result;
    const isText = columns.map(({ type }) => /^(TEXT|VARCHAR)/.test(type));
    const line = (row) => `${row.map((text, at) => csvField(text, isText[at])).join()}\n`;
    const lines = (rows) => new Blob([rows.map(line).join('')]);
    const parts = [`${columns.map(({ name }) => csvField(name, true)).join()}\n`];
    for (let from = 0; from < this.count; from += SLICE_ROWS)
      parts.push(lines(await this.slice(from, from + SLICE_ROWS)));
    return new Blob(parts, { type: 'text/csv' });
  }

  /** An Arrow table is sliced without a copy, and the database makes a small result of the slice. */
  async #part(from, to) {
    const name = `temp.console_slice_${++slices}`;
    await this.connection.insert(name, this.table.slice(from, to));
    try {
      return (await this.connection.query(`FROM ${name}`)).arrays({ exact: true });
    } finally {
      await this.connection.exec(`DROP TABLE ${name}`);
    }
  }
}
