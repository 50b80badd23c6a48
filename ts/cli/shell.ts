import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import type { Database } from '../api/index.js';
import { splitScript } from '../sql/split.js';
import { complete } from './completion.js';
import { History, HISTORY_SIZE } from './history.js';
import { FORMATS, parseFormat, UsageError, type Format } from './options.js';
import type { Output } from './output.js';
import { readScriptFile, runScript } from './script.js';

const PROMPT = 'bodkin> ';
const CONTINUATION = '   ...> ';
const TABLE_ROWS = 100;
const QUIT = /^\s*\.?(quit|exit)\s*;?\s*$/i;

const COMMANDS = {
  '.help': ['', 'show this help'],
  '.mode': ['[FORMAT]', `print results as ${FORMATS.filter((format) => format !== 'arrow').join(', ')}`],
  '.quit': ['', 'leave'],
  '.read': ['FILE', 'run the SQL in a file'],
  '.schema': ['[NAME]', 'show how one table or view was created, or all of them'],
  '.tables': ['', 'list the tables and views'],
  '.timer': ['on|off', 'show how long each statement takes'],
};

const HELP = `End a statement with a semicolon, or with \\G for a line per column.
Tab completes, Ctrl-C cancels, and Ctrl-D leaves.

${Object.entries(COMMANDS)
  .map(([name, [argument, effect]]) => `${`${name} ${argument}`.padEnd(16)}${effect}\n`)
  .join('')}`;

const TABLES = `SELECT table_schema AS "schema", table_name AS name, if(table_type = 'VIEW', 'view', 'table') AS kind
  FROM information_schema.tables WHERE table_schema <> 'information_schema' ORDER BY ALL`;

const quoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;

function isComplete(script: string): boolean {
  return ![...splitScript(script)].at(-1)?.open;
}

export class Shell {
  /** The lines typed since the last complete statement. */
  private pending: string[] = [];
  private running: AbortController | undefined;
  private showsTime = false;

  constructor(
    private readonly db: Database,
    private readonly output: Output,
    private format: Format,
    private readonly history = new History(),
  ) {}

  /** Resolves at .quit or at the end of the input. */
  async run(input: Readable): Promise<void> {
    const lines = createInterface({
      input,
      output: this.output.stream,
      history: this.history.entries,
      historySize: HISTORY_SIZE,
      completer: (line: string, done: (error: null, result: [string[], string]) => void) =>
        void complete(this.db, Object.keys(COMMANDS), line).then(
          (result) => done(null, result),
          () => done(null, [[], line]),
        ),
    });
    let closed = false;
    // A paste, or typing while a statement runs, brings lines before their turn.
    let [received, taken, dropped] = [0, 0, 0];
    const prompt = (): void => {
      lines.setPrompt(this.pending.length === 0 ? PROMPT : CONTINUATION);
      if (!closed && taken === received) lines.prompt();
    };
    lines.on('close', () => (closed = true));
    lines.on('line', () => received++);
    lines.on('SIGINT', () => {
      dropped = received;
      if (this.running) return this.running.abort();
      this.pending = [];
      lines.write(null, { ctrl: true, name: 'e' });
      lines.write(null, { ctrl: true, name: 'u' });
      prompt();
    });

    prompt();
    for await (const line of lines) {
      if (++taken > dropped) {
        if (this.pending.length === 0 && QUIT.test(line)) break;
        await this.accept(line).catch((error: unknown) => this.output.report(error));
      }
      prompt();
    }
    if (closed && this.output.stream.isTTY) await this.output.write('\n');
    lines.close();
  }

  private async accept(line: string): Promise<void> {
    const typed = [...this.pending, line];
    const isCommand = typed.length === 1 && line.trimStart().startsWith('.');
    const text = typed.join('\n');
    const script = `${text.replace(/\\G\s*;?\s*$/, ';')}\n`;
    this.pending = isCommand || isComplete(script) ? [] : typed;
    if (this.pending.length > 0) return;
    this.history.add(typed);
    await (isCommand
      ? this.runCommand(line.trim())
      : this.runSql(script, script === `${text}\n` ? this.format : 'vertical'));
  }

  private async runSql(script: string, format: Format): Promise<void> {
    const { signal } = (this.running = new AbortController());
    try {
      for await (const { result, milliseconds } of runScript(this.db, script, this.output, signal)) {
        await this.output.print(result, format, TABLE_ROWS, signal);
        if (this.showsTime) await this.output.write(`Time: ${milliseconds.toFixed(1)} ms\n`);
      }
    } finally {
      this.running = undefined;
    }
  }

  private async runCommand(line: string): Promise<void> {
    const [command] = line.split(/\s/);
    const argument = line.slice(command.length).replace(/;$/, '').trim();
    switch (command) {
      case '.help':
        return this.output.write(HELP);
      case '.mode':
        if (argument === '') return this.output.write(`${this.format}\n`);
        this.format = this.output.checkFormat(parseFormat(argument));
        return;
      case '.read':
        if (argument === '') throw new UsageError('.read needs a file');
        return this.runSql(await readScriptFile(argument.replace(/^(['"])(.*)\1$/, '$2')), this.format);
      case '.schema':
        return this.showSchema(argument);
      case '.tables':
        if (argument !== '') throw new UsageError('.tables takes no argument');
        return this.output.print(await this.db.query(TABLES), this.format);
      case '.timer':
        if (argument !== 'on' && argument !== 'off') throw new UsageError('.timer takes on or off');
        this.showsTime = argument === 'on';
        return;
      default:
        throw new UsageError(`Unknown command ${command}; .help lists the commands`);
    }
  }

  private async showSchema(wanted: string): Promise<void> {
    const isWanted = ([schema, name]: string[]): boolean =>
      wanted === ''
        ? schema !== 'system'
        : [name, `${schema}.${name}`].some((known) => known.toLowerCase() === wanted.toLowerCase());
    const found = (await this.db.query(TABLES)).arrays<string[]>().filter(isWanted);
    if (found.length === 0 && wanted !== '') throw new UsageError(`There is no table or view "${wanted}"`);
    for (const [schema, name, kind] of found) {
      const [row] = (await this.db.query(`SHOW CREATE ${kind} ${quoted(schema)}.${quoted(name)}`)).arrays<string[]>();
      await this.output.writeText(`${row.at(-1)?.replace(/;$/, '')};`);
    }
  }
}
