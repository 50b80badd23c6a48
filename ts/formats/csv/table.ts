import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { nameKey } from '../../core/names.js';
import { type Field, INTEGER, type SqlType, TEXT } from '../../core/types.js';
import type { ByteSource } from '../../host/host.js';
import { Arena } from '../../kernels/arena.js';
import type { Heap } from '../../kernels/heap.js';
import { shapeOf } from '../../kernels/shape.js';
import { writeValues } from '../../kernels/values.js';
import type { Crew, ExternalPiece, ExternalTable, Learner, Reading } from '../external-table.js';
import { about, shown } from '../failures.js';
import { type OpenSource, reopen } from '../source.js';
import { inAnyEncoding } from '../text-stream.js';
import { Batches, linesOf, type Reject, type Rejection } from './batches.js';
import { type CsvColumn, decideColumns, declaredTypes, expectationOf } from './column-types.js';
import { Converter } from './converter.js';
import { detectDialect, type Sample } from './dialect.js';
import { detectLayout, type Layout } from './layout.js';
import { type CsvOptions, csvOptions } from './options.js';
import { readRounds } from './rounds.js';
import { writeRules } from './rules.js';
import { LEAST_SAMPLE_ROWS, readOpening } from './sample.js';
import { mergeProfiles, type Profile, type Survey, surveyFile } from './survey.js';

interface SurveyedFile extends Survey {
  readonly options: CsvOptions;
  readonly layout: Layout;
  readonly declared: readonly (SqlType | undefined)[];
}

/** All that has been learned about a file. */
interface CsvFile {
  readonly name: string;
  readonly options: CsvOptions;
  readonly layout: Layout;
  readonly columns: readonly CsvColumn[];
  /** The columns with a declared type, which alone can refuse a cell. */
  readonly fallible: readonly CsvColumn[];
  readonly rows: number;
  readonly crew: Crew | undefined;
}

const FIRST_SAMPLE_BYTES = 2 ** 16;

const REJECTION_FIELDS: readonly Field[] = [
  { name: 'line', type: INTEGER },
  { name: 'reason', type: TEXT },
  { name: 'text', type: TEXT },
];

function rejector({ ignoreErrors, rejectedRows }: CsvOptions): Reject {
  return ({ line, code, reason, advice, text }) => {
    if (ignoreErrors || rejectedRows) return;
    const options = `The options ${advice} can settle that; ignore_errors = true leaves out such rows`;
    throw new BodkinError(code, `line ${line} ${reason}: ${shown(text)}. ${options}`);
  };
}

async function takeSample(heap: Heap, source: ByteSource, options: CsvOptions): Promise<Sample> {
  const firstLine = (options.skip ?? 0) + 1;
  for (let length = FIRST_SAMPLE_BYTES; ; length *= 32) {
    const opening = await readOpening(linesOf(source, options, firstLine), firstLine, length);
    const sample = detectDialect(heap, source.name, opening, options);
    const isEnough = sample.rows.length >= (length === FIRST_SAMPLE_BYTES ? LEAST_SAMPLE_ROWS : 2);
    if (opening.isWhole || isEnough) return sample;
    if (length < LIMITS.csvRowBytes) continue;
    if (sample.rows.length > 0) return sample;
    throw new BodkinError('LIMIT', `its first row is past the limit of ${LIMITS.csvRowBytes} bytes`);
  }
}

async function survey(reading: Reading, source: ByteSource, options: CsvOptions): Promise<SurveyedFile> {
  const layout = detectLayout(await takeSample(reading.heap, source, options), options);
  const declared = declaredTypes(layout, options);
  const expectations = declared.map((type) => expectationOf(type, options));
  const found = await surveyFile(reading, source, layout, options, expectations, rejector(options));
  return { ...found, layout, declared, options: { ...options, onImplausible: undefined } };
}

