import { byId, count, duration, element, table } from './dom.js';
import { quoted, Rows } from './rows.js';

const SHOWN_ROWS = 200;
const SCHEMA = `SELECT table_schema, table_name, column_name, data_type FROM information_schema.columns
  WHERE table_schema NOT IN ('information_schema', 'system') ORDER BY table_schema, table_name, ordinal_position`;

const identifier = (name) => (/^[a-z_]\w*$/i.test(name) ? name : quoted(name));

async function download(rows) {
  Object.assign(byId('download'), { disabled: true, textContent: 'Preparing…' });
  try {
    const href = URL.createObjectURL(await rows.toCsv());
    element('a', { href, download: 'result.csv' }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  } finally {
    const hasResult = byId('result').querySelector('table') !== null;
    Object.assign(byId('download'), { disabled: !hasResult, textContent: 'Download CSV' });
  }
}

/** A file's name up to its first dot, in letters, digits and underscores. */
function tableNameOf({ name }) {
  const words = name.split('.')[0].match(/[\p{L}\p{M}\p{N}]+/gu) ?? ['file'];
  return words.join('_').toLowerCase();
}

/** The side panel. It has a connection of its own, so that a long query does not hold up the charts. */
export class SqlConsole {
  #running;
  #tableNames = new Set();

  /** `onRun` is called after SQL that the user typed, which may have changed any table. */
  constructor(connection, onRun) {
    this.connection = connection;
    this.onRun = onRun;
    byId('run').disabled = false;
    byId('run').onclick = () => this.#runTyped();
    byId('cancel').onclick = () => this.#running?.abort();
    byId('sql').onkeydown = (event) => {
      if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) this.#runTyped();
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
    return this.#perform((options) => this.connection.exec((byId('sql').value = sql), options), sql);
  }

  #runTyped() {
    return this.run().then(this.onRun);
  }

  /** Each file becomes a table. The engine reads it a slice at a time. */
  #load(files) {
    return this.#perform(async (options) => {
      for (const file of files) {
        const name = this.#freeName(tableNameOf(file));
        await this.connection.registerFile(file.name, file);
        await this.connection.exec(`CREATE TABLE ${quoted(name)} AS FROM ${quoted(file.name, "'")}`, options);
        byId('sql').value = `FROM ${quoted(name)} LIMIT 100`;
      }
      return this.connection.exec(byId('sql').value, options);
    });
  }

  #freeName(stem) {
    let name = stem;
    for (let suffix = 2; this.#tableNames.has(name); suffix++) name = `${stem}_${suffix}`;
    this.#tableNames.add(name);
    return name;
  }

  /** `sql` is what the user wrote, if the work runs that. */
  async #perform(work, sql) {
    if (this.#running) return void (byId('outcome').textContent = 'Still running: wait, or cancel first.');
    const start = performance.now();
    this.#setRunning(new AbortController());
    try {
      const onProgress = (fraction) => (byId('progress').value = fraction);
      const result = await work({ signal: this.#running.signal, onProgress });
      await this.#showResult(result, duration(performance.now() - start));
    } catch (error) {
      this.#showFailure(error, sql);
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

  async #showResult(result, time) {
    if (result.output.length > 0) byId('result').append(element('pre', {}, result.output.join('\n')));
    const amount = (number) => `${count(number)} ${number === 1 ? 'row' : 'rows'}`;
    if (result.columns.length === 0) {
      byId('outcome').textContent = `${result.changes > 0 ? `${amount(result.changes)} written` : 'Done'} in ${time}`;
      return;
    }
    const rows = new Rows(this.connection, result);
    const shown = await rows.slice(0, SHOWN_ROWS);
    const cut = rows.count > SHOWN_ROWS ? `; the first ${SHOWN_ROWS} are shown` : '';
    byId('outcome').textContent = `${amount(rows.count)} in ${time}${cut}`;
    const isNumeric = (type) => /^(INTEGER|HUGEINT|FLOAT|DECIMAL\(.*\))$/.test(type);
    const columns = result.columns.map(({ name, type }) => ({ name, isNumeric: isNumeric(type) }));
    byId('result').append(table(columns, shown));
    Object.assign(byId('download'), {
      disabled: false,
      onclick: () => download(rows).catch((error) => this.#showFailure(error)),
    });
  }

  #showFailure({ code, message, line, column }, sql) {
    byId('outcome').textContent = code === 'CANCELLED' ? 'Cancelled' : '';
    if (code === 'CANCELLED') return;
    const source = line && sql?.split('\n')[line - 1].replaceAll('\t', ' ');
    const textContent = source
      ? `${message}\n\n${source}\n${'^'.padStart(column)}`
      : message.replace(/ \(line \d+, column \d+\)$/, '');
    Object.assign(byId('error'), { hidden: false, textContent });
  }

  async #showSchema() {
    const rows = (await this.connection.query(SCHEMA)).arrays();
    const path = ([schema, name], spell) =>
      (schema === 'main' ? [name] : [schema, name]).map((part) => spell(part)).join('.');
    this.#tableNames = new Set(rows.map(([, name]) => name.toLowerCase()));
    const entries = [...Map.groupBy(rows, (row) => path(row, identifier))].flatMap(([name, columns]) => [
      element(
        'button',
        { title: 'Show its first rows', onclick: () => this.run(`FROM ${path(columns[0], quoted)} LIMIT 100`) },
        name,
      ),
      element('p', {}, ...columns.map(([, , column, type]) => element('span', {}, column, element('small', {}, type)))),
    ]);
    byId('schema').replaceChildren(...entries);
  }
}
