// Takes the text of a list or a struct apart, into the text of each element.
import { nameKey } from '../../core/names.js';
import type { StructType } from '../../core/types.js';

/** Splits at each `separator` outside quotes and brackets. Undefined if those are not balanced. */
function split(text: string, separator: string): string[] | undefined {
  const pieces: string[] = [];
  let [start, depth, quote] = [0, 0, ''];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (quote !== '') {
      if (character === '\\') at++;
      else if (character === quote) quote = '';
    } else if (character === "'" || character === '"') quote = character;
    else if ('[{('.includes(character)) depth++;
    else if (']})'.includes(character) && --depth < 0) return undefined;
    else if (character === separator && depth === 0) {
      pieces.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return depth === 0 && quote === '' ? [...pieces, text.slice(start)] : undefined;
}

function unquote(piece: string): string | null {
  const text = piece.trim();
  if (text.length >= 2 && `'"`.includes(text[0]) && text.endsWith(text[0])) {
    return text.slice(1, -1).replace(/\\(.)/gs, '$1');
  }
  return text.toLowerCase() === 'null' ? null : text;
}

function piecesInside(text: string, brackets: string): string[] | undefined {
  const trimmed = text.trim();
  if (!trimmed.startsWith(brackets[0]) || !trimmed.endsWith(brackets[1])) return undefined;
  const inside = trimmed.slice(1, -1);
  return inside.trim() === '' ? [] : split(inside, ',');
}

export function splitList(text: string): (string | null)[] | undefined {
  return piecesInside(text, '[]')?.map(unquote);
}

/** `{name: value, …}` in any order, or `(value, …)`. Fields that are left out are NULL. */
export function splitStruct(text: string, { fields }: StructType): (string | null)[] | undefined {
  const inOrder = piecesInside(text, '()');
  if (inOrder) return inOrder.length === fields.length ? inOrder.map(unquote) : undefined;
  const entries = piecesInside(text, '{}');
  if (!entries) return undefined;
  const values = fields.map((): string | null => null);
  for (const entry of entries) {
    const [key, ...rest] = split(entry, ':') ?? [''];
    const index = fields.findIndex((field) => nameKey(field.name) === nameKey(unquote(key) ?? 'null'));
    if (index < 0 || rest.length === 0) return undefined;
    values[index] = unquote(rest.join(':'));
  }
  return values;
}
