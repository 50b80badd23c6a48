// Writes results as Arrow IPC, as Schema.fbs, Message.fbs and File.fbs lay it out.
// apache-arrow's own writer would add 16 KB to what every page downloads.
import type { Data, Field, RecordBatch, Schema } from 'apache-arrow';
import { encodeFlatBuffer, type FieldValue, type TableFields } from './flatbuffer-writer.js';
import { type ArrowType, TypeId } from './model.js';

const METADATA_VERSION_5 = 4;
const SCHEMA_MESSAGE = 1;
const BATCH_MESSAGE = 3;
const FILE_MAGIC = new TextEncoder().encode('ARROW1');

const padded = (length: number): number => Math.ceil(length / 8) * 8;
const sizeOf = (parts: readonly ArrayBufferView[]): number =>
  parts.reduce((total, part) => total + padded(part.byteLength), 0);

function typeDetails({ typeId, bitWidth, isSigned, precision, scale, unit }: ArrowType): TableFields {
  if (typeId === TypeId.Int) return [bitWidth, Number(isSigned)];
  if (typeId === TypeId.Decimal) return [precision, scale, bitWidth];
  if (typeId === TypeId.Time) return [unit, bitWidth];
  return typeId === TypeId.Float ? [precision] : [unit];
}

function fieldTable({ name, nullable, type, metadata }: Field): TableFields {
  const children = { tables: (type.children ?? []).map(fieldTable) };
  const details = { table: typeDetails(type) };
  return [name, Number(nullable), type.typeId, details, undefined, children, { tables: [...metadata] }];
}

function prefix(metadataLength: number): ArrayBufferView {
  return Int32Array.of(-1, metadataLength);
}

function message(kind: number, header: TableFields, bodyLength: number): ArrayBufferView[] {
  const metadata = encodeFlatBuffer([METADATA_VERSION_5, kind, { table: header }, bodyLength]);
  return [prefix(metadata.length), metadata];
}

function batchMessage({ data }: RecordBatch): ArrayBufferView[] {
  const nodes: number[] = [];
  const regions: number[] = [];
  const body: ArrayBufferView[] = [];
  let bodyLength = 0;
  const add = ({ typeId, length, nullCount, nullBitmap, valueOffsets, values, children }: Data): void => {
    nodes.push(length, nullCount);
    if (typeId === TypeId.Null) return;
    for (const buffer of [nullCount > 0 ? nullBitmap : new Uint8Array(), valueOffsets, values]) {
      if (!buffer) continue;
      regions.push(bodyLength, buffer.byteLength);
      body.push(buffer);
      bodyLength += padded(buffer.byteLength);
    }
    children.forEach(add);
  };
  data.children.forEach(add);
  const header = [data.length, { structs: nodes, width: 2 }, { structs: regions, width: 2 }];
  return [...message(BATCH_MESSAGE, header, bodyLength), ...body];
}

/** Batches must come from `toRecordBatch`, which makes no slices, dictionaries or views. */
export class IpcWriter {
  private readonly schema: TableFields;
  private readonly pending: ArrayBufferView[] = [];
  private written = 0;
  /** For a file's footer: each batch's offset, and the sizes of its metadata and its body. */
  private readonly blocks: number[] = [];

  constructor(
    { fields }: Schema,
    private readonly asStream: boolean,
  ) {
    this.schema = [undefined, { tables: fields.map(fieldTable) }];
    this.add([...(asStream ? [] : [FILE_MAGIC]), ...message(SCHEMA_MESSAGE, this.schema, 0)]);
  }

  write(batch: RecordBatch): void {
    const parts = batchMessage(batch);
    this.blocks.push(this.written, sizeOf(parts.slice(0, 2)), sizeOf(parts.slice(2)));
    this.add(parts);
  }

  /** The bytes since the last call. */
  take(): Uint8Array {
    const bytes = new Uint8Array(sizeOf(this.pending));
    let at = 0;
    for (const { buffer, byteOffset, byteLength } of this.pending.splice(0)) {
      bytes.set(new Uint8Array(buffer, byteOffset, byteLength), at);
      at += padded(byteLength);
    }
    return bytes;
  }

  /** The bytes that are left. */
  finish(): Uint8Array {
    this.add([prefix(0)]);
    if (this.asStream) return this.take();
    const blocks = (structs: number[]): FieldValue => ({ structs, width: 3 });
    const footer = encodeFlatBuffer([METADATA_VERSION_5, { table: this.schema }, blocks([]), blocks(this.blocks)]);
    const trailer = Uint8Array.of(...new Uint8Array(Int32Array.of(footer.length).buffer), ...FILE_MAGIC);
    this.add([footer, trailer]);
    return this.take().subarray(0, trailer.length - padded(trailer.length));
  }

  private add(parts: readonly ArrayBufferView[]): void {
    this.pending.push(...parts);
    this.written += sizeOf(parts);
  }
}
