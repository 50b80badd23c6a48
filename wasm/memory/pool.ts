// A pool hands out bytes from chunks of an arena, for one thread: the text of a vector, or parts of group states.
//   0 arena   4 next free byte   8 end of the chunk   12 newest chunk
// A chunk starts with the address of the one before it.
import { allocate, allocateZeroed, release } from './allocator';

const CURSOR = 4;
const END = 8;
const CHUNK = 12;
const CHUNK_HEADER: usize = 16;
const FIRST_CHUNK: u64 = 1024;
const LARGEST_STEP: u64 = 1 << 20;

export function createPool(arena: usize): usize {
  const pool = allocateZeroed(arena, 16);
  store<usize>(pool, arena);
  return pool;
}

function addChunk(pool: usize, bytes: usize): usize {
  const previous = load<usize>(pool, CHUNK);
  const doubled = min(max(u64(load<usize>(pool, END) - previous) << 1, FIRST_CHUNK), LARGEST_STEP);
  const size = max(doubled, u64(bytes) + CHUNK_HEADER);
  const chunk = allocate(load<usize>(pool), size + 32);
  store<usize>(chunk, previous);
  store<usize>(pool, chunk, CHUNK);
  store<usize>(pool, chunk + usize(size), END);
  return chunk + CHUNK_HEADER;
}

/** Unaligned bytes that last until the pool is reset. The caller may scribble on the 32 bytes after them. */
// @inline
export function poolTake(pool: usize, bytes: usize): usize {
  let address = load<usize>(pool, CURSOR);
  if (bytes >= load<usize>(pool, END) - address) address = addChunk(pool, bytes);
  store<usize>(pool, address + bytes, CURSOR);
  return address;
}

/** Returns what lies past `end` of the bytes taken last. */
// @inline
export function poolTrim(pool: usize, end: usize): void {
  store<usize>(pool, end, CURSOR);
}

/** Forgets what was taken, keeping the newest chunk for reuse. */
export function resetPool(pool: usize): void {
  const newest = load<usize>(pool, CHUNK);
  if (!newest) return;
  let chunk = load<usize>(newest);
  while (chunk) {
    const previous = load<usize>(chunk);
    release(chunk);
    chunk = previous;
  }
  store<usize>(newest, 0);
  store<usize>(pool, newest + CHUNK_HEADER, CURSOR);
}
