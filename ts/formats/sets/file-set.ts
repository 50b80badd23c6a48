// Several files as one table, with the columns that their names give.
import { BodkinError } from '../../core/errors.js';
import { nameKey } from '../../core/names.js';
import { type Field, sameType, TEXT, typeName } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { commonType } from '../../functions/coercion.js';
import { Arena } from '../../kernels/arena.js';
import type { Column } from '../../kernels/column.js';
import type { Heap } from '../../kernels/heap.js';
import { Lane, laneWidth, shapeOf } from '../../kernels/shape.js';
import { writeValues } from '../../kernels/values.js';
import { castColumn } from '../cast-columns.js';
import { ANY_ROW, type ExternalPiece, type ExternalTable, type RowTest } from '../external-table.js';
import { about, checkColumnCount } from '../failures.js';
import { type GivenOptions, Options } from '../options.js';
import type { FilePart } from '../parquet/fetch.js';
import { type Bounds, mayPass } from '../row-tests.js';
import { type FileColumn, hiveColumns } from './hive.js';

const NAMES = ['union_by_name', 'filename', 'hive_partitioning', 'hive_types', 'hive_types_autocast'] as const;

/** Where a file has one of the set's columns: among its own fields, or as the same value in every row. */
type Origin = { readonly position: number } | { readonly value: Value };

interface Member {
  readonly table: ExternalTable;
  readonly origins: readonly Origin[];
}

/** The options that are left for the reader of each file. */
export function withoutSetOptions(given: GivenOptions): GivenOptions {
  return new Map([...given].filter(([name]) => !NAMES.some((known) => known === name)));
}

function commonFields(tables: readonly ExternalTable[], byName: boolean): Field[] {
  const fields = new Map<string, Field & { readonly file: string }>();
  for (const table of tables) {
    for (const { name, type } of table.fields) {
      const known = fields.get(nameKey(name)) ?? { name, type, file: table.name };
      const common = commonType(known.type, type);
      if (!common) {
        const places = `${typeName(known.type)} in '${known.file}', and ${typeName(type)} in '${table.name}'`;
        throw new BodkinError('TYPE', `The column "${name}" is ${places}`);
      }
      fields.set(nameKey(name), { ...known, type: common });
    }
  }
  checkColumnCount(fields.size);
  const short = byName ? undefined : tables.find((table) => table.fields.length < fields.size);
  const missing = short && [...fields].find(([key]) => !short.fields.some(({ name }) => nameKey(name) === key))?.[1];
  if (!missing) return Array.from(fields.values(), ({ name, type }) => ({ name, type }));
  const problem = `'${short.name}' has no column "${missing.name}", as '${missing.file}' has`;
  throw new BodkinError('NAME', `${problem}; union_by_name = true fills it with NULL`);
}

function repeated(arena: Arena, value: Value, { type }: Field, count: number): Column {
  const { shape, data: one } = writeValues(arena, [value], shapeOf(type));
  const { kernels } = arena.heap;
  const data = arena.values(shape.lane, count);
  kernels.gather(laneWidth(shape.lane), one, arena.allocateZeroed(4 * count + 512), data, count);
  const validity = value === null ? arena.values(Lane.Bit, count) : 0;
  if (validity) kernels.bitsFill(validity, false, count);
  return { shape, data, validity };
}

function boundsOf(origin: Origin): Bounds | undefined {
  if (!('value' in origin)) return undefined;
  const { value } = origin;
  return { mayHaveNull: value === null, mayHaveValue: value !== null, min: value, max: value };
}

/** The position of one of the set's columns in a file that has it with the same type. */
function exactPosition({ table, origins }: Member, fields: readonly Field[], column: number): number | undefined {
  const origin = origins[column];
  return 'position' in origin && sameType(table.fields[origin.position].type, fields[column].type)
    ? origin.position
    : undefined;
}

/** The test in the terms of one file. It keeps what the file's own statistics can answer. */
function testFor(member: Member, fields: readonly Field[], test: RowTest): RowTest {
  if ('tests' in test) return { ...test, tests: test.tests.map((part) => testFor(member, fields, part)) };
  const column = exactPosition(member, fields, test.column);
  return column === undefined ? ANY_ROW : { ...test, column };
}

