// Columns that are given by folders named `key=value`.
import { BodkinError } from '../../core/errors.js';
import { didYouMean, nameKey } from '../../core/names.js';
import { type Field, INT64_RANGE, INTEGER, type SqlType, TEXT } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { Arena } from '../../kernels/arena.js';
import type { Heap } from '../../kernels/heap.js';
import { shapeOf } from '../../kernels/shape.js';
import { readValues, writeValues } from '../../kernels/values.js';
import { castColumn } from '../cast-columns.js';
import { MomentSurvey } from '../iso-moments.js';
import type { DeclaredTypes } from '../options.js';

/** A column with one value for each file. */
export interface FileColumn extends Field {
  readonly values: readonly Value[];
}

const NULL_FOLDER = '__HIVE_DEFAULT_PARTITION__';

function meansNull(text: string): boolean {
  return text === NULL_FOLDER || text.toUpperCase() === 'NULL';
}

function percentEscaped(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
}

/** The name has no separator and is never `..`, so no value can lead out of the folder that holds it. */
export function partitionFolder(key: string, value: string | null): string {
  // Windows drops a point from the end of a name, and a glob passes over a name that starts with one.
  const escape = (text: string): string => encodeURIComponent(text).replace(/[*'()!]|^\.|\.$/g, percentEscaped);
  if (value === null) return `${escape(key)}=${NULL_FOLDER}`;
  return `${escape(key)}=${meansNull(value) ? value.replace(/./, percentEscaped) : escape(value)}`;
}

function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    // Then the percent signs are plain text.
    return text;
  }
}

function partitionsOf(path: string): Map<string, string | null> {
  const folders = path
    .replace(/^(https?:.*?)\?.*/i, '$1')
    .split(/[/\\]/)
    .slice(0, -1);
  const pairs = folders.map((folder) => folder.split('=')).filter((pair) => pair.length === 2 && pair[0] !== '');
  return new Map(pairs.map(([key, value]) => [unescaped(key), meansNull(value) ? null : unescaped(value)]));
}

function isInteger(text: string): boolean {
  return /^(0|-?[1-9]\d*)$/.test(text) && BigInt(text) >= INT64_RANGE.min && BigInt(text) <= INT64_RANGE.max;
}

function detectType(values: readonly (string | null)[]): SqlType {
  const texts = values.filter((text) => text !== null);
  if (texts.length > 0 && texts.every(isInteger)) return INTEGER;
  const moments = new MomentSurvey();
  for (const text of texts) moments.observe(text);
  return moments.type() ?? TEXT;
}

function castTexts(heap: Heap, texts: readonly Value[], type: SqlType): Value[] {
  const arena = new Arena(heap);
  try {
    return readValues(
      heap,
      castColumn(arena, writeValues(arena, texts, shapeOf(TEXT)), texts.length, type),
      texts.length,
    );
  } finally {
    arena.release();
  }
}

export interface HiveOptions {
  /** Undefined to use the folders if every file has the same keys. */
  readonly enabled: boolean | undefined;
  readonly detectTypes: boolean;
  readonly types: DeclaredTypes['declared'];
}

export function hiveColumns(
  heap: Heap,
  paths: readonly string[],
  { enabled, detectTypes, types }: HiveOptions,
): FileColumn[] {
  if (enabled === false) return [];
  const files = paths.map(partitionsOf);
  const keys = [...files[0].keys()];
  const odd = files.findIndex((file) => file.size !== keys.length || !keys.every((key) => file.has(key)));
  if (odd >= 0 && !enabled && types.length === 0) return [];
  if (odd >= 0) throw new BodkinError('NAME', `'${paths[0]}' and '${paths[odd]}' are not partitioned by the same keys`);
  const declared = new Map(types.map(({ name, type }, at) => [nameKey(name ?? keys[at] ?? ''), type]));
  const unknown = [...declared.keys()].find((name) => !keys.some((key) => nameKey(key) === name));
  if (unknown !== undefined) {
    throw new BodkinError(
      'NAME',
      `hive_types names "${unknown}", which is no partition key${didYouMean(unknown, keys)}`,
    );
  }
  return keys.map((name) => {
    const texts = files.map((file) => file.get(name) ?? null);
    const type = declared.get(nameKey(name)) ?? (detectTypes ? detectType(texts) : TEXT);
    return { name, type, values: castTexts(heap, texts, type) };
  });
}
