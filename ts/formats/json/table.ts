// JSON and NDJSON. A file is read twice: once to settle the types, and once to load it.
import { BodkinError } from '../../core/errors.js';
import { type JsonNode, parseFileJson } from '../../core/json.js';
import { LIMITS } from '../../core/limits.js';
import { nameKey } from '../../core/names.js';
import { type Field, JSON_TYPE, structType } from '../../core/types.js';
import type { ByteSource } from '../../host/host.js';
import { Arena } from '../../kernels/arena.js';
import type { Column } from '../../kernels/column.js';
import { shapeOf } from '../../kernels/shape.js';
import { writeValues } from '../../kernels/values.js';
import { castColumn } from '../cast-columns.js';
import type { ExternalTable, Learner, Reading } from '../external-table.js';
import { about, checkColumnCount, shown } from '../failures.js';
import { type DeclaredTypes, Options } from '../options.js';
import { type OpenSource, reopen } from '../source.js';
import { pieceRows } from '../stored-values.js';
import { EncodingError, inAnyEncoding, textChunks, type TextSettings, textSettings } from '../text-stream.js';
import { type JsonLayout, type JsonRecord, RecordCutter } from './records.js';
import { Place } from './survey.js';
import { type Carrier, carrierOf, keysOf } from './values.js';

const NAMES = [
  'format',
  'records',
  'columns',
  'types',
  'ignore_errors',
  'encoding',
  'compression',
  'sample_size',
  'auto_detect',
] as const;
const LAYOUTS = ['auto', 'array', 'newline_delimited', 'nd', 'unstructured'] as const;

interface JsonSettings extends TextSettings {
  readonly layout?: JsonLayout;
  readonly ignoreErrors: boolean;
}

interface Row {
  readonly node: JsonNode;
  readonly line: number;
}

interface JsonColumn extends Field {
  /** Undefined where the column is the whole of each value. */
  readonly key: string | undefined;
  readonly carrier: Carrier;
}

const OPENING_LENGTH = 2 ** 16;
/** Short enough that the trees of one step die young, which costs the collector least. */
const STEP_LENGTH = 2 ** 16;

const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

function decode(chunk: Uint8Array, firstLine: number): string {
  try {
    return decoder.decode(chunk);
  } catch {
    const text = new TextDecoder().decode(chunk);
    const at = text.indexOf('\ufffd');
    throw new EncodingError(
      firstLine + text.slice(0, at).split('\n').length - 1,
      text.slice(Math.max(at - 12, 0), at + 12),
    );
  }
}

function parseRecords(records: readonly JsonRecord[], { ignoreErrors }: JsonSettings): Row[] {
  const rows: Row[] = [];
  for (const { text, line } of records) {
    try {
      rows.push({ node: parseFileJson(text), line });
    } catch (error) {
      if (!(error instanceof BodkinError) || error.code !== 'CONVERSION') throw error;
      if (ignoreErrors) continue;
      const problem = `the row on line ${line} is not JSON: ${shown(error.message.replace(/^.*?: /, ''), 160).slice(1, -1)}`;
      throw new BodkinError('CORRUPT', `${problem}. ignore_errors = true leaves out such rows`);
    }
  }
  return rows;
}

async function* readRows(source: ByteSource, settings: JsonSettings): AsyncGenerator<Row[]> {
  const cutter = new RecordCutter(settings.layout ?? 'unstructured');
  for await (const chunk of textChunks(source, settings)) {
    const text = decode(chunk, cutter.line);
    for (let at = 0; at < text.length; at += STEP_LENGTH) {
      yield parseRecords(cutter.cut(text.slice(at, at + STEP_LENGTH)), settings);
    }
  }
  yield parseRecords(cutter.finish(), settings);
}

/** The text up to where `length` characters are past. */
async function readOpening(source: ByteSource, settings: JsonSettings, length: number): Promise<string> {
  let text = '';
  for await (const chunk of textChunks(source, settings)) {
    if ((text += decode(chunk, text.split('\n').length)).length > length) break;
  }
  return text.trimStart();
}

