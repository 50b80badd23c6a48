import type { FileMetaData, RowGroup } from 'hyparquet';
import { parquetMetadata } from 'hyparquet/src/metadata.js';
import { LIMITS } from '../../core/limits.js';
import type { ByteSource } from '../../host/host.js';
import { Arena } from '../../kernels/arena.js';
import type { Column, Relation } from '../../kernels/column.js';
import type { Heap } from '../../kernels/heap.js';
import { ANY_ROW, type ExternalTable, type RowTest } from '../external-table.js';
import { about, checkColumnCount, checkLimit, checkSize, corrupt, decodeWith, unsupported } from '../failures.js';
import { type GivenOptions, Options } from '../options.js';
import { dataView, type OpenSource, readExactly, reopen, startsWith } from '../source.js';
import { pieceRows } from '../stored-values.js';
import { type ChunkPlace, ChunkReader, placeOf } from './chunk-reader.js';
import { type ColumnReader, columnReader } from './column-readers.js';
import type { FilePart } from './fetch.js';
import { leavesOf, type ParquetColumn, readSchema } from './schema.js';
import { passingGroups } from './statistics.js';

/** The length of the metadata, and the magic bytes. */
const TAIL_BYTES = 8;
const MAGIC = 'PAR1';
const ENCRYPTED_MAGIC = 'PARE';

async function readFooter(source: ByteSource): Promise<Uint8Array> {
  const { size } = source;
  const tail = await readExactly(source, Math.max(size - TAIL_BYTES, 0), Math.min(size, TAIL_BYTES));
  if (startsWith(tail.subarray(4), ENCRYPTED_MAGIC)) throw unsupported('Parquet encryption');
  if (!startsWith(tail.subarray(4), MAGIC))
    throw corrupt('it has no Parquet footer, so it is cut short or not Parquet');
  const room = size - TAIL_BYTES - MAGIC.length;
  const length = checkSize('the size of the metadata', dataView(tail).getUint32(0, true), room) + TAIL_BYTES;
  return readExactly(source, size - length, checkLimit('the size of the metadata', length, LIMITS.blockBytes));
}

/** Checks that the row groups fit the schema and one another, and returns the number of rows. */
function countRows({ row_groups: groups, num_rows: stated }: FileMetaData, columns: readonly ParquetColumn[]): number {
  const leaves = columns.flatMap(({ node }) => leavesOf(node));
  let total = 0;
  for (const group of groups) {
    const rows = checkSize('the number of rows in a row group', group.num_rows);
    if (group.columns.length !== leaves.length) throw corrupt('a row group does not have the columns of the schema');
    for (const { chunk, repeated } of leaves) {
      const values = Number(group.columns[chunk].meta_data?.num_values ?? rows);
      if (repeated ? values < rows : values !== rows) throw corrupt(`a column has ${values} values for ${rows} rows`);
    }
    total += rows;
  }
  // Some writers leave the total at 0.
  if (stated && Number(stated) !== total) throw corrupt(`its row groups have ${total} rows, not ${stated}`);
  return total;
}

async function* readRowGroup(
  heap: Heap,
  source: ByteSource,
  group: RowGroup,
  columns: readonly ParquetColumn[],
): AsyncGenerator<Relation> {
  const pages = new Arena(heap);
  const chunks: ChunkReader[] = [];
  const readers: ColumnReader[] = [];
  let arena: Arena | undefined;
  let at = 0;
  try {
    for (; at < columns.length; at++) {
      const { node } = columns[at];
      const first = chunks.length;
      for (const leaf of leavesOf(node))
        chunks.push(await ChunkReader.open(pages, source, leaf, group.columns[leaf.chunk]));
      readers.push(columnReader(node, chunks.slice(first)));
    }
    const values = chunks.reduce((total, chunk) => total + chunk.remaining, 0);
    for (let rows = Number(group.num_rows); rows > 0;) {
      const count = Math.min(rows, pieceRows(values / Number(group.num_rows)));
      const piece: Column[] = [];
      arena = new Arena(heap);
      for (at = 0; at < columns.length; at++) piece.push(await readers[at](arena, count));
      yield { count, columns: piece };
      arena.release();
      arena = undefined;
      rows -= count;
    }
  } catch (error) {
    throw at < columns.length ? about(`column "${columns[at].name}" of '${source.name}'`, error) : error;
  } finally {
    arena?.release();
    pages.release();
  }
}

/** Undefined unless every column is flat. */
function flatParts(
  file: Pick<FilePart, 'name' | 'size' | 'open'>,
  wanted: readonly ParquetColumn[],
  groups: readonly RowGroup[],
): FilePart[] | undefined {
  const flat = wanted.flatMap(({ name, node }) => (node.kind === 'leaf' ? { name, leaf: node } : []));
  if (flat.length < wanted.length) return undefined;
  const chunksOf = (group: RowGroup): ChunkPlace[] =>
    flat.map(({ name, leaf }) => {
      try {
        return placeOf(file.size, leaf, group.columns[leaf.chunk]);
      } catch (error) {
        throw about(`column "${name}" of '${file.name}'`, error);
      }
    });
  const columns = flat.map(({ name, leaf }) => ({ name, leaf: { ...leaf, convert: undefined } }));
  return [
    { ...file, columns, groups: groups.map((group) => ({ rows: Number(group.num_rows), chunks: chunksOf(group) })) },
  ];
}

export async function openParquet(first: ByteSource, open: OpenSource, given: GivenOptions): Promise<ExternalTable> {
  const { name, size } = first;
  const binaryAsText = new Options('Parquet reader', given, ['binary_as_string']).boolean('binary_as_string') ?? false;
  const footer = await readFooter(first);
  const metadata = decodeWith('the metadata', () => parquetMetadata(footer, { geoparquet: false }));
  // In a damaged footer, any field can hold a value of any type.
  const columns = decodeWith('the schema', () => readSchema(metadata.schema, binaryAsText));
  checkColumnCount(columns.length);
  const rows = decodeWith('the metadata', () => countRows(metadata, columns));
  const groupsFor = (heap: Heap, test: RowTest): RowGroup[] => {
    const isTested = !('tests' in test) || test.tests.length > 0;
    const passing = isTested ? decodeWith('the statistics', () => passingGroups(heap, footer, columns, test)) : [];
    return metadata.row_groups.filter(({ num_rows }, at) => num_rows > 0 && (passing[at] ?? true));
  };
  return {
    name,
    fields: columns.map((column) => ({ name: column.name, type: column.node.type })),
    estimatedRows: rows,
    parts(heap, positions, test) {
      const wanted = positions.map((position) => columns[position]);
      return flatParts({ name, size, open }, wanted, groupsFor(heap, test));
    },
    async *read(heap, positions, test = ANY_ROW) {
      const wanted = positions.map((position) => columns[position]);
      const groups = groupsFor(heap, test);
      const total = groups.reduce((sum, group) => sum + Number(group.num_rows), 0);
      const source = await reopen(open, size);
      try {
        let done = 0;
        for (const group of groups) {
          for await (const piece of readRowGroup(heap, source, group, wanted)) {
            done += piece.count;
            yield { ...piece, progress: done / total };
          }
        }
      } finally {
        await source.close();
      }
    },
  };
}
