// A text file as chunks of UTF-8, whatever its compression and encoding.
import { BodkinError } from '../core/errors.js';
import type { ByteSource } from '../host/host.js';
import { corrupt, shown, unsupported } from './failures.js';
import type { Options } from './options.js';
import { joinBytes, readExactly, startsWith } from './source.js';

export interface TextSettings {
  readonly compression?: 'gzip' | 'none';
  /** A name that TextDecoder knows. A byte-order mark overrides it. */
  readonly encoding?: string;
  /** Set when Windows-1252 is only a guess: the error for text that does not look like it. */
  readonly onImplausible?: () => Error;
}

/** The text is not UTF-8, so another encoding may be worth a try. */
export class EncodingError extends BodkinError {
  constructor(line: number, near: string) {
    super(
      'CORRUPT',
      `line ${line} is not UTF-8, near ${shown(near)}; give the encoding, as in encoding = 'windows-1252'`,
    );
  }
}

/** A chunk is valid until the next is asked for. */
export type Chunks = AsyncGenerator<Uint8Array, void, undefined>;

const CHUNK_BYTES = 2 ** 20;
/** Enough to tell UTF-16 without a byte-order mark. */
const OPENING_BYTES = 64;
const GZIP_MAGIC = '\x1f\x8b';
const UTF8_MARK = '\xef\xbb\xbf';