function partsOf(
  heap: Heap,
  member: Member,
  fields: readonly Field[],
  wanted: readonly number[],
  test: RowTest,
): FilePart[] | undefined {
  const positions = wanted.flatMap((column) => exactPosition(member, fields, column) ?? []);
  if (positions.length < wanted.length) return undefined;
  return member.table.parts?.(heap, positions, testFor(member, fields, test));
}

async function* readMember(
  heap: Heap,
  member: Member,
  fields: readonly Field[],
  wanted: readonly number[],
  test: RowTest,
): AsyncGenerator<ExternalPiece> {
  const { table, origins } = member;
  const positions = wanted.map((at) => origins[at]).flatMap((origin) => ('position' in origin ? origin.position : []));
  for await (const piece of table.read(heap, positions, testFor(member, fields, test))) {
    const arena = new Arena(heap);
    let taken = 0;
    const columnAt = (at: number): Column => {
      const origin = origins[at];
      if ('value' in origin) return repeated(arena, origin.value, fields[at], piece.count);
      return castColumn(arena, piece.columns[taken++], piece.count, fields[at].type);
    };
    try {
      if (piece.count > 0) yield { ...piece, columns: wanted.map(columnAt) };
    } catch (error) {
      throw about(`'${table.name}'`, error);
    } finally {
      arena.release();
    }
  }
}

/** A partition key that the files also have as a column is read from the files. */
function addedColumns(
  heap: Heap,
  paths: string[],
  own: readonly Field[],
  options: Options<(typeof NAMES)[number]>,
): FileColumn[] {
  const taken = new Set(own.map(({ name }) => nameKey(name)));
  const partitions = hiveColumns(heap, paths, {
    enabled: options.boolean('hive_partitioning'),
    detectTypes: options.boolean('hive_types_autocast') ?? true,
    types: options.types('hive_types') ?? [],
  }).filter(({ name }) => !taken.has(nameKey(name)));
  if (!options.boolean('filename')) return partitions;
  if ([...own, ...partitions].some(({ name }) => nameKey(name) === 'filename')) {
    throw new BodkinError('NAME', `'${paths[0]}' has a column "filename" already`);
  }
  return [...partitions, { name: 'filename', type: TEXT, values: paths }];
}

export function fileSet(
  heap: Heap,
  name: string,
  tables: readonly ExternalTable[],
  given: GivenOptions,
): ExternalTable {
  const forReaders = withoutSetOptions(given);
  const options = new Options('reader', new Map([...given].filter(([key]) => !forReaders.has(key))), NAMES);
  const own = commonFields(tables, options.boolean('union_by_name') ?? false);
  const added = addedColumns(
    heap,
    tables.map((table) => table.name),
    own,
    options,
  );
  if (tables.length === 1 && added.length === 0) return tables[0];
  const fields = [...own, ...added.map(({ name, type }) => ({ name, type }))];
  const members = tables.map((table, file): Member => {
    const positions = new Map(table.fields.map((field, position) => [nameKey(field.name), { position }]));
    const origins = own.map((field) => positions.get(nameKey(field.name)) ?? { value: null });
    return { table, origins: [...origins, ...added.map(({ values }) => ({ value: values[file] }))] };
  });
  const membersFor = (test: RowTest): Member[] =>
    members.filter(({ origins }) => mayPass(test, (column) => boundsOf(origins[column])));
  return {
    name,
    fields,
    estimatedRows: tables.reduce((rows, table) => rows + table.estimatedRows, 0),
    parts(heap, wanted, test) {
      const parts = membersFor(test).map((member) => partsOf(heap, member, fields, wanted, test));
      return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
    },
    async *read(heap, wanted, test = ANY_ROW) {
      const passing = membersFor(test);
      for (const [done, member] of passing.entries()) {
        for await (const piece of readMember(heap, member, fields, wanted, test)) {
          yield { ...piece, progress: (done + piece.progress) / passing.length };
        }
      }
    },
  };
}
