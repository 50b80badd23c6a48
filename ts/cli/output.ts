import type { Writable } from 'node:stream';
import { resultContent, type Result, type ResultContent } from '../api/result.js';
import { BodkinError } from '../core/errors.js';
import type { Field } from '../core/types.js';
import { sliceRows } from '../formats/copied-rows.js';
import { csvWriter, DEFAULT_CSV } from '../formats/write/csv.js';
import { jsonWriter } from '../formats/write/json.js';
import type { FileWriter } from '../formats/write/writer.js';
import { markdownLines, type Room, tableLines, verticalLines } from './aligned.js';
import { UsageError, type Format } from './options.js';
import { escapeControls } from './terminal-text.js';

const ALIGNED_FORMATS = { table: tableLines, vertical: verticalLines, markdown: markdownLines };
const CHUNK_ROWS = 2048;
const CHUNK_CHARACTERS = 1 << 16;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

const escapeLines = (text: string): string => text.split('\n').map(escapeControls).join('\n');

export type Stream = Writable & { readonly isTTY?: boolean; readonly columns?: number };

/** Where results and errors go. */
export class Output {
  /** Whether CSV gives an apostrophe to text that a spreadsheet would run. */
  escapeFormulas = true;
  private readerLeft = false;

  constructor(
    readonly stream: Stream,
    readonly errors: Stream,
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

  /** Writes lines that come from the database. */
  writeText(text: string): Promise<void> {
    return this.write(`${escapeLines(text)}\n`);
  }

  checkFormat(format: Format): Format {
    if (format !== 'arrow' || !this.stream.isTTY) return format;
    throw new UsageError('The arrow format is binary: send it to a file or a pipe');
  }

  /** A statement without columns prints nothing. `rows` limits only the table and vertical formats. */
  async print(result: Result, format: Format, rows?: number, signal?: AbortSignal): Promise<void> {
    await this.printLines(result.output, format);
    if (result.columns.length === 0 || this.readerLeft) return;
    if (format === 'arrow') return this.write(result.toIPC());
    let chunk = '';
    for (const line of this.textOf(resultContent(result), format, { rows, width: this.stream.columns })) {
      chunk += line;
      if (chunk.length < CHUNK_CHARACTERS) continue;
      await this.write(chunk);
      chunk = '';
      if (signal) await new Promise(setImmediate);
      if (this.readerLeft || signal?.aborted) return;
    }
    await this.write(chunk);
  }

  private *textOf(content: ResultContent, format: Exclude<Format, 'arrow'>, room: Room): Generator<string> {
    if (format === 'table' || format === 'vertical' || format === 'markdown') {
      return yield* ALIGNED_FORMATS[format](content, room);
    }
    const writer = this.writerOf(content.fields, format);
    const decode = (bytes: Uint8Array): string => {
      const text = decoder.decode(bytes);
      return this.stream.isTTY ? escapeLines(text) : text;
    };
    for (const piece of content.pieces) {
      for (let first = 0; first < piece.count; first += CHUNK_ROWS) {
        yield* writer.write(sliceRows(piece, first, CHUNK_ROWS)).map(decode);
      }
    }
    yield* writer.finish().map(decode);
  }

  private writerOf(fields: readonly Field[], format: 'csv' | 'json' | 'ndjson'): FileWriter {
    const { escapeFormulas } = this;
    return format === 'csv'
      ? csvWriter(fields, { ...DEFAULT_CSV, escapeFormulas })
      : jsonWriter(fields, format === 'json');
  }

  /** What DBMS_OUTPUT printed. It would spoil the binary format, so there it goes with the errors. */
  private async printLines(lines: readonly string[], format: Format): Promise<void> {
    if (lines.length === 0) return;
    const text = `${lines.join('\n')}\n`;
    if (format === 'arrow') this.errors.write(text);
    else await this.write(this.stream.isTTY ? text.split('\n').map(escapeControls).join('\n') : text);
  }

  report(error: unknown): void {
    const label = error instanceof BodkinError ? `Error (${error.code})` : 'Error';
    const message = error instanceof Error ? error.message : String(error);
    this.errors.write(`${label}: ${escapeLines(message)}\n`);
  }
}
