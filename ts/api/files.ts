import { BodkinError } from '../core/errors.js';
import { bytesSource, type OpenSource } from '../formats/source.js';
import type { ByteSource, Host } from '../host/host.js';

export type FileContent = Uint8Array | ArrayBuffer | Blob | URL | string;

async function reading<T>(name: string, read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (cause) {
    throw new BodkinError('IO', `Cannot read '${name}': ${cause instanceof Error ? cause.message : cause}`, { cause });
  }
}

function blobSource(name: string, blob: Blob): OpenSource {
  const read = (offset: number, length: number): Promise<Uint8Array> =>
    reading(name, async () => new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer()));
  return async () => ({ name, size: blob.size, read, close: async () => undefined });
}

/** What had to be downloaded whole is kept. */
function urlSource(host: Host, name: string, url: URL | string): OpenSource {
  let held: ByteSource | undefined;
  return async (signal) => {
    const source = held ?? (await host.openUrl(name, url, signal));
    if (source.isHeld) held = source;
    return source;
  };
}

/** The way to open what `registerFile` was given. */
export function fileSource(host: Host, name: string, content: FileContent): OpenSource {
  if (typeof content === 'string' || content instanceof URL) return urlSource(host, name, content);
  if (content instanceof Blob) return blobSource(name, content);
  if (ArrayBuffer.isView(content)) {
    return async () => bytesSource(name, new Uint8Array(content.buffer, content.byteOffset, content.byteLength));
  }
  if (content instanceof ArrayBuffer) return async () => bytesSource(name, new Uint8Array(content));
  throw new BodkinError('TYPE', 'A file must be bytes, a Blob or a URL');
}
