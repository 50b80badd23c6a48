import { byId, count, duration, element, table } from './dom.js';

const SHOWN_ROWS = 200;
const SCHEMA = `SELECT table_schema, table_name, column_name, data_type FROM information_schema.columns
  WHERE table_schema NOT IN ('information_schema', 'system') ORDER BY table_schema, table_name, ordinal_position`;

const quoted = (text, mark = '"') => mark + text.replaceAll(mark, mark + mark) + mark;
const identifier = (name) => (/^[a-z_]\w*$/i.test(name) ? name : quoted(name));

function textOf(value) {
  if (value === null) return null;
  if (value instanceof Date) return value.toISOString().split('T')[0];
  if (typeof value !== 'object') return String(value);
  return JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? String(part) : part));
}

const cellsOf = (rows) => rows.map((row) => row.map(textOf));

function download(result) {
  const field = (text) => (text !== null && /^$|[",\r\n]/.test(text) ? quoted(text) : text);
  const rows = [result.columns.map(({ name }) => name), ...cellsOf(result.arrays({ exact: true }))];
  const lines = rows.map((row) => `${row.map(field).join()}\n`);
  const href = URL.createObjectURL(new Blob(lines, { type: 'text/csv' }));
  element('a', { href, download: 'result.csv' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The side panel. It has a connection of its own, so that a long query does not hold up the charts. */
export class SqlConsole {
  #running;
  #tableNames = new Set();

  constructor(connection) {
    this.connection = connection;
    byId('run').disabled = false;
    byId('run').onclick = () => this.run();
    byId('cancel').onclick = () => this.#running?.abort();
    byId('sql').onkeydown = (event) => {
      if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) this.run();
    };
    byId('files').onchange = ({ target }) => this.#load([...target.files]).then(() => (target.value = ''));
    // The whole page takes drops, since a near miss would otherwise make the browser leave it.
    document.ondragover =
      document.ondragleave =
      document.ondrop =
        (event) => {
          if (!event.dataTransfer.types.includes('Files')) return;
          event.preventDefault();
          byId('drop').classList.toggle('over', event.type === 'dragover');
          if (event.type === 'drop') this.#load([...event.dataTransfer.files]);
        };
  }

  run(sql = byId('sql').value) {
    return this.#perform((options) => this.connection.exec((byId('sql').value = sql), options));
  }

  /** Each file becomes a table. The engine reads it a slice at a time. */
  #load(files) {
    return this.#perform(async (options) => {
      for (const file of files) {
        const name = this.#freeName(file.name.split('.')[0].replace(/\W+/g, '_') || 'file');
        await this.connection.registerFile(file.name, file);
        await this.connection.exec(`CREATE TABLE ${quoted(name)} AS FROM ${quoted(file.name, "'")}`, options);
        byId('sql').value = `FROM ${quoted(name)} LIMIT 100`;
      }
      return this.connection.exec(byId('sql').value, options);
    });
  }

  #freeName(stem) {
    let name = stem.toLowerCase();
    for (let suffix = 2; this.#tableNames.has(name); suffix++) name = `${stem.toLowerCase()}_${suffix}`;
    this.#tableNames.add(name);
    return name;
  }

  async #perform(work) {
    if (this.#running) return void (byId('outcome').textContent = 'Still running: wait, or cancel first.');
    const start = performance.now();
    this.#setRunning(new AbortController());
    try {
      const onProgress = (fraction) => (byId('progress').value = fraction);
      const result = await work({ signal: this.#running.signal, onProgress });
      this.#showResult(result, duration(performance.now() - start));
    } catch (error) {
      this.#showFailure(error);
    }
    await this.#showSchema().finally(() => this.#setRunning(undefined));
  }

  #setRunning(controller) {
    this.#running = controller;
    byId('run').disabled = controller !== undefined;
    byId('cancel').disabled = byId('progress').hidden = controller === undefined;
    if (!controller) return;
    byId('progress').removeAttribute('value');
    byId('outcome').textContent = 'Running…';
    byId('error').hidden = byId('download').disabled = true;
    byId('result').replaceChildren();
  }

  #showResult(result, time) {
    const rows = result.arrays({ exact: true });
    const amount = (number) => `${count(number)} ${number === 1 ? 'row' : 'rows'}`;
    if (result.columns.length === 0) {
      byId('outcome').textContent = `${result.changes > 0 ? `${amount(result.changes)} written` : 'Done'} in ${time}`;
      return;
    }
    const cut = rows.length > SHOWN_ROWS ? `; the first ${SHOWN_ROWS} are shown` : '';
    byId('outcome').textContent = `${amount(rows.length)} in ${time}${cut}`;
    const isNumeric = (type) => /^(INTEGER|HUGEINT|FLOAT|DECIMAL\(.*\))$/.test(type);
    const columns = result.columns.map(({ name, type }) => ({ name, isNumeric: isNumeric(type) }));
    byId('result').append(table(columns, cellsOf(rows.slice(0, SHOWN_ROWS))));
    Object.assign(byId('download'), { disabled: false, onclick: () => download(result) });
  }

  #showFailure({ code, message, line, column }) {
    byId('outcome').textContent = code === 'CANCELLED' ? 'Cancelled' : '';
    if (code === 'CANCELLED') return;
    const source = line && byId('sql').value.split('\n')[line - 1];
    const place = source ? `\n\n${source}\n${'^'.padStart(column)}` : '';
    Object.assign(byId('error'), { hidden: false, textContent: message + place });
  }

  async #showSchema() {
    const rows = (await this.connection.query(SCHEMA)).arrays();
    const path = ([schema, name]) => (schema === 'main' ? [name] : [schema, name]).map(identifier).join('.');
    this.#tableNames = new Set(rows.map(([, name]) => name.toLowerCase()));
    const entries = [...Map.groupBy(rows, path)].flatMap(([name, columns]) => [
      element('button', { title: 'Show its first rows', onclick: () => this.run(`FROM ${name} LIMIT 100`) }, name),
      element('p', {}, ...columns.map(([, , column, type]) => element('span', {}, column, element('small', {}, type)))),
    ]);
    byId('schema').replaceChildren(...entries);
  }
}