const OTHER_FILES = [
  ['PK\x03\x04', 'a ZIP archive or an Excel workbook'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook'],
  ['\x28\xb5\x2f\xfd', 'text compressed with Zstandard'],
  ['\xff\xfe\0\0', 'UTF-32'],
  ['\0\0\xfe\xff', 'UTF-32'],
] as const;

const encoder = new TextEncoder();

/** Each read starts while the chunk before it is being worked on. New buffers would keep the collector busy. */
async function* rawChunks(source: ByteSource, reusesBuffers: boolean): Chunks {
  const rooms: Uint8Array[] = [];
  const readAt = (offset: number): Promise<Uint8Array> => {
    const length = Math.max(Math.min(CHUNK_BYTES, source.size - offset), 0);
    const isReused = reusesBuffers && length === CHUNK_BYTES;
    const room = isReused ? (rooms[(offset / CHUNK_BYTES) % 2] ??= new Uint8Array(length)) : undefined;
    const reading = readExactly(source, offset, length, room);
    // A failure is met when the chunk's turn comes.
    reading.catch(() => {});
    return reading;
  };
  let next = readAt(0);
  try {
    for (let offset = 0; offset < source.size;) {
      const chunk = await next;
      next = readAt((offset += chunk.length));
      yield chunk;
    }
  } finally {
    await Promise.allSettled([next]);
  }
}

function markedEncoding(opening: Uint8Array): string | undefined {
  if (startsWith(opening, UTF8_MARK)) return 'utf-8';
  return startsWith(opening, '\xff\xfe') ? 'utf-16le' : startsWith(opening, '\xfe\xff') ? 'utf-16be' : undefined;
}

/** In UTF-16, every second byte of ASCII is zero. */
function unmarkedEncoding(opening: Uint8Array): string {
  const bytes = opening.subarray(0, OPENING_BYTES);
  const [even, odd] = [0, 1].map((parity) => bytes.filter((byte, at) => at % 2 === parity && byte === 0).length);
  if (Math.max(even, odd) <= bytes.length / 4 || Math.min(even, odd) > 0) return 'utf-8';
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/**
 * Western text has its accents one or two at a time, inside words. Other code pages, read as Windows-1252, give long
 * runs, whole words of them, or unassigned codes; and UTF-8 gives pairs like `Ã©`.
 */
const IMPLAUSIBLE = [
  /[\x80-\x9f]/,
  /[^ -~\s]{4}/,
  /(?<![\w\xc0-\xff])[\xc0-\xff]{2}(?![\w\xc0-\xff])/,
  /[\xc2-\xc5][\xa1-\xbf\u0152-\u2122]|\xe2\u20ac/,
];

function transcoder(encoding: string, { onImplausible }: TextSettings): (bytes?: Uint8Array) => Uint8Array {
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (bytes) => {
    let text: string;
    try {
      // Outside of streaming, some versions of Node read Windows-1252 as Latin-1.
      text = bytes ? decoder.decode(bytes, { stream: true }) : decoder.decode();
    } catch (cause) {
      throw corrupt(`it is not valid ${encoding.toUpperCase()}; give its encoding with encoding = '…'`, cause);
    }
    if (onImplausible && IMPLAUSIBLE.some((pattern) => pattern.test(text))) throw onImplausible();
    return encoder.encode(text);
  };
}

/** How many bytes from the start end with a whole character, if they are UTF-8. */
function wholeCharacters(bytes: Uint8Array): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const leadingOnes = Math.clz32(~(bytes[bytes.length - back] << 24));
    if (leadingOnes !== 1) return leadingOnes > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** Regroups UTF-8 so that no chunk ends inside a character. It does not check the rest. */
function regrouper(): (bytes?: Uint8Array) => Uint8Array {
  let rest: Uint8Array = new Uint8Array();
  return (bytes) => {
    if (!bytes) return rest;
    const joined = joinBytes([rest, bytes]);
    const length = wholeCharacters(joined);
    rest = joined.slice(length);
    return joined.subarray(0, length);
  };
}

/** The chunks, without a byte-order mark. What was taken to be UTF-8 already is not yet validated. */
export async function* textChunks(source: ByteSource, settings: TextSettings): Chunks {
  const isGzip = settings.compression
    ? settings.compression === 'gzip'
    : startsWith(await source.read(0, 2), GZIP_MAGIC);
  const chunks = isGzip
    ? (await import('./gzip.js')).gunzip(source, rawChunks(source, false))
    : rawChunks(source, true);
  try {
    let opening: Uint8Array = new Uint8Array();
    while (opening.length < OPENING_BYTES) {
      const { value } = await chunks.next();
      if (!value) break;
      opening = joinBytes([opening, value]);
    }
    const other = OTHER_FILES.find(([magic]) => startsWith(opening, magic));
    if (other) throw unsupported(`it is ${other[1]}, which`);
    const marked = markedEncoding(opening);
    if (marked && settings.onImplausible) throw settings.onImplausible();
    const encoding = marked ?? settings.encoding ?? unmarkedEncoding(opening);
    const convert = encoding === 'utf-8' ? regrouper() : transcoder(encoding, settings);
    yield convert(opening.subarray(marked === 'utf-8' ? UTF8_MARK.length : 0));
    for await (const chunk of chunks) yield convert(chunk);
    yield convert();
  } finally {
    await chunks.return(undefined);
  }
}

/** The standard name of an encoding. */
function encodingName(label: string): string {
  try {
    return new TextDecoder(label.replace(/^latin-1$/i, 'latin1')).encoding;
  } catch (cause) {
    throw new BodkinError('UNSUPPORTED', `the encoding '${label}' is not one that this runtime knows`, { cause });
  }
}

export function textSettings(options: Pick<Options<'encoding' | 'compression'>, 'text' | 'choice'>): TextSettings {
  const encoding = options.text('encoding');
  const compression = options.choice('compression', ['auto', 'gzip', 'none']);
  return {
    encoding: encoding === undefined ? undefined : encodingName(encoding),
    compression: compression === 'auto' ? undefined : compression,
  };
}

/** Tries Windows-1252 for text that is not UTF-8. What `learn` keeps of its settings must leave out `onImplausible`. */
export async function inAnyEncoding<Settings extends TextSettings, T>(
  settings: Settings,
  learn: (settings: Settings) => Promise<T>,
): Promise<T> {
  try {
    return await learn(settings);
  } catch (error) {
    if (!(error instanceof EncodingError) || settings.encoding !== undefined) throw error;
    return learn({ ...settings, encoding: 'windows-1252', onImplausible: () => error });
  }
}
