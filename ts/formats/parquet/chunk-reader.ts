import type { ColumnChunk, CompressionCodec } from 'hyparquet';
import type { ByteSource } from '../../host/host.js';
import { type Arena, ArenaPart } from '../../kernels/arena.js';
import type { Heap } from '../../kernels/heap.js';
import { Lane, laneWidth, shapeOf } from '../../kernels/shape.js';
import { type Codec, type CodecName, decompress, loadCodec } from '../codecs.js';
import { checkSize, corrupt, unsupported } from '../failures.js';
import { copyIn } from '../source.js';
import { decodeHybrid, decodeIndices, decodeValues, Encoding, isIndexed, PageBytes } from './encodings.js';
import { PageStream, type RawPage } from './page-stream.js';
import type { LeafNode } from './schema.js';

/** A decoded data page, with a slot for every value, NULL or not. */
export interface Page {
  readonly count: number;
  /** Values in the reader's lane, or u32 indices if there is a `dictionary`. The slot of a NULL is zero. */
  readonly data: number;
  readonly dictionary: number;
  /** 0 if no value is NULL. */
  readonly validity: number;
  /** Levels as u32; 0 if all are the greatest that the column has. */
  readonly definitions: number;
  readonly repetitions: number;
}

interface PageParts {
  readonly definitions: number;
  readonly repetitions: number;
  readonly values: PageBytes;
}

const CODECS: Partial<Record<CompressionCodec, CodecName>> = {
  UNCOMPRESSED: 'uncompressed',
  SNAPPY: 'Snappy',
  GZIP: 'gzip',
  ZSTD: 'Zstandard',
  LZ4_RAW: 'LZ4',
};

function decodeLevels(bytes: PageBytes, greatest: number, count: number): number {
  if (greatest === 0 || bytes.arena.heap.kernels.parquetIsRunOf(bytes.address, bytes.length, greatest, count)) return 0;
  return decodeHybrid('levels', bytes, 32 - Math.clz32(greatest), greatest + 1, count);
}

function decodeSizedLevels(bytes: PageBytes, encoding: number, greatest: number, count: number): number {
  if (greatest === 0) return 0;
  if (encoding === Encoding.BitPacked) throw unsupported('the obsolete BIT_PACKED encoding of levels');
  if (encoding !== Encoding.Rle) throw corrupt(`the levels of a page have the encoding ${encoding}`);
  return decodeLevels(bytes.takeSized(), greatest, count);
}

/** Where a column chunk is, and how many values it has. */
export interface ChunkPlace {
  readonly start: number;
  readonly length: number;
  readonly count: number;
  readonly codec: CodecName;
}

/** Finds a chunk in a file of `size` bytes. */
export function placeOf(size: number, leaf: LeafNode, chunk: ColumnChunk): ChunkPlace {
  if (chunk.file_path) throw unsupported('a column chunk in another file');
  if (chunk.crypto_metadata) throw unsupported('Parquet encryption');
  const { meta_data: meta } = chunk;
  if (meta?.type !== leaf.physical || !meta.codec) throw corrupt('a column chunk does not match the schema');
  const codec = CODECS[meta.codec];
  if (!codec) throw unsupported(`${meta.codec} compression`);
  // Writers put 0, or the offset of the data, where a chunk has no dictionary; and 0 where it has no data.
  const offsets = [meta.data_page_offset, meta.dictionary_page_offset ?? 0].map((offset) =>
    checkSize('the offset of a column chunk', offset, size),
  );
  const start = Math.min(...offsets.filter((offset) => offset > 0), size);
  const length = checkSize('the size of a column chunk', meta.total_compressed_size, size - start);
  return { start, length, count: checkSize('the number of values in a column chunk', meta.num_values), codec };
}

export interface Entries {
  readonly values: number;
  readonly count: number;
}

/** Decodes one column chunk, page by page, into blocks of `owner`. */
export class ChunkDecoder {
  /** Booleans are held as I32, so that pages can be cut at any row. */
  readonly lane: Lane;
  private readonly heap: Heap;
  private dictionary: Entries | undefined;
  private dictionaryArena: Arena | undefined;
  /** An arena for each page that is still in use, the newest last. */
  private readonly pageArenas: Arena[] = [];

  constructor(
    private readonly owner: Arena,
    readonly leaf: LeafNode,
    private readonly codec: Codec,
    /** Values in the pages that are yet to be decoded. */
    public remaining: number,
    /** For a chunk whose pages all use its dictionary: an I32 to give in place of each entry. */
    private readonly codes?: Entries,
  ) {
    this.heap = owner.heap;
    this.dictionary = codes;
    this.lane = codes || leaf.physical === 'BOOLEAN' ? Lane.I32 : shapeOf(leaf.type).lane;
  }

