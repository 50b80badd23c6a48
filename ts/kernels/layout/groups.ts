// A group table's header, in u32 fields. Each group is a row that never moves: its key's words, its key's views, then
// its aggregate states. Slots lead from keys to rows: with a direct table a u32 address per possible key, and otherwise
// a u64 of the hash's high half above the address, probed linearly.
export const GROUPS_ARENA = 0;
export const GROUPS_POOL = 4;
/** Bytes of the key that are words, and bytes of the whole key. */
export const GROUPS_WORD_BYTES = 8;
export const GROUPS_KEY_BYTES = 12;
export const GROUPS_ROW_BYTES = 16;
/** Whether the keys' long strings must be copied. */
export const GROUPS_COPY_TEXT = 20;
export const GROUPS_SLOTS = 24;
/** log2 of the number of hashed slots; 0 in a direct table. */
export const GROUPS_SLOT_BITS = 28;
export const GROUPS_COUNT = 32;
/** The rows' addresses, in the order of their creation, and how many that list has room for. */
export const GROUPS_ROWS = 36;
export const GROUPS_CAPACITY = 40;
/** The unused part of the newest page of rows. */
export const GROUPS_NEXT_ROW = 44;
export const GROUPS_PAGE_END = 48;
/** 0 until the table is partitioned. */
export const GROUPS_PARTITIONS = 52;
export const GROUPS_HEADER_BYTES = 56;

// A partition holds the rows whose hashes start with its number; a key may have several, the oldest first. An entry is
// a slot with those bits of the hash rotated to the end. After the partitions lie slots for the keys seen last.
export const PARTITION_BITS = 6;
export const PARTITION_ENTRIES = 0;
export const PARTITION_COUNT = 4;
export const PARTITION_CAPACITY = 8;
export const PARTITION_NEXT_ROW = 12;
export const PARTITION_PAGE_END = 16;
export const PARTITION_BYTES = 32;
export const RECENT_SLOTS = 4096;
