import { gzipSync } from 'fflate';
import type { Value } from '../../../core/value.js';
import { Lane } from '../../../kernels/shape.js';
import { fixedFromValues, inLane, stringsFromValues } from '../../arrow/export.js';
import type { CopiedColumn } from '../../copied-rows.js';
import { crc32 } from '../../crc.js';
import { hasBit } from '../../result/exact-values.js';
import { ByteBuffer } from '../byte-buffer.js';
import { ChunkValues } from './chunk-values.js';
import { writeHybrid } from './hybrid.js';
import type { LeafFormat } from './leaf-types.js';
import { snappy } from './snappy.js';
import { thriftBytes, type ThriftStruct } from './thrift.js';

const CODECS = {
  uncompressed: { id: 0, compress: (bytes: Uint8Array): Uint8Array => bytes },
  snappy: { id: 1, compress: snappy },
  gzip: { id: 2, compress: (bytes: Uint8Array): Uint8Array => gzipSync(bytes, { mtime: 0 }) },
};
export type WrittenCodec = keyof typeof CODECS;

const [PLAIN, RLE, RLE_DICTIONARY] = [0, 3, 8];
const [DATA_PAGE, DICTIONARY_PAGE] = [0, 2];
const PAGE_BYTES = 2 ** 20;

export interface Leaf {
  readonly format: LeafFormat;
  readonly path: readonly string[];
  /** The greatest definition and repetition levels. */
  readonly defined: number;
  readonly repeated: number;
}

export interface WrittenChunk {
  readonly parts: readonly Uint8Array[];
  readonly metadata: ThriftStruct;
  /** Bytes before compression. */
  readonly size: number;
}

/** How many levels and values come before a page, and their bytes. */
interface PageStart {
  readonly levels: number;
  readonly values: number;
  readonly size: number;
}

function writeLevels(out: ByteBuffer, levels: Uint8Array, greatest: number): void {
  if (greatest === 0) return;
  const encoded = new ByteBuffer();
  writeHybrid(encoded, levels, 32 - Math.clz32(greatest));
  out.littleEndian(encoded.length, 4);
  out.append(encoded.written);
}

/** Gathers one leaf's part of a row group. */
export class ChunkWriter {
  private readonly definitions = new ByteBuffer();
  private readonly repetitions = new ByteBuffer();
  private readonly values: ChunkValues;
  private readonly pages: PageStart[] = [{ levels: 0, values: 0, size: 0 }];
  private loose: Value[] = [];

  constructor(private readonly leaf: Leaf) {
    this.values = new ChunkValues(leaf.format);
  }

  get size(): number {
    return this.values.buffer.length + this.definitions.length + 4 * this.values.count;
  }

  /** Adds one slot. A level below the greatest has no value. */
  addValue(value: Value, defined: number, repeated: number): void {
    const { prepare } = this.leaf.format;
    this.definitions.byte(defined);
    if (this.leaf.repeated > 0) this.repetitions.byte(repeated);
    if (value !== null) this.loose.push(prepare ? prepare(value) : value);
  }

  /** Adds rows of a column that is itself the leaf, and whose values need no preparing. */
  addColumn(column: CopiedColumn, count: number, first: number, end: number): void {
    const { definitions, values } = this;
    const { lane, width } = this.leaf.format;
    const { validity, offsets, codes } = column;
    const bytes = offsets ? column.bytes : inLane(column, lane, count);
    const levels = definitions.reserve(end - first).fill(1, definitions.length, definitions.length + end - first);
    if (!validity && !offsets) values.add(bytes, first * width, end * width);
    for (let row = first; row < end && (validity || offsets); row++) {
      const entry = codes ? codes[row] : row;
      if (validity && !hasBit(validity, row)) levels[definitions.length + row - first] = 0;
      else if (offsets) values.add(bytes, offsets[entry], offsets[entry + 1]);
      else values.add(bytes, row * width, (row + 1) * width);
    }
    definitions.length += end - first;
  }

  /** Called between rows, which is where a page may end. */
  settle(): void {
    const { loose, values, pages } = this;
    const { lane } = this.leaf.format;
    this.loose = [];
    const { bytes, offsets } =
      lane === Lane.View ? stringsFromValues(loose) : { bytes: fixedFromValues(loose, lane), offsets: undefined };
    if (offsets) loose.forEach((_, at) => values.add(bytes, offsets[at], offsets[at + 1]));
    else values.add(bytes, 0, bytes.length);
    if (this.size - pages[pages.length - 1].size >= PAGE_BYTES) this.endPage();
  }

  private endPage(): void {
    const levels = this.definitions.length;
    if (levels > this.pages[this.pages.length - 1].levels)
      this.pages.push({ levels, values: this.values.count, size: this.size });
  }

  /** The chunk's pages, which will lie at `offset` in the file. */
  finish(codec: WrittenCodec, offset: number): WrittenChunk {
    const { leaf, values, definitions, repetitions, pages } = this;
    const parts: Uint8Array[] = [];
    let [size, stored] = [0, 0];
    const addPage = (type: number, body: Uint8Array, details: ThriftStruct): void => {
      const packed = CODECS[codec].compress(body);
      const header = thriftBytes({ 1: type, 2: body.length, 3: packed.length, 4: crc32(packed), ...details });
      parts.push(header, packed);
      size += header.length + body.length;
      stored += header.length + packed.length;
    };
    const dictionary = values.dictionary();
    if (dictionary) {
      const body = new ByteBuffer();
      dictionary.entries.writePlain(body, 0, dictionary.entries.count);
      addPage(DICTIONARY_PAGE, body.written, { 7: { 1: dictionary.entries.count, 2: PLAIN } });
    }
    const dataOffset = offset + stored;
    this.endPage();
    pages.slice(1).forEach((end, at) => {
      const [start, body] = [pages[at], new ByteBuffer()];
      writeLevels(body, repetitions.written.subarray(start.levels, end.levels), leaf.repeated);
      writeLevels(body, definitions.written.subarray(start.levels, end.levels), leaf.defined);
      if (dictionary) {
        const bits = 32 - Math.clz32((dictionary.entries.count - 1) | 1);
        body.byte(bits);
        writeHybrid(body, dictionary.indices.subarray(start.values, end.values), bits);
      } else values.writePlain(body, start.values, end.values);
      addPage(DATA_PAGE, body.written, {
        5: { 1: end.levels - start.levels, 2: dictionary ? RLE_DICTIONARY : PLAIN, 3: RLE, 4: RLE },
      });
    });
    const [least, greatest] = (dictionary?.entries ?? values).bounds();
    const metadata = {
      1: leaf.format.physical,
      2: dictionary ? [PLAIN, RLE, RLE_DICTIONARY] : [PLAIN, RLE],
      3: leaf.path,
      4: CODECS[codec].id,
      5: BigInt(definitions.length),
      6: BigInt(size),
      7: BigInt(stored),
      9: BigInt(dataOffset),
      11: dictionary && BigInt(offset),
      12: { 3: BigInt(definitions.length - values.count), 5: greatest, 6: least },
    };
    return { parts, metadata, size };
  }
}