/** An array holds the rows, unless it is only the first of them. */
async function detectLayout(source: ByteSource, settings: JsonSettings): Promise<JsonLayout> {
  const opening = await readOpening(source, settings, OPENING_LENGTH);
  const [first, second] = new RecordCutter('unstructured').cut(opening);
  if (opening.startsWith('[') && !second?.text.startsWith('[')) return 'array';
  // A line that is cut short must not take the next ones with it.
  const isByLines = /^.*[\r\n]+[{[]/.test(opening) || (first && !/[\r\n]/.test(first.text));
  return settings.ignoreErrors && isByLines ? 'newline_delimited' : 'unstructured';
}

function buildColumn(arena: Arena, { key, carrier, type }: JsonColumn, rows: readonly Row[]): Column {
  const cellOf = (node: JsonNode): JsonNode =>
    key === undefined ? node : node instanceof Map ? (node.get(key) ?? null) : null;
  const values = rows.map(({ node }) => carrier.read(cellOf(node)));
  return castColumn(arena, writeValues(arena, values, shapeOf(carrier.type)), rows.length, type);
}

/** A failure is narrowed down to its row, by halves. */
function locatedColumn(arena: Arena, column: JsonColumn, rows: readonly Row[]): Column {
  try {
    return buildColumn(arena, column, rows);
  } catch (error) {
    if (!(error instanceof BodkinError) || error.code !== 'CONVERSION') throw error;
    const half = rows.length >>> 1;
    if (half > 0) for (const part of [rows.slice(0, half), rows.slice(half)]) locatedColumn(arena, column, part);
    throw new BodkinError('CONVERSION', `in "${column.name}" of the row on line ${rows[0].line}: ${error.message}`);
  }
}

function jsonTable(
  name: string,
  open: OpenSource,
  settings: JsonSettings,
  columns: readonly JsonColumn[],
  total: number,
): ExternalTable {
  return {
    name,
    fields: columns.map(({ name, type }) => ({ name, type })),
    estimatedRows: total,
    async *read(heap, positions) {
      const source = await open();
      const step = pieceRows(positions.length);
      let done = 0;
      try {
        for await (const parsed of readRows(source, settings)) {
          for (let first = 0; first < parsed.length; first += step) {
            const rows = parsed.slice(first, first + step);
            const arena = new Arena(heap);
            try {
              const built = positions.map((at) => locatedColumn(arena, columns[at], rows));
              yield { count: rows.length, columns: built, progress: Math.min((done += rows.length) / total, 1) };
            } finally {
              arena.release();
            }
          }
        }
      } catch (error) {
        throw about(`'${name}'`, error);
      } finally {
        await source.close();
      }
    },
  };
}

function withTypes(fields: readonly Field[], types: DeclaredTypes['declared']): Field[] {
  const declared = new Map(
    types.map(({ name, type }, at) => [nameKey(name ?? fields[at]?.name ?? `column${at}`), type]),
  );
  const unknown = [...declared.keys()].find((key) => !fields.some(({ name }) => nameKey(name) === key));
  if (unknown !== undefined) throw new BodkinError('NAME', `it has no column "${unknown}" to give a type`);
  return fields.map(({ name, type }) => ({ name, type: declared.get(nameKey(name)) ?? type }));
}

/** The columns of a table that the rows go to. Keys without a column are left out, unless one may be misspelled. */
function targetFields(root: Place, target: readonly Field[]): readonly Field[] {
  const found = new Set(root.fields().map(({ name }) => nameKey(name)));
  const given = target.filter(({ name }) => found.delete(nameKey(name)));
  if (given.length === target.length || found.size === 0) return given.length > 0 ? given : target;
  const missing = target.find((field) => !given.includes(field));
  throw new BodkinError(
    'NAME',
    `it has no key "${missing?.name}", and there is no column for its key "${[...found][0]}"`,
  );
}

function decideColumns(root: Place, options: Options<(typeof NAMES)[number]>, target?: readonly Field[]): JsonColumn[] {
  const declared = options.types('columns')?.map(({ name, type }, at) => ({ name: name ?? `column${at}`, type }));
  const types = options.types('types') ?? [];
  const areObjects = root.kind === undefined || (root.kind === 'object' && root.members.size > 0);
  const wantsRecords = options.choice('records', ['auto', 'true', 'false']);
  const wanted = declared ?? target;
  checkColumnCount(root.members.size);
  if (!areObjects && (wantsRecords === 'true' || (wanted?.length ?? 0) > 1)) {
    throw new BodkinError('CONVERSION', 'not all of its rows are objects; records = false reads them as one column');
  }
  if (wantsRecords === 'false' || !areObjects || (!wanted && root.kind === undefined)) {
    const [field] = withTypes(wanted ?? [{ name: 'json', type: root.kind ? root.type() : JSON_TYPE }], types);
    if ((wanted?.length ?? 0) > 1) throw options.invalid('records', 'true where there are several columns');
    return [{ ...field, key: undefined, carrier: carrierOf(field.type, root) }];
  }
  const fields = withTypes(declared ?? (target ? targetFields(root, target) : root.fields()), types);
  const keys = keysOf(structType(fields), root);
  return fields.map((field, at) => ({
    ...field,
    key: keys[at],
    carrier: carrierOf(field.type, root.members.get(keys[at])),
  }));
}

/** The files of one call get the same columns, whose types hold for all of them. */
export function jsonLearner({ options: given, target }: Reading): Learner {
  const spelled = new Map(Array.from(given, ([name, value]) => [name, name === 'records' ? String(value) : value]));
  const options = new Options('JSON reader', spelled, NAMES);
  // Every row is looked at, which is all that this can ask for.
  if (given.get('sample_size') !== -1n) options.count('sample_size');
  if (options.boolean('auto_detect') === false && !given.has('columns') && !target) {
    throw options.invalid('auto_detect', 'true unless columns are given');
  }
  const format = options.choice('format', LAYOUTS);
  const layout = format === 'auto' ? undefined : format === 'nd' ? 'newline_delimited' : format;
  const stated: JsonSettings = {
    ...textSettings(options),
    layout,
    ignoreErrors: options.boolean('ignore_errors') ?? false,
  };
  const root = new Place(LIMITS.columns);
  let columns: JsonColumn[] | undefined;

  async function survey(source: ByteSource, tried: JsonSettings): Promise<{ settings: JsonSettings; rows: number }> {
    const settings = { ...tried, layout: tried.layout ?? (await detectLayout(source, tried)) };
    let rows = 0;
    for await (const parsed of readRows(source, settings)) {
      for (const { node } of parsed) root.observe(node);
      rows += parsed.length;
    }
    return { settings: { ...settings, onImplausible: undefined }, rows };
  }

  return async (source, open) => {
    const { settings, rows } = await inAnyEncoding(stated, (tried) => survey(source, tried));
    const { name, size } = source;
    return () =>
      jsonTable(name, () => reopen(open, size), settings, (columns ??= decideColumns(root, options, target)), rows);
  };
}
