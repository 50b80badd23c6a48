// The files of this folder are read by both TypeScript and AssemblyScript, so they hold plain constants only.

// The allocator's words lie below the module's static data, which each new thread writes again.
export const HEAP_LOCK = 16;
/** The end of the last block. */
export const HEAP_TOP = 20;
/** The size of the memory. A thread whose views were made at another size makes new ones. */
export const HEAP_PAGES = 24;
export const HEAP_USED = 28;
export const HEAP_PEAK = 32;
export const HEAP_LIMIT = 36;
/** The size of the last block. */
export const HEAP_LAST_SIZE = 40;
/** For tests: when not 0, counts allocations down, and the one that reaches 0 fails. */
export const HEAP_FAULT_COUNTDOWN = 44;
export const HEAP_BINS = 64;
/** A word that is written and never read, in a cache line of its own. */
export const HEAP_DISCARD = 768;

/** A kernel may read or write up to the next multiple of this many values, so every buffer has room for that. */
export const PADDING_VALUES = 32;

// A string view, as in Arrow: a u32 length, then up to 12 bytes inline and zero-padded, or else the first 4 bytes,
// a zero buffer index and the address of the bytes.
export const VIEW_BYTES = 16;
export const VIEW_INLINE = 12;
export const VIEW_ADDRESS = 12;

/** Left free around what a thread writes for every row, so that no other thread's block shares a line with it. */
export const CACHE_LINE = 64;