async function* scan(
  heap: Heap,
  file: CsvFile,
  open: OpenSource,
  wanted: readonly CsvColumn[],
  reject: Reject,
): AsyncGenerator<ExternalPiece> {
  const { options, layout } = file;
  // Which rows are left out must not depend on which columns a query reads.
  const checked = options.ignoreErrors || options.rejectedRows ? file.fallible : [];
  const columns = [...new Set([...wanted, ...checked])];
  const source = await open();
  let arena: Arena | undefined;
  try {
    arena = new Arena(heap);
    const batches = new Batches(arena, layout, options, reject);
    const converter = new Converter(arena, writeRules(arena, options), batches, columns, reject);
    const positions = wanted.map((column) => columns.indexOf(column));
    let done = 0;
    const pass = { purpose: () => ({ columns }), accepts: () => true };
    for await (const step of readRounds(heap, file.crew, source, batches, pass)) {
      done += typeof step === 'number' ? step : step.rows;
      for (const { count, columns: converted } of typeof step === 'number' ? [converter.convert(step)] : step.pieces) {
        yield { count, columns: positions.map((at) => converted[at]), progress: Math.min(done / file.rows, 1) };
      }
    }
  } catch (error) {
    throw about(`'${file.name}'`, error);
  } finally {
    arena?.release();
    await source.close();
  }
}

function rowsTable(file: CsvFile, open: OpenSource): ExternalTable {
  return {
    name: file.name,
    fields: file.columns.map(({ name, type }) => ({ name, type })),
    estimatedRows: file.rows,
    async *read(heap, positions) {
      const wanted = positions.map((position) => file.columns[position]);
      for await (const piece of scan(heap, file, open, wanted, rejector(file.options)))
        if (piece.count > 0) yield piece;
    },
  };
}

function* rejectionPiece(
  heap: Heap,
  found: Rejection[],
  positions: readonly number[],
  progress: number,
): Generator<ExternalPiece> {
  if (found.length === 0) return;
  const rows = found
    .splice(0)
    .sort((a, b) => a.line - b.line)
    .map(({ line, reason, text }) => [BigInt(line), `It ${reason}`, text]);
  const arena = new Arena(heap);
  try {
    const columns = positions.map((at) => {
      const values = rows.map((row) => row[at]);
      return writeValues(arena, values, shapeOf(REJECTION_FIELDS[at].type));
    });
    yield { count: rows.length, columns, progress };
  } finally {
    arena.release();
  }
}

/** The rows that `ignore_errors` leaves out. */
function rejectionsTable(file: CsvFile, open: OpenSource): ExternalTable {
  return {
    name: file.name,
    fields: REJECTION_FIELDS,
    estimatedRows: 1,
    async *read(heap, positions) {
      const found: Rejection[] = [];
      for await (const { progress } of scan(heap, file, open, [], (rejection) => found.push(rejection))) {
        yield* rejectionPiece(heap, found, positions, progress);
      }
      yield* rejectionPiece(heap, found, positions, 1);
    },
  };
}

/** Columns of one name, in files with one delimiter, get a type that holds for all of those files. */
export function csvLearner(reading: Reading): Learner {
  const stated = csvOptions(reading.options, reading.target);
  const shared = new Map<string, Profile>();
  return async (source, open) => {
    const { name, size } = source;
    const surveyed = await inAnyEncoding(stated, (tried) => survey(reading, source, tried));
    const { options, layout, declared, profiles, rows } = surveyed;
    const keys = layout.names.map((column) => layout.dialect.delimiter + nameKey(column));
    const withOthers = (profile: Profile, at: number): Profile =>
      mergeProfiles(profile, shared.get(keys[at]) ?? profile);
    profiles.map(withOthers).forEach((profile, at) => shared.set(keys[at], profile));
    return () => {
      const columns = decideColumns(layout, options, declared, profiles.map(withOthers));
      const file = {
        name,
        options,
        layout,
        columns,
        fallible: columns.filter(({ position }) => declared[position]),
        rows,
        crew: reading.crew,
      };
      return (options.rejectedRows ? rejectionsTable : rowsTable)(file, () => reopen(open, size));
    };
  };
}
