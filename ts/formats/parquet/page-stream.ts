import { deserializeTCompactProtocol } from 'hyparquet/src/thrift.js';
import { LIMITS } from '../../core/limits.js';
import type { ByteSource } from '../../host/host.js';
import type { Heap } from '../../kernels/heap.js';
import { crc32 } from '../crc.js';
import { checkLimit, checkSize, corrupt, decodeWith } from '../failures.js';
import { dataView, joinBytes, readExactly } from '../source.js';

/** A page as the file has it. */
export interface RawPage {
  readonly kind: 'data' | 'dictionary' | 'data-v2';
  readonly body: Uint8Array;
  /** Bytes of the body once it is decompressed. */
  readonly size: number;
  /** Values, NULLs among them. */
  readonly count: number;
  readonly encoding: number;
  /** In a version 1 page, the encoding of the levels; in a version 2 page, their bytes. */
  readonly definitions: number;
  readonly repetitions: number;
  readonly compressed: boolean;
}

type Thrift = Readonly<Record<`field_${number}`, unknown>>;

/** By page type: the kind, and the field of the header that describes it. Type 1, the index page, was never used. */
const PAGE_KINDS = [['data', 5], undefined, ['dictionary', 7], ['data-v2', 8]] as const;

const READ_AHEAD_BYTES = 2 ** 20;
const USUAL_HEADER_BYTES = 1024;

function describePage(header: Thrift, body: Uint8Array): RawPage | undefined {
  const known = PAGE_KINDS[checkSize('the type of a page', header.field_1, PAGE_KINDS.length - 1)];
  if (!known) return undefined;
  const [kind, field] = known;
  const details = (header[`field_${field}`] ?? {}) as Thrift;
  const isV2 = kind === 'data-v2';
  const count = checkSize('the number of values in a page', details.field_1);
  const levels = (value: unknown): number => (kind === 'dictionary' ? 0 : checkSize('a field of a page header', value));
  return {
    kind,
    body,
    size: checkSize('the size of a page', header.field_2),
    count: checkLimit('the number of values in a page', count, LIMITS.pageValues),
    encoding: checkSize('the encoding of a page', isV2 ? details.field_4 : details.field_2),
    definitions: levels(isV2 ? details.field_5 : details.field_3),
    repetitions: levels(isV2 ? details.field_6 : details.field_4),
    compressed: !isV2 || details.field_7 !== false,
  };
}

/** The header at the start of the rest of a chunk, and its length. */
function readHeader(bytes: Uint8Array): [Thrift, number] {
  if (bytes.length === 0) throw corrupt('a column chunk ends before its values do');
  const reader = { view: dataView(bytes), offset: 0 };
  return [decodeWith('a page header', () => deserializeTCompactProtocol(reader)), reader.offset];
}

function storedLength(header: Thrift, room: number): number {
  const length = checkSize('the stored size of a page', header.field_3, room);
  return checkLimit('the stored size of a page', length, LIMITS.blockBytes);
}

function verified(header: Thrift, body: Uint8Array): Uint8Array {
  if (header.field_4 === undefined || header.field_4 === crc32(body)) return body;
  throw corrupt('a page does not match its checksum');
}

/** The pages of a column chunk that is in linear memory. */
export class FetchedPages {
  private address: number;
  private readonly end: number;

  constructor(
    private readonly heap: Heap,
    { start, length }: { readonly start: number; readonly length: number },
  ) {
    this.address = start;
    this.end = start + length;
  }

  next(): RawPage {
    // Growth ends the views of a memory that is not shared, and the decoder allocates before it reads the body.
    return this.advance((header, body) => verified(header, body.buffer instanceof ArrayBuffer ? body.slice() : body));
  }

  skip(): Omit<RawPage, 'body'> {
    return this.advance((_, body) => body);
  }

  private advance(take: (header: Thrift, body: Uint8Array) => Uint8Array): RawPage {
    for (;;) {
      const rest = this.heap.views.u8.subarray(this.address, this.end);
      const [header, used] = readHeader(rest);
      const end = used + storedLength(header, rest.length - used);
      this.address += end;
      const page = describePage(header, take(header, rest.subarray(used, end)));
      if (page) return page;
    }
  }
}

/** The pages of one column chunk, read a little ahead, so that a large chunk need not be held whole. */
export class PageStream {
  /** The bytes from `offset` that have been read. */
  private ahead: Uint8Array = new Uint8Array();

  constructor(
    private readonly source: ByteSource,
    private offset: number,
    private readonly end: number,
  ) {}

  async next(): Promise<RawPage> {
    for (;;) {
      const header = await this.header();
      const length = storedLength(header, this.end - this.offset);
      await this.fill(length);
      const page = describePage(header, verified(header, this.take(length)));
      if (page) return page;
    }
  }

  /** A header does not state its length, and statistics can make it long. */
  private async header(): Promise<Thrift> {
    const most = Math.min(this.end - this.offset, LIMITS.blockBytes);
    for (let length = Math.min(USUAL_HEADER_BYTES, most); ; length = Math.min(16 * this.ahead.length, most)) {
      await this.fill(length);
      try {
        const [header, used] = readHeader(this.ahead);
        this.take(used);
        return header;
      } catch (error) {
        if (this.ahead.length >= most) throw error;
      }
    }
  }

  private async fill(length: number): Promise<void> {
    if (this.ahead.length >= length) return;
    const wanted = Math.min(length + READ_AHEAD_BYTES, this.end - this.offset);
    const more = await readExactly(this.source, this.offset + this.ahead.length, wanted - this.ahead.length);
    this.ahead = joinBytes([this.ahead, more]);
  }

  private take(length: number): Uint8Array {
    const bytes = this.ahead.subarray(0, length);
    this.ahead = this.ahead.subarray(length);
    this.offset += length;
    return bytes;
  }
}
