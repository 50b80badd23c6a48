// Finds the arrays of an IPC batch in its body.
import type { ByteSource } from '../../host/host.js';
import { Arena } from '../../kernels/arena.js';
import type { Heap } from '../../kernels/heap.js';
import { type Codec, decompress, decompressUnsized, loadCodec } from '../codecs.js';
import { checkSize, corrupt } from '../failures.js';
import { dataView, readExactly } from '../source.js';
import type { BatchLayout, Region } from './messages.js';
import { type ArrowArray, type ArrowType, TypeId } from './model.js';

/** The dictionaries so far, by id. */
export type Dictionaries = Map<number | undefined, readonly ArrowArray[]>;

/** Gives the bytes of a buffer. */
type Load = (region: Region) => Uint8Array;

const EMPTY: Region = { offset: 0, length: 0 };
/** A compressed buffer starts with its size, which is this if it was left as it was. */
const NOT_COMPRESSED = -1n;

const WITH_OFFSETS: readonly number[] = [
  TypeId.Binary,
  TypeId.Utf8,
  TypeId.LargeBinary,
  TypeId.LargeUtf8,
  TypeId.List,
  TypeId.LargeList,
  TypeId.Map,
];
const NESTED: readonly number[] = [TypeId.List, TypeId.LargeList, TypeId.Map, TypeId.FixedSizeList, TypeId.Struct];

/** Steps through a layout, an array at a time. */
class Walker {
  buffer = 0;
  private node = 0;
  private viewArray = 0;

  constructor(
    private readonly layout: BatchLayout,
    private readonly dictionaries: Dictionaries,
  ) {}

  get isDone(): boolean {
    return this.node === this.layout.nodes.length && this.buffer === this.layout.buffers.length;
  }

  private take(count: number): Region[] {
    if (count > this.layout.buffers.length - this.buffer) throw corrupt('a batch has too few buffers for its schema');
    return this.layout.buffers.slice(this.buffer, (this.buffer += count));
  }

  /** Passes the next array, and returns the way to make it, should it be needed. */
  next(type: ArrowType): (load: Load) => ArrowArray {
    const { typeId } = type;
    const node = this.layout.nodes.at(this.node++);
    if (!node) throw corrupt('a batch has too few arrays for its schema');
    const takeIf = (present: boolean): Region => (present ? this.take(1)[0] : EMPTY);
    const validity = takeIf(typeId !== TypeId.Null);
    const offsets = takeIf(WITH_OFFSETS.includes(typeId));
    const values = takeIf(typeId !== TypeId.Null && !NESTED.includes(typeId));
    const isViews = typeId === TypeId.Utf8View || typeId === TypeId.BinaryView;
    const viewed = isViews ? this.take(this.layout.viewedCounts[this.viewArray++] ?? 0) : [];
    const children = NESTED.includes(typeId) ? (type.children ?? []).map((child) => this.next(child.type)) : [];
    return (load) => ({
      length: node.length,
      firstBit: 0,
      validity: node.nulls === 0 ? undefined : node.nulls === node.length ? 'none' : load(validity),
      offsets: load(offsets),
      values: load(values),
      viewed: viewed.map(load),
      children: children.map((child) => child(load)),
      dictionary: type.dictionary && this.dictionaries.get(type.id),
    });
  }
}

function inflate(heap: Heap, codec: Codec, stored: Uint8Array): Uint8Array {
  if (stored.length === 0) return stored;
  if (stored.length < 8) throw corrupt('a compressed buffer lacks its size');
  const stated = dataView(stored).getBigInt64(0, true);
  if (stated === NOT_COMPRESSED) return stored.subarray(8);
  const size = checkSize('the size of a compressed buffer', stated);
  const arena = new Arena(heap);
  try {
    const input = stored.subarray(8);
    // apache-arrow 21 writes the compressed size where the other should be.
    const { address, length } =
      size === input.length ? decompressUnsized(codec, arena, input) : decompress(codec, arena, input, size);
    return heap.read(address, length);
  } finally {
    arena.release();
  }
}

export interface Body {
  readonly source: ByteSource;
  readonly offset: number;
  readonly layout: BatchLayout;
}

/** Reads the arrays at `positions`, and no bytes of the others. */
export async function readArrays(
  heap: Heap,
  { source, offset, layout }: Body,
  types: readonly ArrowType[],
  positions: readonly number[],
  dictionaries: Dictionaries,
): Promise<ArrowArray[]> {
  const walker = new Walker(layout, dictionaries);
  const columns = types.map((type) => {
    const first = walker.buffer;
    const make = walker.next(type);
    return { make, regions: layout.buffers.slice(first, walker.buffer).filter((region) => region.length > 0) };
  });
  if (!walker.isDone) throw corrupt('a batch has more arrays than its schema');
  const codec = layout.codec && (await loadCodec(layout.codec));
  const arrays: ArrowArray[] = [];
  for (const position of positions) {
    const { make, regions } = columns[position];
    const end = regions.reduce((most, region) => Math.max(most, region.offset + region.length), 0);
    const start = regions.reduce((least, region) => Math.min(least, region.offset), end);
    const bytes = await readExactly(source, offset + start, end - start);
    const array = make((region) => {
      const stored = bytes.subarray(region.offset - start, region.offset - start + region.length);
      return codec ? inflate(heap, codec, stored) : stored;
    });
    arrays.push(array);
  }
  return arrays;
}
