import type { Writable } from 'node:stream';
import { resultContent, type Result } from '../api/result.js';
import { BodkinError } from '../core/errors.js';
import { markdownLines, tableLines } from './aligned.js';
import { csvLines, jsonLines, ndjsonLines } from './delimited.js';
import { UsageError, type Format } from './options.js';
import { escapeControls } from './terminal-text.js';

const TEXT_FORMATS = {
  table: tableLines,
  markdown: markdownLines,
  csv: csvLines,
  json: jsonLines,
  ndjson: ndjsonLines,
};
const CHUNK_CHARACTERS = 1 << 16;

export type Stream = Writable & { readonly isTTY?: boolean };

/** Where results and errors go. */
export class Output {
  private readerLeft = false;

  constructor(
    readonly stream: Stream,
    private readonly errors: Writable,
  ) {
    // Each write hears of its own failure; without a listener the stream would also throw it.
    for (const target of [stream, errors]) target.on('error', () => undefined);
  }

  /** Once the reader has closed the pipe, as `head` does, output is dropped and the statements still run. */
  async write(chunk: string | Uint8Array): Promise<void> {
    if (this.readerLeft) return;
    const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) =>
      this.stream.write(chunk, resolve),
    );
    if (error?.code === 'EPIPE') this.readerLeft = true;
    else if (error) throw new BodkinError('IO', `Cannot write the output: ${error.message}`, { cause: error });
  }

  checkFormat(format: Format): Format {
    if (format !== 'arrow' || !this.stream.isTTY) return format;
    throw new UsageError('The arrow format is binary: send it to a file or a pipe');
  }

  /** A statement without columns prints nothing. `tableRows` limits only the table format. */
  async print(result: Result, format: Format, tableRows?: number, signal?: AbortSignal): Promise<void> {
    if (result.columns.length === 0 || this.readerLeft) return;
    if (format === 'arrow') return this.write(result.toIPC());
    let chunk = '';
    for (const line of TEXT_FORMATS[format](resultContent(result), tableRows)) {
      chunk += line;
      if (chunk.length < CHUNK_CHARACTERS) continue;
      await this.write(chunk);
      chunk = '';
      if (signal) await new Promise(setImmediate);
      if (this.readerLeft || signal?.aborted) return;
    }
    await this.write(chunk);
  }

  report(error: unknown): void {
    const label = error instanceof BodkinError ? `Error (${error.code})` : 'Error';
    const message = error instanceof Error ? error.message : String(error);
    this.errors.write(`${label}: ${message.split('\n').map(escapeControls).join('\n')}\n`);
  }
}
