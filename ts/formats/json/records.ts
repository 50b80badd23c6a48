// Cuts a file's text into the values that become rows, without parsing them.
import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { corrupt, shown } from '../failures.js';

/** One array of rows; a row on each line; or rows one after another, laid out in any way. */
export type JsonLayout = 'array' | 'newline_delimited' | 'unstructured';

export interface JsonRecord {
  readonly text: string;
  readonly line: number;
}

const [LINE_FEED, RETURN, SPACE, QUOTE, COMMA, OPEN_ARRAY, BACKSLASH, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] =
  Array.from('\n\r ",[\\]{}', (character) => character.charCodeAt(0));

const BRACKETS = Uint8Array.from({ length: 128 }, (_, code) => Number('[]{}'.includes(String.fromCharCode(code))));

export class RecordCutter {
  /** The line that the text so far ends on. */
  line = 1;
  private previous = 0;
  /** In an array, what may come between rows. */
  private expected: 'array' | 'first' | 'row' | 'comma' | 'nothing' = 'array';
  /** Of the record being read: its line, or 0 if there is none; its text in earlier chunks; and the scan's state. */
  private recordLine = 0;
  private earlier = '';
  private depth = 0;
  private inString = false;
  private isEscaped = false;

  constructor(private readonly layout: JsonLayout) {}

  /** The records that end in this chunk. */
  cut(text: string): JsonRecord[] {
    const records: JsonRecord[] = [];
    let start = 0;
    for (let at = 0; at < text.length; at++) {
      if (this.depth > 0 && !this.isEscaped) at = this.passPlain(text, at);
      const code = text.charCodeAt(at);
      if (this.recordLine !== 0 && this.endsBefore(code)) records.push(this.take(text.slice(start, at)));
      if (this.recordLine === 0 && code > SPACE && this.startsRecord(code, text, at)) {
        [start, this.recordLine] = [at, this.line];
      }
      if (this.recordLine !== 0 && this.endsWith(code)) records.push(this.take(text.slice(start, at + 1)));
      if (code === RETURN || (code === LINE_FEED && this.previous !== RETURN)) this.line++;
      this.previous = code;
    }
    if (this.recordLine !== 0) this.earlier += text.slice(start);
    if (this.earlier.length <= LIMITS.jsonRowLength) return records;
    const problem = `the row on line ${this.recordLine} is past the limit of ${LIMITS.jsonRowLength} characters`;
    throw new BodkinError('LIMIT', `${problem}; a bracket in it may never be closed`);
  }

  /** The record that the end of the file ends, if any. */
  finish(): JsonRecord[] {
    if (this.layout === 'array' && this.expected !== 'nothing' && this.depth === 0) {
      throw corrupt(`it ends on line ${this.line}, before its array does`);
    }
    return this.recordLine === 0 ? [] : [this.take('')];
  }

  /** Passes what cannot end the record or a line, short of the chunk's last character. */
  private passPlain(text: string, start: number): number {
    let { inString } = this;
    let at = start;
    for (; at < text.length - 1; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) inString = !inString;
      else if (code < SPACE || code === BACKSLASH || (!inString && BRACKETS[code] === 1)) break;
    }
    this.inString = inString;
    if (at > start) this.previous = 0;
    return at;
  }

  private take(rest: string): JsonRecord {
    const record = { text: this.earlier + rest, line: this.recordLine };
    this.earlier = '';
    this.recordLine = this.depth = 0;
    this.inString = this.isEscaped = false;
    return record;
  }

  private endsBefore(code: number): boolean {
    if (code === LINE_FEED || code === RETURN) {
      // No string holds a line end, so the parser will report this record, and not some later text.
      if (this.layout === 'newline_delimited' || this.inString) return true;
    }
    if (this.depth > 0 || this.inString || this.layout === 'newline_delimited') return false;
    return code <= SPACE || code === COMMA || code === CLOSE_ARRAY;
  }

  private endsWith(code: number): boolean {
    if (this.inString) {
      this.inString = code !== QUOTE || this.isEscaped;
      this.isEscaped = code === BACKSLASH && !this.isEscaped;
    } else if (this.layout === 'newline_delimited') return false;
    else if (code === QUOTE) this.inString = true;
    else if (code === OPEN_ARRAY || code === OPEN_OBJECT) this.depth++;
    else if (code === CLOSE_ARRAY || code === CLOSE_OBJECT) return --this.depth <= 0;
    return false;
  }

  private startsRecord(code: number, text: string, at: number): boolean {
    if (this.layout !== 'array') return true;
    const { expected } = this;
    if (expected === 'nothing') {
      throw corrupt(
        `line ${this.line} has text after the end of the array; if the array is a row, give format = 'unstructured'`,
      );
    }
    if (expected === 'array' && code === OPEN_ARRAY) this.expected = 'first';
    else if (expected === 'comma' && code === COMMA) this.expected = 'row';
    else if ((expected === 'comma' || expected === 'first') && code === CLOSE_ARRAY) this.expected = 'nothing';
    else if (expected === 'array' || expected === 'comma' || code === COMMA || code === CLOSE_ARRAY) {
      const wanted = expected === 'array' ? 'an array' : expected === 'comma' ? 'a comma' : 'a value';
      throw corrupt(`line ${this.line} has ${shown(text.slice(at, at + 20))} where ${wanted} should be`);
    } else {
      this.expected = 'comma';
      return true;
    }
    return false;
  }
}
