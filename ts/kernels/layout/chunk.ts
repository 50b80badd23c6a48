// A chunk is one column of one row group: this header, and the buffers that it points to.

/** One of the ENCODING values. */
export const CHUNK_ENCODING = 0;
/** Bytes per value in CHUNK_DATA. */
export const CHUNK_WIDTH = 4;
export const CHUNK_DATA = 8;
/** u32 positions: where each run ends, or where each string starts and the last one ends. */
export const CHUNK_OFFSETS = 12;
/** 0 when no value is NULL. */
export const CHUNK_VALIDITY = 16;
export const CHUNK_RUN_COUNT = 20;
/** i64: added to each narrow value. */
export const CHUNK_BASE = 24;
/** i64 bounds of the integers that are not NULL. The least is the larger when there are none. */
export const CHUNK_MIN = 32;
export const CHUNK_MAX = 40;
/** The chunk's part of a bitmap index, or 0. wasm/index/bitmap.ts describes it. */
export const CHUNK_BITMAPS = 48;
export const CHUNK_HEADER_BYTES = 52;

// The first two hold 64-bit integers, which may stand for dictionary codes or for floats in their order.
/** Unsigned values of 1, 2, 4 or 8 bytes over a base. With 0 bytes, a constant. */
export const ENCODING_NARROW = 0;
/** An i64 per run of equal values. */
export const ENCODING_RUNS = 1;
/** 16 bytes per value, as they are in a vector. */
export const ENCODING_WIDE = 2;
/** Strings end to end. */
export const ENCODING_TEXT = 3;
/** JSON split into sub-columns, in a block of CHUNK_RUN_COUNT bytes. documents.ts describes it. */
export const ENCODING_DOCUMENTS = 4;
