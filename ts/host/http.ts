// A URL as a ByteSource. It asks only with GET and a plain Range, which need no HEAD and no CORS preflight.
import { BodkinError } from '../core/errors.js';
import type { ByteSource } from './host.js';

/** What the first request asks for. It tells the size, and is all that a small file needs. */
const OPENING_BYTES = 2 ** 16;
const PARTIAL_CONTENT = 206;
const RANGE_NOT_SATISFIABLE = 416;

interface Answer {
  readonly bytes: Uint8Array;
  /** Whether the bytes are only a range of the file. */
  readonly isPartial: boolean;
  /** From Content-Range, which a page sees across origins only if the server exposes it. */
  readonly range?: { readonly first: number; readonly size: number };
  readonly version: string | null;
}

async function request(url: URL | string, signal?: AbortSignal, first = 0, length?: number): Promise<Answer> {
  const headers: Record<string, string> = length ? { Range: `bytes=${first}-${first + length - 1}` } : {};
  const response = await fetch(url, { headers, signal });
  // A range of a compressed transfer cannot be decoded, and an empty file has no range at all.
  const isEncoded = (response.headers.get('Content-Encoding') ?? 'identity') !== 'identity';
  const isPartial = response.status === PARTIAL_CONTENT;
  if (!response.ok || (isPartial && (isEncoded || !length))) {
    await response.body?.cancel().catch(() => {});
    if (length && (isPartial || response.status === RANGE_NOT_SATISFIABLE)) return request(url, signal);
    throw new Error(`the server answered ${response.status} ${response.statusText}`);
  }
  const range = /^bytes (\d+)-\d+\/(\d+)$/.exec(response.headers.get('Content-Range') ?? '');
  return {
    bytes: new Uint8Array(await response.arrayBuffer()),
    isPartial,
    range: range ? { first: Number(range[1]), size: Number(range[2]) } : undefined,
    version: response.headers.get('ETag')?.replace(/^W\//, '') ?? response.headers.get('Last-Modified'),
  };
}

async function reading<T>(name: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    const { message, cause: reason } = cause as Error;
    const detail = reason instanceof Error && reason.message ? ` (${reason.message})` : '';
    throw new BodkinError('IO', `Cannot read '${name}': ${message}${detail}`, { cause });
  }
}

export async function openHttp(name: string, url: URL | string, signal?: AbortSignal): Promise<ByteSource> {
  const opening = await reading(name, async () => {
    const answer = await request(url, signal, 0, OPENING_BYTES);
    return answer.isPartial && answer.range?.first !== 0 ? request(url, signal) : answer;
  });
  const size = (opening.isPartial && opening.range?.size) || opening.bytes.length;
  /** The start of the file; all of it, once the server has ignored a range. */
  let held = opening.bytes;

  async function read(offset: number, length: number): Promise<Uint8Array> {
    const end = Math.min(offset + length, size);
    if (end <= Math.max(held.length, offset)) return held.subarray(offset, end);
    const { bytes, isPartial, range, version } = await request(url, signal, offset, end - offset);
    if (version !== opening.version || (isPartial ? range?.size : bytes.length) !== size) {
      throw new Error('it changed while it was being read');
    }
    if (!isPartial) return (held = bytes).subarray(offset, end);
    if (range?.first !== offset || bytes.length === 0)
      throw new Error('the server sent another range than was asked for');
    if (bytes.length >= end - offset) return bytes.subarray(0, end - offset);
    // A server may cap the size of a range.
    const whole = new Uint8Array(end - offset);
    whole.set(bytes);
    whole.set(await read(offset + bytes.length, whole.length - bytes.length), bytes.length);
    return whole;
  }

  return {
    name,
    size,
    isHeld: held.length === size,
    read: (offset, length) => reading(name, () => read(offset, length)),
    close: async () => {},
  };
}
