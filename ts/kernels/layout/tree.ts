// A B+tree of fixed-size entries. An entry is a u64, whose low 48 bits are a row id and whose bit 48 + i says that
// field i is NULL, and then the key's fields. Entries are ordered by their fields, NULL last, and then by id.

// The header, in u32 fields.
export const TREE_ARENA = 0;
/** 0 while the tree is empty. */
export const TREE_ROOT = 4;
/** Levels above the leaves. */
export const TREE_HEIGHT = 8;
export const TREE_ENTRY_BYTES = 12;
export const TREE_FIELD_COUNT = 16;
/** Two bits per field: one of the FIELD values. */
export const TREE_FIELD_KINDS = 20;
export const TREE_HEADER_BYTES = 24;

/** An i64. */
export const FIELD_INTEGER = 0;
/** An i128. */
export const FIELD_WIDE = 1;
/** A string view. In a node, it owns a block with its long string. */
export const FIELD_TEXT = 2;

/** The 16 bits from here on are why an index has at most 16 columns. */
export const TREE_NULL_SHIFT = 48;
