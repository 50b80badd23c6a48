import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import type { Database } from '../api/index.js';
import { splitScript } from '../sql/split.js';
import { FORMATS, parseFormat, UsageError, type Format } from './options.js';
import type { Output } from './output.js';
import { runScript } from './script.js';

const PROMPT = 'bodkin> ';
const CONTINUATION = '   ...> ';
const TABLE_ROWS = 100;

const HELP = `End each statement with a semicolon. Ctrl-C cancels, and Ctrl-D leaves.
.format FORMAT   ${FORMATS.filter((format) => format !== 'arrow').join(', ')}
.help            show this help
.quit            leave
`;

export class Shell {
  /** The lines typed since the last complete statement. */
  private pending = '';
  private running: AbortController | undefined;

  constructor(
    private readonly db: Database,
    private readonly output: Output,
    private format: Format,
  ) {}

  /** Resolves at .quit or at the end of the input. */
  async run(input: Readable): Promise<void> {
    const lines = createInterface({ input, output: this.output.stream, historySize: 1000 });
    let closed = false;
    const prompt = (): void => {
      lines.setPrompt(this.pending === '' ? PROMPT : CONTINUATION);
      if (!closed) lines.prompt();
    };
    lines.on('close', () => (closed = true));
    lines.on('SIGINT', () => {
      if (this.running) return this.running.abort();
      this.pending = '';
      lines.write(null, { ctrl: true, name: 'e' });
      lines.write(null, { ctrl: true, name: 'u' });
      prompt();
    });

    prompt();
    for await (const line of lines) {
      if (this.pending === '' && ['.quit', '.exit'].includes(line.trim())) break;
      await this.accept(line).catch((error: unknown) => this.output.report(error));
      prompt();
    }
    lines.close();
  }

  private async accept(line: string): Promise<void> {
    if (this.pending === '' && line.trimStart().startsWith('.')) return this.runCommand(line.trim());
    const script = `${this.pending}${line}\n`;
    this.pending = [...splitScript(script)].at(-1)?.open ? script : '';
    if (this.pending !== '') return;

    const { signal } = (this.running = new AbortController());
    try {
      for await (const result of runScript(this.db, script, signal)) {
        await this.output.print(result, this.format, TABLE_ROWS, signal);
      }
    } finally {
      this.running = undefined;
    }
  }

  private async runCommand(line: string): Promise<void> {
    const [command, ...words] = line.split(/\s+/);
    if (command === '.help') await this.output.write(HELP);
    else if (command === '.format') this.format = this.output.checkFormat(parseFormat(words.join(' ')));
    else throw new UsageError(`Unknown command ${command}; .help lists the commands`);
  }
}
