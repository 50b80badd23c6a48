import { BodkinError, type ErrorCode, type Position } from '../core/errors.js';
import type { Parameter } from './ast.js';
import { SPELLINGS } from './codes.js';

/** The index of a token within its statement. */
export type Token = number;

const INITIAL_CAPACITY = 1024;

/** Most positions are never read, so lines are counted only on demand. */
export class TextPosition implements Position {
  readonly #sql: string;
  readonly #offset: number;
  readonly #statement: number;

  constructor(sql: string, offset: number, statement = offset) {
    this.#sql = sql;
    this.#offset = offset;
    this.#statement = statement;
  }

  /** The script, and the offset in it of the statement that this is in. */
  get source(): readonly [sql: string, start: number] {
    return [this.#sql, this.#statement];
  }

  get line(): number {
    let line = 1;
    for (let at = this.#sql.indexOf('\n'); at >= 0 && at < this.#offset; at = this.#sql.indexOf('\n', at + 1)) line++;
    return line;
  }

  get column(): number {
    return this.#offset === 0 ? 1 : this.#offset - this.#sql.lastIndexOf('\n', this.#offset - 1);
  }
}

function enlarged(array: Int32Array, capacity: number): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(capacity);
  larger.set(array);
  return larger;
}

/** The tokens of one statement, the last of which marks its end. The arrays are reused from statement to statement. */
export class Tokens {
  sql = '';
  count = 0;
  codes = new Int32Array(INITIAL_CAPACITY);
  starts = new Int32Array(INITIAL_CAPACITY);
  ends = new Int32Array(INITIAL_CAPACITY);
  /** For an opening bracket or CASE, the token that closes it. For any other token, itself. */
  closers = new Int32Array(INITIAL_CAPACITY);
  readonly parameters = new Map<Token, Parameter['key']>();
  /** How the statement's first parameter is written, which the others must follow. */
  parameterStyle = '';

  reset(sql: string): void {
    this.sql = sql;
    this.count = 0;
    if (this.parameters.size > 0) this.parameters.clear();
  }

  /** Lets go of the text, and of the room that a long statement took. */
  release(): void {
    this.reset('');
    if (this.codes.length === INITIAL_CAPACITY) return;
    this.codes = new Int32Array(INITIAL_CAPACITY);
    this.starts = new Int32Array(INITIAL_CAPACITY);
    this.ends = new Int32Array(INITIAL_CAPACITY);
    this.closers = new Int32Array(INITIAL_CAPACITY);
  }

  add(code: number, start: number, end: number): Token {
    const token = this.count++;
    if (token === this.codes.length) this.grow();
    this.codes[token] = code;
    this.starts[token] = start;
    this.ends[token] = end;
    this.closers[token] = token;
    return token;
  }

  /** Pages that are never written cost nothing, and copies do: so the steps are large. No token is under a character. */
  private grow(): void {
    const capacity = Math.min(this.codes.length * 48, this.sql.length + 1);
    this.codes = enlarged(this.codes, capacity);
    this.starts = enlarged(this.starts, capacity);
    this.ends = enlarged(this.ends, capacity);
    this.closers = enlarged(this.closers, capacity);
  }

  /** A copy of some tokens, numbered from 0 and with no brackets paired, that outlives the statement's parsing. */
  slice(from: Token, to: Token): Tokens {
    const copy = new Tokens();
    copy.sql = this.sql;
    copy.count = to - from;
    copy.codes = this.codes.slice(from, to);
    copy.starts = this.starts.slice(from, to);
    copy.ends = this.ends.slice(from, to);
    return copy;
  }

  at(token: Token): Position {
    return new TextPosition(this.sql, this.starts[token], this.starts[0]);
  }

  /** The text from one token to another, as written. */
  text(first: Token, last: Token = first): string {
    return this.sql.slice(this.starts[first], this.ends[last]);
  }

  /** A symbol, or a keyword in lower case. The grammar guarantees that it is one of `Spelling`. */
  spelling<Spelling extends string = string>(token: Token): Spelling {
    return SPELLINGS[this.codes[token]] as Spelling;
  }

  /** Whether an optional token is there and is the given keyword. */
  is(token: Token | undefined, spelling: string): boolean {
    return token !== undefined && this.spelling(token) === spelling;
  }

  error(token: Token, message: string, code: ErrorCode = 'SYNTAX'): BodkinError {
    return new BodkinError(code, message, { position: this.at(token) });
  }
}
