// One allocator for all threads, behind a spin lock, since a page's main thread may not wait.
//
// A block is a 16-byte header and its payload:
//   0  size with the header; bit 0 is set while the block is free
//   4  size of the block before it in memory, or 0
//   8  previous, and 12 next: in its bin's list while free, in its arena's ring while in use
// An arena is a block that heads a ring. Free neighbours are always joined.
import {
  HEAP_BINS,
  HEAP_FAULT_COUNTDOWN,
  HEAP_LAST_SIZE,
  HEAP_LIMIT,
  HEAP_LOCK,
  HEAP_PAGES,
  HEAP_PEAK,
  HEAP_TOP,
  HEAP_USED,
} from '../../ts/kernels/layout/memory';
import { copyBytes } from './bytes';

/** Throws in the host, unless it has been able to free something. */
// @external("env", "outOfMemory")
declare function outOfMemory(bytes: f64): void;

const HEADER: u32 = 16;
const BEFORE = 4;
const PREVIOUS = 8;
const NEXT = 12;
const FREE: u32 = 1;
const BIN_COUNT: u32 = 128;
const MAX_PAGES: u64 = 65536;
/** Stays addressable past the last block, for SIMD loads that overrun it. */
const TAIL_BYTES: u64 = 4096;

/** Globals belong to an instance, and so to a thread. */
let knownPages: u32 = 0;

function lock(): void {
  while (atomic.cmpxchg<u32>(HEAP_LOCK, 0, 1) != 0);
}

function unlock(): void {
  atomic.store<u32>(HEAP_LOCK, 0);
}

/** Four bins per power of two. */
function binOf(size: u32): u32 {
  const power = 31 - clz(size);
  return (power << 2) | ((size >> (power - 2)) & 3);
}

function addFree(block: u32, size: u32): void {
  const bin = HEAP_BINS + (binOf(size) << 2);
  const first = load<u32>(bin);
  store<u32>(block, size | FREE);
  store<u32>(block + size, size, BEFORE);
  store<u32>(block, 0, PREVIOUS);
  store<u32>(block, first, NEXT);
  if (first) store<u32>(first, block, PREVIOUS);
  store<u32>(bin, block);
}

function removeFree(block: u32): u32 {
  const size = load<u32>(block) & ~FREE;
  const previous = load<u32>(block, PREVIOUS);
  const next = load<u32>(block, NEXT);
  store<u32>(previous ? previous + NEXT : HEAP_BINS + (binOf(size) << 2), next);
  if (next) store<u32>(next, previous, PREVIOUS);
  return size;
}

function findFree(size: u32): u32 {
  let bin = binOf(size);
  let block = load<u32>(HEAP_BINS + (bin << 2));
  for (let tries = 0; block && tries < 8; tries++) {
    if (load<u32>(block) >= size) return block;
    block = load<u32>(block, NEXT);
  }
  while (++bin < BIN_COUNT) {
    block = load<u32>(HEAP_BINS + (bin << 2));
    if (block) return block;
  }
  return 0;
}

/** Makes a block at the top of the heap; 0 if the memory cannot grow. */
function extend(size: u32): u32 {
  const block = load<u32>(HEAP_TOP);
  const needed = (u64(block) + size + TAIL_BYTES + 0xffff) >> 16;
  const pages = u64(load<u32>(HEAP_PAGES));
  if (needed > pages) {
    if (needed > MAX_PAGES) return 0;
    // Each growth sets off the host's garbage collector, while pages that are never touched cost nothing.
    const roomy = min(needed + (pages >> 1) + 16, MAX_PAGES);
    if (memory.grow(i32(roomy - pages)) < 0 && memory.grow(i32(needed - pages)) < 0) return 0;
    atomic.store<u32>(HEAP_PAGES, memory.grow(0));
  }
  store<u32>(block, size);
  store<u32>(block, load<u32>(HEAP_LAST_SIZE), BEFORE);
  store<u32>(HEAP_LAST_SIZE, size);
  store<u32>(HEAP_TOP, block + size);
  return block;
}

/** A block of exactly `size` bytes, or 0. The caller holds the lock. */
function takeBlock(size: u32): u32 {
  const block = findFree(size);
  if (!block) return extend(size);
  const spare = removeFree(block) - size;
  store<u32>(block, size);
  store<u32>(block + size, size, BEFORE);
  if (spare) addFree(block + size, spare);
  return block;
}

