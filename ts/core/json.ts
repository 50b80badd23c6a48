// JSON as a tree, for rare functions and the PL types. Numbers stay exact and keys keep their order.
import { BodkinError } from './errors.js';
import { LIMITS } from './limits.js';

/** A number, as it was written. */
export class JsonNumber {
  constructor(readonly text: string) {}
}

export type JsonObject = Map<string, JsonNode>;
export type JsonNode = null | boolean | string | JsonNumber | JsonNode[] | JsonObject;

const SPACE = /[ \t\n\r]*/y;
const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const NON_FINITE = /NaN|-?Infinity/y;
const PLAIN_CHARACTERS = /[ !#-[\]-\uffff]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const SHOWN_AROUND = 30;

/** The error for a text whose first `offset` characters could start a document. Positions count from 1. */
export function invalidJson(text: string, offset: number): BodkinError {
  const [from, to] = [Math.max(0, offset - SHOWN_AROUND), offset + SHOWN_AROUND];
  const shown = `${from > 0 ? '…' : ''}${text.slice(from, to)}${to < text.length ? '…' : ''}`;
  const [character] = text.slice(offset, offset + 2);
  const found = character === undefined ? 'the text ends too early' : `unexpected ${JSON.stringify(character)}`;
  const position = text.slice(0, offset).replace(/[\udc00-\udfff]/g, '').length + 1;
  return new BodkinError('CONVERSION', `Invalid JSON at position ${position}: ${found} in '${shown}'`);
}

export function jsonTooDeep(): BodkinError {
  return new BodkinError('LIMIT', `The JSON document is nested deeper than the limit of ${LIMITS.jsonDepth}`);
}

class Parser {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly allowsNonFinite = false,
  ) {}

  document(): JsonNode {
    const node = this.value(0);
    if (this.peek() !== undefined) throw invalidJson(this.text, this.at);
    return node;
  }

  private value(depth: number): JsonNode {
    const first = this.peek();
    if (first === '"') return this.string();
    if (first !== '[' && first !== '{') return this.scalar();
    if (depth === LIMITS.jsonDepth) throw jsonTooDeep();
    this.at++;
    const node = first === '[' ? ([] as JsonNode[]) : new Map<string, JsonNode>();
    const closer = first === '[' ? ']' : '}';
    if (this.accept(closer)) return node;
    do {
      if (Array.isArray(node)) node.push(this.value(depth + 1));
      else node.set(this.key(), this.value(depth + 1));
    } while (this.accept(','));
    this.expect(closer);
    return node;
  }

  private key(): string {
    const key = this.string();
    this.expect(':');
    return key;
  }

  private string(): string {
    this.expect('"');
    const start = this.at;
    let escapes = -1;
    do {
      this.skip(PLAIN_CHARACTERS);
      escapes++;
    } while (this.skip(ESCAPE));
    if (this.text[this.at] !== '"') throw invalidJson(this.text, this.at);
    const content = this.text.slice(start, this.at++);
    return escapes === 0 ? content : (JSON.parse(`"${content}"`) as string);
  }

  private scalar(): JsonNode {
    const start = this.at;
    if (!this.skip(SCALAR) && !(this.allowsNonFinite && this.skip(NON_FINITE))) throw invalidJson(this.text, start);
    const text = this.text.slice(start, this.at);
    return text === 'null' ? null : text === 'true' || text === 'false' ? text === 'true' : new JsonNumber(text);
  }

  private skip(pattern: RegExp): boolean {
    pattern.lastIndex = this.at;
    const found = pattern.test(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private peek(): string | undefined {
    if (this.text.charCodeAt(this.at) <= 0x20) this.skip(SPACE);
    return this.text[this.at];
  }

  private accept(character: string): boolean {
    const found = this.peek() === character;
    if (found) this.at++;
    return found;
  }

  private expect(character: string): void {
    if (!this.accept(character)) throw invalidJson(this.text, this.at);
  }
}

/** Strict, by RFC 8259. A repeated key keeps its first place and its last value. */
export function parseJson(text: string): JsonNode {
  return new Parser(text).document();
}

/** As `parseJson`, with the bare NaN and Infinity that Python writes. They are numbers that no JSON value may hold. */
export function parseFileJson(text: string): JsonNode {
  return new Parser(text, true).document();
}

/** The compact text, which is the Value of the type JSON. A tree that is too deep, or holds itself, is a LIMIT error. */
export function printJson(node: JsonNode, depth = 0): string {
  if (node === null || typeof node !== 'object') return JSON.stringify(node);
  if (node instanceof JsonNumber) return node.text;
  if (depth === LIMITS.jsonDepth) throw jsonTooDeep();
  if (Array.isArray(node)) return `[${node.map((element) => printJson(element, depth + 1)).join()}]`;
  return `{${Array.from(node, ([key, value]) => `${JSON.stringify(key)}:${printJson(value, depth + 1)}`).join()}}`;
}
