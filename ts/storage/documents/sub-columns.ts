// One path of a JSON column, across row groups, as a column that a scan can read. Each group chose its own sub-columns,
// so those that lack the path's are read by path instead, which is worth doing ahead only while they are few.
import { BOOLEAN, decimalType, INTEGER, JSON_TYPE, type Range, rangeUnion, type SqlType } from '../../core/types.js';
import type { Arena } from '../../kernels/arena.js';
import type { Buffers } from '../../kernels/column.js';
import { DictionaryBuilder } from '../../kernels/dictionary.js';
import * as chunks from '../../kernels/layout/chunk.js';
import * as layout from '../../kernels/layout/documents.js';
import { VIEW_BYTES } from '../../kernels/layout/memory.js';
import { dictionaryShape, Lane, shapeOf } from '../../kernels/shape.js';
import { Chunk } from '../chunk.js';
import type { StoredColumn } from '../chunk-reader.js';
import type { RowGroup } from '../row-group.js';
import type { TableData } from '../table-data.js';
import { numberChunk, type NumberProfile, plainChunk, profileNumbers } from './cells.js';
import { columnAt, type DocumentAccess, DocumentReader, subChunk } from './read.js';

/** What a scan reads in place of whole documents. */
export type SubColumn =
  /** The values at a path of keys. With `lazy`, nothing is read before the rows are known. */
  | { readonly form: 'json'; readonly keys: readonly string[]; readonly lazy: boolean }
  /** Those values, which are known to be numbers that fit this scale or else null. Null becomes NULL. */
  | { readonly form: 'number'; readonly keys: readonly string[]; readonly scale: number }
  /** A value that is NULL where the document is. */
  | { readonly form: 'presence'; readonly keys: readonly [] };

export function subColumnType(sub: SubColumn): SqlType {
  if (sub.form !== 'number') return sub.form === 'json' ? JSON_TYPE : BOOLEAN;
  return sub.scale === 0 ? INTEGER : decimalType(layout.CELL_DIGITS, sub.scale);
}

/** What a table's rows have at a path. */
export interface PathFacts {
  /** Whether some row group has it as a sub-column. */
  readonly isStored: boolean;
  readonly numbers?: NumberProfile;
}

/** At most one row in this many is read ahead of a scan. */
const AHEAD_SHARE = 4;
/** The last row group is encoded when a query wants it and it has this share of a full one, or half the table. */
const SEALING_SHARE = 8;

/** One row group's documents, and where the path is in them. */
interface Part {
  readonly chunk: Chunk;
  readonly count: number;
  readonly place: number;
  /** How its sub-column, if it has one, holds the values. */
  readonly cells: number | undefined;
}

class PathReader {
  readonly parts: readonly Part[];
  readonly rows: number;
  private readonly reader: DocumentReader;

  constructor(
    private readonly arena: Arena,
    private readonly data: TableData,
    id: number,
    groups: readonly RowGroup[],
    access: DocumentAccess,
  ) {
    const reader = (this.reader = new DocumentReader(arena, access, Math.max(1, ...groups.map(({ count }) => count))));
    this.rows = groups.reduce((sum, { count }) => sum + count, 0);
    this.parts = groups.map((group) => {
      const chunk = group.chunk(data.column(id));
      const place = reader.locate(chunk);
      return {
        chunk,
        count: group.count,
        place,
        cells: place > 0 ? columnAt(chunk, place).get(layout.COLUMN_CELLS) : undefined,
      };
    });
  }

  /** Whether few rows are in parts that hold the path in some other way. */
  isMostly(cells: number): boolean {
    const others = this.parts.filter((part) => part.cells !== cells && part.place !== layout.PATH_ABSENT);
    const rows = others.reduce((sum, { count }) => sum + count, 0);
    return rows <= Math.max(this.rows / AHEAD_SHARE, this.data.groupSize / SEALING_SHARE);
  }

  profile(part: Part): NumberProfile | undefined {
    if (part.place === layout.PATH_ABSENT) return { whole: 0, scale: 0, hasNulls: false };
    if (part.cells !== layout.CELLS_NUMBERS) return profileNumbers(this.arena, this.values(part).data, part.count);
    const column = columnAt(part.chunk, part.place);
    const { min, max } = column.range ?? { min: 0n, max: 0n };
    const scale = column.get(layout.COLUMN_SCALE);
    const digits = String(-min > max ? -min : max).length;
    return { whole: Math.max(1, digits - scale), scale, hasNulls: column.get(layout.COLUMN_NULLS) !== 0 };
  }

  numbers(part: Part, scale: number): Chunk {
    const { chunk, place, cells, count } = part;
    if (cells === layout.CELLS_NUMBERS && columnAt(chunk, place).get(layout.COLUMN_SCALE) === scale) {
      return subChunk(this.arena, chunk, place);
    }
    const values = this.values(part);
    const numbers = numberChunk(this.arena, values.data, scale, count).chunk;
    this.arena.free(values.data);
    return numbers;
  }

