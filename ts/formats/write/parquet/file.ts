// Writes Parquet: version 1 pages with checksums, dictionaries where they pay, and statistics for every column chunk.
import { BodkinError } from '../../../core/errors.js';
import type { Field, SqlType } from '../../../core/types.js';
import type { Value } from '../../../core/value.js';
import { VERSION } from '../../../core/version.js';
import type { CopiedRows } from '../../copied-rows.js';
import { uniqueNames } from '../../names.js';
import { orNull, valueReader } from '../../result/exact-values.js';
import { utf8 } from '../cells.js';
import type { FileWriter } from '../writer.js';
import { ChunkWriter, type Leaf, type WrittenCodec } from './chunk.js';
import { Converted, leafFormat, Physical } from './leaf-types.js';
import { thriftBytes, type ThriftStruct } from './thrift.js';

const MAGIC = utf8('PAR1');
const [OPTIONAL, REPEATED] = [1, 2];
/** A row group ends early once it holds this much. */
const GROUP_BYTES = 2 ** 27;
/** A level is gathered in a byte. */
const GREATEST_LEVEL = 255;

/** Hands a value to the leaves from `first` up to `end`. */
interface Shredder {
  readonly first: number;
  readonly end: number;
  readonly add: (chunks: readonly ChunkWriter[], value: Value, repeated: number) => void;
}

/** Lays out the schema depth first. Everything in it may be NULL. */
class Schema {
  readonly elements: ThriftStruct[] = [];
  readonly leaves: Leaf[] = [];

  members(fields: readonly Field[], path: readonly string[], defined: number, depth: number): Shredder[] {
    const names = uniqueNames(fields.map(({ name }, at) => name || `column${at}`));
    return fields.map(({ type }, at) => this.node(type, [...path, names[at]], defined, depth));
  }

  /** `defined` is the level that the node's parents reach, and `depth` the number of lists around it. */
  private node(type: SqlType, path: readonly string[], defined: number, depth: number): Shredder {
    if (defined >= GREATEST_LEVEL)
      throw new BodkinError('LIMIT', `"${path[0]}" is nested too deeply to be written as Parquet`);
    const first = this.leaves.length;
    const present = this.present(type, path, defined + 1, depth);
    const end = this.leaves.length;
    const add: Shredder['add'] = (chunks, value, repeated) =>
      value === null ? addBlank(chunks, { first, end }, defined, repeated) : present(chunks, value, repeated);
    return { first, end, add };
  }

  private present(type: SqlType, path: readonly string[], defined: number, depth: number): Shredder['add'] {
    const element = { 3: OPTIONAL, 4: path[path.length - 1] };
    if (type.id === 'STRUCT') {
      this.elements.push({ ...element, 5: type.fields.length });
      const members = this.members(type.fields, path, defined, depth);
      return (chunks, value, repeated) =>
        members.forEach(({ add }, at) => add(chunks, (value as Value[])[at], repeated));
    }
    if (type.id === 'LIST') {
      this.elements.push({ ...element, 5: 1, 6: Converted.List, 10: { 3: {} } }, { 3: REPEATED, 4: 'list', 5: 1 });
      const inner = this.node(type.element, [...path, 'list', 'element'], defined + 1, depth + 1);
      return (chunks, value, repeated) => {
        const items = value as Value[];
        if (items.length === 0) addBlank(chunks, inner, defined, repeated);
        items.forEach((item, at) => inner.add(chunks, item, at === 0 ? repeated : depth + 1));
      };
    }
    const format = leafFormat(type);
    const length = format.physical === Physical.Fixed ? format.width : undefined;
    this.elements.push({ ...element, 1: format.physical, 2: length, ...format.annotation });
    const leaf = this.leaves.push({ format, path, defined, repeated: depth }) - 1;
    return (chunks, value, repeated) => chunks[leaf].addValue(value, defined, repeated);
  }
}

function addBlank(
  chunks: readonly ChunkWriter[],
  { first, end }: Omit<Shredder, 'add'>,
  defined: number,
  repeated: number,
): void {
  for (let leaf = first; leaf < end; leaf++) chunks[leaf].addValue(null, defined, repeated);
}

class ParquetWriter implements FileWriter {
  private readonly schema = new Schema();
  private readonly shredders: readonly Shredder[];
  private readonly groups: ThriftStruct[] = [];
  private readonly ready: Uint8Array[] = [MAGIC];
  private offset = MAGIC.length;
  private chunks: ChunkWriter[];
  private groupRows = 0;
  private rows = 0;

  constructor(
    private readonly fields: readonly Field[],
    private readonly codec: WrittenCodec,
    private readonly mostGroupRows: number,
  ) {
    this.shredders = this.schema.members(fields, [], 0, 0);
    this.chunks = this.schema.leaves.map((leaf) => new ChunkWriter(leaf));
  }

  write(rows: CopiedRows): Uint8Array[] {
    for (let first = 0; first < rows.count;) {
      const end = Math.min(rows.count, first + this.mostGroupRows - this.groupRows);
      this.gather(rows, first, end);
      const size = this.chunks.reduce((total, chunk) => total + chunk.size, 0);
      if (this.groupRows === this.mostGroupRows || size >= GROUP_BYTES) this.endGroup();
      first = end;
    }
    return this.ready.splice(0);
  }

  private gather({ count, columns }: CopiedRows, first: number, end: number): void {
    const { chunks } = this;
    this.fields.forEach(({ type }, at) => {
      const shredder = this.shredders[at];
      const { path, format } = this.schema.leaves[shredder.first];
      if (path.length === 1 && !format.prepare && type.id !== 'NULL') {
        return chunks[shredder.first].addColumn(columns[at], count, first, end);
      }
      const read = orNull(columns[at], valueReader(type, columns[at]));
      for (let row = first; row < end; row++) shredder.add(chunks, read(row), 0);
    });
    for (const chunk of chunks) chunk.settle();
    this.groupRows += end - first;
  }

  private endGroup(): void {
    let total = 0;
    const columns = this.chunks.map((chunk) => {
      const { parts, metadata, size } = chunk.finish(this.codec, this.offset);
      for (const part of parts) this.offset += part.length;
      this.ready.push(...parts);
      total += size;
      return { 2: 0n, 3: metadata };
    });
    this.groups.push({ 1: columns, 2: BigInt(total), 3: BigInt(this.groupRows) });
    this.rows += this.groupRows;
    this.groupRows = 0;
    this.chunks = this.schema.leaves.map((leaf) => new ChunkWriter(leaf));
  }

  finish(): Uint8Array[] {
    if (this.groupRows > 0) this.endGroup();
    const { elements, leaves } = this.schema;
    const footer = thriftBytes({
      1: 1,
      2: [{ 4: 'schema', 5: this.fields.length }, ...elements],
      3: BigInt(this.rows),
      4: this.groups,
      6: `Bodkin version ${VERSION}`,
      // Each column's bounds follow the order of its type.
      7: leaves.map(() => ({ 1: {} })),
    });
    return [...this.ready, footer, new Uint8Array(Uint32Array.of(footer.length).buffer), MAGIC];
  }
}

export function parquetWriter(fields: readonly Field[], codec: WrittenCodec, groupRows: number): FileWriter {
  return new ParquetWriter(fields, codec, groupRows);
}
