// Decodes the values of a page into the form that a LeafType converts.
import { LIMITS } from '../../core/limits.js';
import type { Arena } from '../../kernels/arena.js';
import { Lane } from '../../kernels/shape.js';
import { checkLimit, corrupt, unsupported } from '../failures.js';
import { dataView } from '../source.js';
import type { LeafNode } from './schema.js';

/** Their numbers in the file. */
export const Encoding = {
  Plain: 0,
  PlainDictionary: 2,
  Rle: 3,
  BitPacked: 4,
  DeltaBinaryPacked: 5,
  DeltaLengthByteArray: 6,
  DeltaByteArray: 7,
  RleDictionary: 8,
  ByteStreamSplit: 9,
} as const;

export function isIndexed(encoding: number): boolean {
  return encoding === Encoding.PlainDictionary || encoding === Encoding.RleDictionary;
}

/** The part of a page, in linear memory, that is still to be decoded. */
export class PageBytes {
  constructor(
    readonly arena: Arena,
    public address: number,
    public length: number,
  ) {}

  /** Splits off the next bytes. */
  take(length: number): PageBytes {
    if (length < 0 || length > this.length) throw corrupt('a page ends before its values do');
    this.address += length;
    this.length -= length;
    return new PageBytes(this.arena, this.address - length, length);
  }

  /** Splits off bytes that follow their length. */
  takeSized(): PageBytes {
    return this.take(dataView(this.arena.heap.read(this.take(4).address, 4)).getUint32(0, true));
  }
}

function smallIntegers(arena: Arena, count: number): number {
  return arena.values(Lane.I32, count + 8);
}

/** Decodes runs and bit-packed groups of u32 that are all below `bound`. */
export function decodeHybrid(what: string, bytes: PageBytes, bits: number, bound: number, count: number): number {
  const { arena, address, length } = bytes;
  const out = smallIntegers(arena, count);
  if (arena.heap.kernels.parquetHybrid(address, length, bits, bound, out, count)) return out;
  throw corrupt(`the ${what} of a page are damaged`);
}

export function decodeIndices(bytes: PageBytes, entries: number, count: number): number {
  const bits = count === 0 ? 0 : bytes.arena.heap.views.u8[bytes.take(1).address];
  return decodeHybrid('dictionary indices', bytes, bits, entries, count);
}

function decodeDeltas(bytes: PageBytes, width: number, count: number): number {
  const { arena, address, length } = bytes;
  const out = arena.values(width === 4 ? Lane.I32 : Lane.I64, count);
  const used = arena.heap.kernels.parquetDeltas(address, length, width, out, count);
  if (used < 0) throw corrupt('the deltas of a page are damaged');
  bytes.take(used);
  return out;
}

function makeViews(arena: Arena, count: number, fill: (views: number) => number): number {
  const views = arena.values(Lane.View, count);
  if (!fill(views)) throw corrupt('a string runs past the end of its page');
  return views;
}

function viewsFromLengths(
  { arena, address, length }: PageBytes,
  lengths: number,
  stride: number,
  count: number,
): number {
  const { kernels } = arena.heap;
  return makeViews(arena, count, (out) =>
    kernels.parquetViewsFromLengths(address, length, lengths, stride, out, count),
  );
}

function decodeLengthsFirst(bytes: PageBytes, count: number): number {
  return viewsFromLengths(bytes, decodeDeltas(bytes, 4, count), 4, count);
}

function decodePrefixed(bytes: PageBytes, leaf: LeafNode, count: number): number {
  const { arena } = bytes;
  const { kernels } = arena.heap;
  const prefixes = decodeDeltas(bytes, 4, count);
  const views = decodeLengthsFirst(bytes, count);
  const total = kernels.parquetPrefixedLength(prefixes, views, count);
  if (total < 0) throw corrupt('a prefix is longer than the string that it is taken from');
  const joined = arena.allocate(checkLimit('the size of the strings of a page', total, LIMITS.blockBytes));
  kernels.parquetJoinPrefixes(prefixes, views, joined, count);
  if (leaf.physical === 'BYTE_ARRAY' || kernels.parquetViewsOfLength(views, leaf.width, count)) return views;
  throw corrupt(`a value does not have the fixed length of ${leaf.width} bytes`);
}

function decodePlain(bytes: PageBytes, { physical, width }: LeafNode, count: number): number {
  const { arena } = bytes;
  const { kernels } = arena.heap;
  if (physical === 'BOOLEAN') {
    const out = smallIntegers(arena, count);
    kernels.parquetUnpack(bytes.take(Math.ceil(count / 8)).address, 1, out, count);
    return out;
  }
  if (physical === 'BYTE_ARRAY') {
    return makeViews(arena, count, (out) => kernels.parquetPlainViews(bytes.address, bytes.length, out, count));
  }
  const values = bytes.take(width * count);
  if (physical !== 'FIXED_LEN_BYTE_ARRAY') return values.address;
  return viewsFromLengths(values, arena.write(new Uint8Array(Uint32Array.of(width).buffer)), 0, count);
}

function decodeSplit(bytes: PageBytes, leaf: LeafNode, count: number): number {
  const { arena, address, length } = bytes;
  if (length !== leaf.width * count) throw corrupt('the byte streams of a page do not match its number of values');
  const joined = arena.allocate(length);
  arena.heap.kernels.parquetJoinStreams(address, leaf.width, joined, count);
  return decodePlain(new PageBytes(arena, joined, length), leaf, count);
}

export function decodeValues(bytes: PageBytes, encoding: number, leaf: LeafNode, count: number): number {
  const { physical, width } = leaf;
  // Writers differ in what they put into a page of NULLs alone.
  if (encoding === Encoding.Plain || count === 0) return decodePlain(bytes, leaf, count);
  if (encoding === Encoding.Rle && physical === 'BOOLEAN')
    return decodeHybrid('values', bytes.takeSized(), 1, 2, count);
  if (encoding === Encoding.DeltaBinaryPacked && (physical === 'INT32' || physical === 'INT64')) {
    return decodeDeltas(bytes, width, count);
  }
  if (encoding === Encoding.DeltaLengthByteArray && physical === 'BYTE_ARRAY') return decodeLengthsFirst(bytes, count);
  if (encoding === Encoding.DeltaByteArray && physical.endsWith('BYTE_ARRAY'))
    return decodePrefixed(bytes, leaf, count);
  if (encoding === Encoding.ByteStreamSplit && width > 0) return decodeSplit(bytes, leaf, count);
  if (encoding > Encoding.ByteStreamSplit) throw unsupported(`the Parquet encoding ${encoding}`);
  throw corrupt(`a page has the encoding ${encoding}, which does not apply to ${physical}`);
}
