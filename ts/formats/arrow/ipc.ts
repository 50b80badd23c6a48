// Arrow IPC, in its stream and its file form.
import { LIMITS } from '../../core/limits.js';
import type { ByteSource } from '../../host/host.js';
import type { ExternalTable } from '../external-table.js';
import { checkLimit, checkSize, corrupt } from '../failures.js';
import { type GivenOptions, Options } from '../options.js';
import { dataView, type OpenSource, readExactly, reopen, startsWith } from '../source.js';
import { type Dictionaries, readArrays } from './body.js';
import { decodeFooter, decodeMessage, type Message } from './messages.js';
import type { ArrowField, ArrowType } from './model.js';
import { arrowTable } from './table.js';

interface PlacedMessage {
  readonly message: Message;
  /** Where its body starts. */
  readonly offset: number;
}

interface Contents {
  readonly fields: readonly ArrowField[];
  readonly messages: readonly PlacedMessage[];
}

const FILE_MAGIC = 'ARROW1';
/** The length of the footer, and the magic bytes. */
const TAIL_BYTES = 4 + FILE_MAGIC.length;
/** Comes before the length of a message, except in streams from before Arrow 0.15. */
const CONTINUATION = -1;

function cutShort(): Error {
  return corrupt('it is cut short, or not Arrow IPC');
}

async function readMetadata(source: ByteSource, offset: number, length: number): Promise<Uint8Array> {
  if (offset < 0 || length < 0 || offset + length > source.size) throw cutShort();
  return readExactly(source, offset, checkLimit('the size of some metadata', length, LIMITS.blockBytes));
}

async function readInteger(source: ByteSource, offset: number): Promise<number> {
  return dataView(await readMetadata(source, offset, 4)).getInt32(0, true);
}

/** Undefined at the marker that ends a stream. */
async function readMessage(source: ByteSource, start: number): Promise<PlacedMessage | undefined> {
  const first = await readInteger(source, start);
  const [length, at] = first === CONTINUATION ? [await readInteger(source, start + 4), start + 8] : [first, start + 4];
  if (length === 0) return undefined;
  const message = decodeMessage(await readMetadata(source, at, length));
  if (at + length + message.bodyLength > source.size) throw cutShort();
  return { message, offset: at + length };
}

async function readStream(source: ByteSource): Promise<Contents> {
  const messages: PlacedMessage[] = [];
  for (let start = 0; start < source.size;) {
    const placed = await readMessage(source, start);
    if (!placed && (await source.read(start + 8, 64)).some(Boolean)) throw corrupt('there is more after its end');
    if (!placed) break;
    messages.push(placed);
    start = placed.offset + placed.message.bodyLength;
  }
  const schema = messages.shift()?.message;
  if (schema?.kind !== 'schema') throw cutShort();
  return { fields: schema.fields, messages };
}

async function readFile(source: ByteSource): Promise<Contents> {
  const tail = source.size - TAIL_BYTES;
  if (!startsWith(await readMetadata(source, tail + 4, FILE_MAGIC.length), FILE_MAGIC)) throw cutShort();
  const length = await readInteger(source, tail);
  const { fields, offsets } = decodeFooter(await readMetadata(source, tail - length, length));
  const messages: PlacedMessage[] = [];
  for (const offset of offsets) {
    const placed = await readMessage(source, offset);
    if (!placed) throw corrupt('the footer points at no message');
    messages.push(placed);
  }
  return { fields, messages };
}

/** The types of the values of the dictionaries that these types use, by id. */
function dictionaryTypes(types: readonly ArrowType[], found = new Map<number | undefined, ArrowType>()): typeof found {
  for (const { id, dictionary, children } of types) {
    if (dictionary) found.set(id, dictionary);
    dictionaryTypes(dictionary ? [dictionary] : (children ?? []).map((child) => child.type), found);
  }
  return found;
}

function countRows(messages: readonly PlacedMessage[]): number {
  let rows = 0;
  for (const { message } of messages) {
    if (message.kind === 'schema') throw corrupt('it has a second schema');
    const { length, nodes } = message.layout;
    if ((nodes[0]?.length ?? 0) !== length) throw corrupt('a batch and its first column differ in length');
    if (message.kind === 'batch') rows += length;
  }
  return checkSize('the number of rows', rows);
}

export async function openIpc(first: ByteSource, open: OpenSource, given: GivenOptions): Promise<ExternalTable> {
  new Options('Arrow reader', given, []);
  const { name, size } = first;
  const isFile = startsWith(await first.read(0, FILE_MAGIC.length), FILE_MAGIC);
  const { fields, messages } = await (isFile ? readFile(first) : readStream(first));
  const types = fields.map((field) => field.type);
  return arrowTable(name, `'${name}'`, fields, countRows(messages), async function* (heap, positions) {
    const needed = dictionaryTypes(positions.map((position) => types[position]));
    const dictionaries: Dictionaries = new Map();
    const source = await reopen(open, size);
    try {
      for (const { message, offset } of messages) {
        if (message.kind === 'schema') continue;
        const body = { source, offset, layout: message.layout };
        if (message.kind === 'batch') {
          yield { length: body.layout.length, columns: await readArrays(heap, body, types, positions, dictionaries) };
          continue;
        }
        const type = needed.get(message.id);
        if (!type) continue;
        const earlier = message.isDelta ? (dictionaries.get(message.id) ?? []) : [];
        dictionaries.set(message.id, [...earlier, ...(await readArrays(heap, body, [type], [0], dictionaries))]);
      }
    } finally {
      await source.close();
    }
  });
}