  /** Undefined for a page without values. A page lasts until `releaseEarlierPages` is called after the next. */
  take(raw: RawPage): Page | undefined {
    if (raw.kind === 'dictionary') return void (this.codes ?? this.readDictionary(raw));
    if (raw.count > this.remaining) throw corrupt('a page has more values than its column chunk');
    return raw.count > 0 ? this.readPage(raw) : undefined;
  }

  releaseEarlierPages(): void {
    for (const arena of this.pageArenas.splice(0, this.pageArenas.length - 1)) arena.release();
  }

  release(): void {
    for (const arena of this.pageArenas.splice(0)) arena.release();
    this.dictionaryArena?.release();
  }

  private inflate(arena: Arena, body: Uint8Array, size: number, compressed: boolean): PageBytes {
    if (!compressed || size === 0) return new PageBytes(arena, copyIn(arena, body), Math.min(size, body.length));
    return new PageBytes(arena, decompress(this.codec, arena, body, size).address, size);
  }

  readDictionary({ body, size, count, encoding }: RawPage): Entries {
    if (this.dictionaryArena) throw corrupt('a column chunk has two dictionaries');
    if (encoding !== Encoding.Plain && encoding !== Encoding.PlainDictionary) {
      throw corrupt(`a dictionary has the encoding ${encoding}`);
    }
    const arena = (this.dictionaryArena = new ArenaPart(this.owner));
    const decoded = decodeValues(this.inflate(arena, body, size, true), Encoding.Plain, this.leaf, count);
    return (this.dictionary = { values: this.leaf.convert(arena, decoded, count), count });
  }

  private splitPage(arena: Arena, raw: RawPage): PageParts {
    const { defined, repeated } = this.leaf;
    const { body, size, count } = raw;
    if (raw.kind === 'data') {
      const values = this.inflate(arena, body, size, true);
      const repetitions = decodeSizedLevels(values, raw.repetitions, repeated, count);
      return { repetitions, definitions: decodeSizedLevels(values, raw.definitions, defined, count), values };
    }
    const length = checkSize('the size of the levels', raw.repetitions + raw.definitions, Math.min(body.length, size));
    const levels = this.inflate(arena, body.subarray(0, length), length, false);
    return {
      repetitions: decodeLevels(levels.take(raw.repetitions), repeated, count),
      definitions: decodeLevels(levels, defined, count),
      values: this.inflate(arena, body.subarray(length), size - length, raw.compressed),
    };
  }

  private readPage(raw: RawPage): Page {
    const { leaf, heap } = this;
    const { count, encoding } = raw;
    const arena = new ArenaPart(this.owner);
    this.pageArenas.push(arena);
    this.remaining -= count;
    const { definitions, repetitions, values } = this.splitPage(arena, raw);
    const validity = definitions && arena.values(Lane.Bit, count);
    if (validity) heap.kernels.parquetLevelsToBits(definitions, leaf.defined, validity, count);
    const present = validity ? heap.kernels.bitsCount(validity, count) : count;

    const hasIndices = present > 0 && isIndexed(encoding);
    const dictionary = hasIndices ? this.dictionary : undefined;
    if (hasIndices && !dictionary) throw corrupt('a page refers to a dictionary that is not there');
    const dense = dictionary
      ? decodeIndices(values, dictionary.count, present)
      : leaf.convert(arena, decodeValues(values, encoding, leaf, present), present);
    const page = { count, dictionary: dictionary?.values ?? 0, definitions, repetitions };
    if (present === count) return { ...page, data: dense, validity: 0 };
    const lane = dictionary ? Lane.I32 : this.lane;
    const data = arena.values(lane, count);
    heap.kernels.parquetSpread(laneWidth(lane), dense, validity, data, count);
    return { ...page, data, validity };
  }

  /** Copies `count` values of a page, from `first`, to `out`. */
  copy({ data, dictionary }: Page, first: number, count: number, out: number): void {
    const width = laneWidth(this.lane);
    if (dictionary) this.heap.kernels.gather(width, dictionary, data + 4 * first, out, count);
    else this.heap.kernels.copyBytes(out, data + width * first, width * count);
  }
}

/** Decodes a column chunk as it is read from its file. */
export class ChunkReader extends ChunkDecoder {
  private constructor(
    owner: Arena,
    leaf: LeafNode,
    codec: Codec,
    count: number,
    private readonly pages: PageStream,
  ) {
    super(owner, leaf, codec, count);
  }

  static async open(owner: Arena, source: ByteSource, leaf: LeafNode, chunk: ColumnChunk): Promise<ChunkReader> {
    const { start, length, count, codec } = placeOf(source.size, leaf, chunk);
    return new ChunkReader(owner, leaf, await loadCodec(codec), count, new PageStream(source, start, start + length));
  }

  async next(): Promise<Page> {
    for (;;) {
      const page = this.take(await this.pages.next());
      if (page) return page;
    }
  }
}
