// The module's bytes. Worker threads are sent it compiled, and never import this file.
import { BodkinError, internalError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';
import { MODULE_BASE64 } from './generated/module.js';
import { Heap } from './heap.js';

const INITIAL_PAGES = 4;
const MAXIMUM_PAGES = 65_536;

/** The name, kind and flags that start the memory import. The last byte says "shared, with a maximum". */
const MEMORY_IMPORT = [...'\x06memory\x02\x03'].map((character) => character.charCodeAt(0));
const UNSHARED_WITH_MAXIMUM = 1;
const GZIP_FIRST_BYTE = 0x1f;

const compiled = new Map<boolean, Promise<WebAssembly.Module>>();

function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  const builtIn = Uint8Array as { fromBase64?: typeof fromBase64 };
  if (builtIn.fromBase64) return builtIn.fromBase64(base64);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** The browser build gzips the module before it becomes base64, which a server could compress only poorly. */
async function moduleBytes(): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = fromBase64(MODULE_BASE64);
  if (bytes[0] !== GZIP_FIRST_BYTE) return bytes;
  const inflated = new Response(bytes).body?.pipeThrough(new DecompressionStream('gzip'));
  return new Uint8Array(await new Response(inflated).arrayBuffer());
}

/** One binary serves both kinds of memory: they differ in a single flag. */
async function compile(shared: boolean): Promise<WebAssembly.Module> {
  const bytes = await moduleBytes();
  if (!shared) {
    const at = bytes.findIndex((_, start) => MEMORY_IMPORT.every((byte, index) => bytes[start + index] === byte));
    if (at < 0) throw internalError('the kernels import no shared memory');
    bytes[at + MEMORY_IMPORT.length - 1] = UNSHARED_WITH_MAXIMUM;
  }
  return WebAssembly.compile(bytes);
}

/** A new linear memory with its kernels, which are compiled once per process. */
export async function createHeap(shared = false, limit: number = LIMITS.memoryBytes): Promise<Heap> {
  let module = compiled.get(shared);
  if (!module) compiled.set(shared, (module = compile(shared)));
  let memory: WebAssembly.Memory;
  try {
    memory = new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum: MAXIMUM_PAGES, shared });
  } catch (cause) {
    throw new BodkinError('OUT_OF_MEMORY', 'The runtime has no room for another database', { cause });
  }
  const heap = await Heap.attach(await module, memory);
  heap.kernels.initHeap(Math.min(limit, LIMITS.memoryBytes));
  return heap;
}