function releaseBlock(block: u32): void {
  let size = load<u32>(block);
  store<u32>(HEAP_USED, load<u32>(HEAP_USED) - size);
  const before = load<u32>(block, BEFORE);
  if (before && load<u32>(block - before) & FREE) {
    block -= before;
    size += removeFree(block);
  }
  if (block + size == load<u32>(HEAP_TOP)) {
    store<u32>(HEAP_TOP, block);
    store<u32>(HEAP_LAST_SIZE, load<u32>(block, BEFORE));
    return;
  }
  if (load<u32>(block + size) & FREE) size += removeFree(block + size);
  addFree(block, size);
}

function link(block: u32, head: u32): void {
  const next = head == block ? block : load<u32>(head, NEXT);
  store<u32>(block, head, PREVIOUS);
  store<u32>(block, next, NEXT);
  store<u32>(next, block, PREVIOUS);
  store<u32>(head, block, NEXT);
}

function unlink(block: u32): void {
  const previous = load<u32>(block, PREVIOUS);
  const next = load<u32>(block, NEXT);
  store<u32>(previous, next, NEXT);
  store<u32>(next, previous, PREVIOUS);
}

export function initHeap(limit: u32): void {
  store<u32>(HEAP_TOP, (u32(__heap_base) + 63) & ~63);
  store<u32>(HEAP_PAGES, memory.size());
  store<u32>(HEAP_LIMIT, limit);
}

/** Bulk and atomic instructions check against this thread's idea of the size, which lags when another one grows it. */
export function syncMemory(): void {
  const pages = atomic.load<u32>(HEAP_PAGES);
  if (pages == knownPages) return;
  memory.grow(0);
  knownPages = pages;
}

/** Uninitialised memory, aligned to 16 bytes, that `arena` owns. With no arena, the block heads a new one. */
export function allocate(arena: usize, bytes: u64): usize {
  // Sizes are multiples of two headers, so whatever is split off a block can be a block.
  const size = (bytes + HEADER + 31) & ~31;
  lock();
  const used = size + load<u32>(HEAP_USED);
  const countdown = load<u32>(HEAP_FAULT_COUNTDOWN);
  if (countdown) store<u32>(HEAP_FAULT_COUNTDOWN, countdown - 1);
  const block = used <= u64(load<u32>(HEAP_LIMIT)) && countdown != 1 ? takeBlock(u32(size)) : 0;
  if (block) {
    store<u32>(HEAP_USED, u32(used));
    store<u32>(HEAP_PEAK, max(u32(used), load<u32>(HEAP_PEAK)));
    link(block, arena ? u32(arena) - HEADER : block);
  }
  unlock();
  if (!block) {
    outOfMemory(f64(bytes));
    return allocate(arena, bytes);
  }
  syncMemory();
  return block + HEADER;
}

export function allocateZeroed(arena: usize, bytes: u64): usize {
  const address = allocate(arena, bytes);
  memory.fill(address, 0, usize(bytes));
  return address;
}

/** `allocate` for the host, whose sizes are doubles. */
export function allocateBlock(arena: usize, bytes: f64): usize {
  return allocate(arena, u64(min(bytes, 1e15)));
}

/** Moves the first `keptBytes` of a block, which may be 0 for none, to a new block of `bytes`. */
export function reallocate(arena: usize, address: usize, keptBytes: usize, bytes: u64): usize {
  const moved = allocate(arena, bytes);
  copyBytes(moved, address, keptBytes);
  release(address);
  return moved;
}

/** Frees one block ahead of its arena. 0 is ignored. */
export function release(address: usize): void {
  if (!address) return;
  lock();
  unlink(u32(address) - HEADER);
  releaseBlock(u32(address) - HEADER);
  unlock();
}

/** Gives a block to another arena. */
export function adopt(arena: usize, address: usize): void {
  lock();
  unlink(u32(address) - HEADER);
  link(u32(address) - HEADER, u32(arena) - HEADER);
  unlock();
}

/** Frees an arena with all that it owns. */
export function releaseArena(arena: usize): void {
  const head = u32(arena) - HEADER;
  lock();
  let block = load<u32>(head, NEXT);
  while (block != head) {
    const next = load<u32>(block, NEXT);
    releaseBlock(block);
    block = next;
  }
  releaseBlock(head);
  unlock();
}
