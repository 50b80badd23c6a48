// The text formats for programs to read. No digit is lost.
import type { ResultContent } from '../api/result.js';
import { formatValue } from '../core/format.js';
import type { Field, SqlType } from '../core/types.js';
import type { Value } from '../core/value.js';
import { propertyNames } from '../formats/names.js';
import { rowsOf } from './rows.js';

/** An empty text is quoted, to tell it from NULL. */
function csvField(text: string): string {
  return /^$|[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function* csvLines(content: ResultContent): Generator<string> {
  const { fields } = content;
  yield `${fields.map(({ name }) => csvField(name)).join()}\n`;
  for (const row of rowsOf(content)) {
    yield `${row.map((value, at) => (value === null ? '' : csvField(formatValue(value, fields[at].type)))).join()}\n`;
  }
}

type JsonWriter = (value: Value) => string;

function objectWriter(fields: readonly Field[]): JsonWriter {
  const keys = propertyNames(fields).map((name) => `${JSON.stringify(name)}:`);
  const writers = fields.map(({ type }) => jsonWriter(type));
  return (values) => `{${(values as Value[]).map((value, at) => keys[at] + writers[at](value)).join()}}`;
}

function presentWriter(type: SqlType): JsonWriter {
  const quoted: JsonWriter = (value) => JSON.stringify(formatValue(value, type));
  switch (type.id) {
    case 'BOOLEAN':
    case 'INTEGER':
    case 'DECIMAL':
    case 'JSON':
      return (value) => formatValue(value, type);
    case 'FLOAT':
      return (value) => (Number.isFinite(value) ? formatValue(value, type) : quoted(value));
    case 'LIST': {
      const element = jsonWriter(type.element);
      return (values) => `[${(values as Value[]).map(element).join()}]`;
    }
    case 'STRUCT':
      return objectWriter(type.fields);
    default:
      return quoted;
  }
}

function jsonWriter(type: SqlType): JsonWriter {
  const present = presentWriter(type);
  return (value) => (value === null ? 'null' : present(value));
}

export function* ndjsonLines(content: ResultContent): Generator<string> {
  const object = objectWriter(content.fields);
  for (const row of rowsOf(content)) yield `${object(row)}\n`;
}

export function* jsonLines(content: ResultContent): Generator<string> {
  const object = objectWriter(content.fields);
  let separator = '';
  yield '[';
  for (const row of rowsOf(content)) {
    yield separator + object(row);
    separator = ',\n';
  }
  yield ']\n';
}
