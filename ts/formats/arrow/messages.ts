// The metadata of Arrow IPC, as Schema.fbs, Message.fbs and File.fbs lay it out.
import type { CodecName } from '../codecs.js';
import { checkDepth, checkSize, corrupt, decodeWith, unsupported } from '../failures.js';
import { FlatTable } from './flatbuffer.js';
import { type ArrowField, type ArrowType, TypeId } from './model.js';

export interface Region {
  readonly offset: number;
  readonly length: number;
}

/** Where a batch's arrays are in its body. Nodes, buffers and counts each run depth first through the schema. */
export interface BatchLayout {
  readonly length: number;
  readonly nodes: readonly { readonly length: number; readonly nulls: number }[];
  readonly buffers: readonly Region[];
  /** For each array of string views, the number of buffers that it points into. */
  readonly viewedCounts: readonly number[];
  readonly codec: CodecName | undefined;
}

export type Message = { readonly bodyLength: number } & (
  | { readonly kind: 'schema'; readonly fields: readonly ArrowField[] }
  | { readonly kind: 'batch'; readonly layout: BatchLayout }
  | { readonly kind: 'dictionary'; readonly layout: BatchLayout; readonly id: number; readonly isDelta: boolean }
);

export interface Footer {
  readonly fields: readonly ArrowField[];
  /** Where the messages start: those of the dictionaries, then those of the batches. */
  readonly offsets: readonly number[];
}

const METADATA_VERSION_4 = 3;
const BLOCK_BYTES = 24;
const MILLISECOND = 1;

function required(table: FlatTable | undefined): FlatTable {
  if (!table) throw corrupt('a message lacks a part');
  return table;
}

function typeDetails(typeId: number, details: FlatTable): Omit<ArrowType, 'typeId'> {
  switch (typeId) {
    case TypeId.Int:
      return { bitWidth: details.integer(0, 4), isSigned: details.integer(1, 1) !== 0 };
    case TypeId.Float:
      return { precision: details.integer(0, 2) };
    case TypeId.Decimal:
      return { precision: details.integer(0, 4), scale: details.integer(1, 4), bitWidth: details.integer(2, 4, 128) };
    case TypeId.Time:
      return { unit: details.integer(0, 2, MILLISECOND), bitWidth: details.integer(1, 4, 32) };
    case TypeId.Date:
    case TypeId.Duration:
      return { unit: details.integer(0, 2, MILLISECOND) };
    case TypeId.Timestamp:
    case TypeId.Interval:
      return { unit: details.integer(0, 2) };
    case TypeId.FixedSizeBinary:
      return { byteWidth: details.integer(0, 4) };
    case TypeId.FixedSizeList:
      return { listSize: details.integer(0, 4) };
    default:
      return {};
  }
}

function readSchema(schema: FlatTable): ArrowField[] {
  if (schema.integer(0, 2) !== 0) throw unsupported('big-endian Arrow');
  // Fields can be made to share children, so that a small message describes a vast tree.
  let budget = schema.view.byteLength;
  const readField = (field: FlatTable, depth: number): ArrowField => {
    checkDepth(depth);
    const name = field.text(0);
    if ((budget -= 4) < 0) throw corrupt('the schema has more fields than it has room for');
    const [typeId, details, encoding] = [field.integer(2, 1), field.table(3), field.table(4)];
    const children = field.tables(5).map((child) => readField(child, depth + 1));
    const type = { typeId, children, ...(details && typeDetails(typeId, details)) };
    if (!encoding) return { name, type };
    const index = encoding.table(1);
    const indices = {
      typeId: TypeId.Int,
      ...(index ? typeDetails(TypeId.Int, index) : { bitWidth: 32, isSigned: true }),
    };
    return { name, type: { typeId: TypeId.Dictionary, id: encoding.integer(0, 8), indices, dictionary: type } };
  };
  return schema.tables(1).map((field) => readField(field, 0));
}

function readLayout(batch: FlatTable, bodyLength: number): BatchLayout {
  const sizeAt = (what: string, place: number, most?: number): number =>
    checkSize(what, batch.view.getBigInt64(place, true), most);
  const compression = batch.table(3);
  return {
    length: checkSize('the number of rows in a batch', batch.integer(0, 8)),
    nodes: batch.items(1, 16).map((place) => {
      const length = sizeAt('the length of an array', place);
      return { length, nulls: sizeAt('the number of NULLs', place + 8, length) };
    }),
    buffers: batch.items(2, 16).map((place) => {
      const offset = sizeAt('the offset of a buffer', place, bodyLength);
      return { offset, length: sizeAt('the size of a buffer', place + 8, bodyLength - offset) };
    }),
    viewedCounts: batch.items(4, 8).map((place) => sizeAt('the number of buffers', place)),
    codec: compression && (['LZ4 frame', 'Zstandard'] as const)[checkSize('the codec', compression.integer(0, 1), 1)],
  };
}

export function decodeMessage(bytes: Uint8Array): Message {
  return decodeWith('a message', (): Message => {
    const message = FlatTable.root(bytes);
    if (message.integer(0, 2) < METADATA_VERSION_4) throw unsupported('the IPC format of Arrow before 0.8');
    const header = required(message.table(2));
    const bodyLength = checkSize('the size of a message', message.integer(3, 8));
    switch (message.integer(1, 1)) {
      case 1:
        return { kind: 'schema', bodyLength, fields: readSchema(header) };
      case 2: {
        const layout = readLayout(required(header.table(1)), bodyLength);
        return {
          kind: 'dictionary',
          bodyLength,
          layout,
          id: header.integer(0, 8),
          isDelta: header.integer(2, 1) !== 0,
        };
      }
      case 3:
        return { kind: 'batch', bodyLength, layout: readLayout(header, bodyLength) };
      default:
        throw corrupt('a message is no part of a table');
    }
  });
}

export function decodeFooter(bytes: Uint8Array): Footer {
  return decodeWith('the footer', () => {
    const footer = FlatTable.root(bytes);
    const blocks = [...footer.items(2, BLOCK_BYTES), ...footer.items(3, BLOCK_BYTES)];
    const offsets = blocks.map((place) => checkSize('the offset of a message', footer.view.getBigInt64(place, true)));
    return { fields: readSchema(required(footer.table(1))), offsets };
  });
}