  /** The part's values as codes of `dictionary`. A sub-column of codes needs only its entries looked up. */
  codes(part: Part, dictionary: DictionaryBuilder): Chunk {
    const { arena } = this;
    const { kernels } = arena.heap;
    const { chunk, place, count } = part;
    const codes = arena.values(Lane.I32, count);
    if (part.cells !== layout.CELLS_CODES) {
      const values = this.values(part);
      dictionary.encode(values, codes, count);
      arena.free(values.data);
      return plainChunk(arena, Lane.I32, codes, 0, count);
    }
    const column = columnAt(chunk, place);
    const entries = column.get(layout.COLUMN_ENTRIES);
    const [views, renumbered] = [arena.values(Lane.View, entries), arena.values(Lane.I32, entries)];
    const [bytes, offsets] = [layout.COLUMN_ENTRY_BYTES, layout.COLUMN_ENTRY_OFFSETS].map(
      (field) => chunk.get(chunks.CHUNK_DATA) + column.get(field),
    );
    kernels.viewsFromOffsets(bytes, offsets, views, entries);
    kernels.fillBytes(renumbered, 0, 4);
    dictionary.encode({ data: views + VIEW_BYTES, validity: 0 }, renumbered + 4, entries - 1);
    kernels.chunkDecode(subChunk(arena, chunk, place).address, 0, 0, 4, codes, count);
    kernels.gather(4, renumbered, codes, codes, count);
    const result = Chunk.create(arena, chunks.ENCODING_NARROW, 4);
    const skipped = column.range?.min === 0n ? 0 : 1;
    result.range = plainChunk(arena, Lane.I32, renumbered + 4 * skipped, 0, entries - skipped).range;
    result.set(chunks.CHUNK_DATA, codes);
    return result;
  }

  private values({ chunk, count }: Part): Buffers {
    const into = { data: this.arena.values(Lane.View, count), validity: this.arena.values(Lane.Bit, count) };
    this.reader.read(chunk, 0, 0, count, into);
    return into;
  }
}

/** Whether all of the column can be in memory at once. Reading ahead and `surveyPath` need that. */
export function fitsInMemory(data: TableData, id: number): boolean {
  const { backing } = data.store;
  const bytes = data.list.groups.reduce((sum, group) => sum + (group.page(data.column(id))?.bytes ?? 0), 0);
  return !backing || bytes <= backing.room / 2;
}

/** The facts hold for every row that is there now, whichever transaction sees it. */
export function surveyPath(data: TableData, id: number, keys: readonly string[]): PathFacts {
  const { store, list, groupSize, rowCount } = data;
  if (store.subColumnThreshold !== undefined) data.sealLastGroup(Math.min(groupSize / SEALING_SHARE, rowCount / 2));
  return store.withWorkspace(1, ({ scratch }) => {
    const groups = list.groups.filter(({ count }) => count > 0);
    const reader = new PathReader(scratch, data, id, groups, { keys, tally: { rebuilt: 0 } });
    const isStored = reader.parts.some(({ place }) => place > 0);
    const hasNumbers = reader.parts.some(({ cells }) => cells === layout.CELLS_NUMBERS);
    if (!hasNumbers || !reader.isMostly(layout.CELLS_NUMBERS)) return { isStored };
    const profiles = reader.parts.flatMap((part) => reader.profile(part) ?? []);
    const [whole, scale] = (['whole', 'scale'] as const).map((name) => Math.max(...profiles.map((one) => one[name])));
    if (profiles.length < groups.length || whole + scale > layout.CELL_DIGITS) return { isStored };
    return { isStored, numbers: { whole, scale, hasNulls: profiles.some(({ hasNulls }) => hasNulls) } };
  });
}

function integerColumn(type: SqlType, parts: readonly Chunk[]): StoredColumn {
  const ranges = parts.flatMap((chunk) => chunk.range ?? []);
  const range = ranges.reduce<Range>(rangeUnion, ranges[0] ?? { min: 0n, max: 0n });
  const nullable = parts.some((chunk) => chunk.get(chunks.CHUNK_VALIDITY) !== 0);
  const shape = shapeOf(type, { range, nullable, lane: type.id === 'BOOLEAN' ? Lane.I32 : undefined });
  return { shape, dictionary: undefined, chunks: parts.map(({ address }) => address) };
}

function presenceOf(arena: Arena, { chunk }: Part): Chunk {
  const constant = Chunk.create(arena, chunks.ENCODING_NARROW, 0);
  constant.range = { min: 0n, max: 0n };
  constant.set(chunks.CHUNK_VALIDITY, chunk.get(chunks.CHUNK_VALIDITY));
  return constant;
}

function codedColumn(arena: Arena, reader: PathReader): StoredColumn | undefined {
  const coded = reader.parts.filter(({ cells }) => cells === layout.CELLS_CODES);
  const entries = coded.reduce((sum, { chunk, place }) => sum + columnAt(chunk, place).get(layout.COLUMN_ENTRIES), 0);
  if (coded.length === 0 || entries > reader.rows / AHEAD_SHARE || !reader.isMostly(layout.CELLS_CODES))
    return undefined;
  const builder = new DictionaryBuilder(arena, shapeOf(JSON_TYPE));
  const parts = reader.parts.map((part) => reader.codes(part, builder));
  const dictionary = builder.snapshot();
  const shape = dictionaryShape(
    dictionary,
    parts.some(({ range }) => range?.min === 0n),
  );
  return { shape, dictionary, chunks: parts.map(({ address }) => address) };
}

/** A table's JSON column, as a scan of some of its row groups has it. */
export interface ScannedDocuments {
  readonly data: TableData;
  readonly id: number;
  readonly groups: readonly RowGroup[];
  readonly column: StoredColumn;
}

/** The sub-column for the scan, with whatever it needs made in `arena`. */
export function shareSubColumn(
  arena: Arena,
  { data, id, groups, column }: ScannedDocuments,
  sub: SubColumn,
  tally: DocumentAccess['tally'],
): StoredColumn {
  const documents = { keys: sub.keys, tally };
  const byPath = { ...column, shape: shapeOf(JSON_TYPE), documents };
  if (sub.form === 'json' && sub.lazy) return byPath;
  const reader = new PathReader(arena, data, id, groups, documents);
  if (sub.form === 'json') return codedColumn(arena, reader) ?? byPath;
  const parts = reader.parts.map((part) =>
    sub.form === 'number' ? reader.numbers(part, sub.scale) : presenceOf(arena, part),
  );
  return integerColumn(subColumnType(sub), parts);
}
