// The data of an ENCODING_DOCUMENTS chunk: one block, in which every address is a u32 offset from its start. It has a
// header, the nodes, the descriptions of the columns, and their buffers.
//
// A node is a path of keys that several documents have. Node 0 is the root, and a node comes after its parent.
// A document's skeleton is u16 operations in the order of its text, each a node times 4 plus one of the OP values. Its
// remainder is the text of whatever no sub-column holds, each piece followed by a zero byte.

export const DOCUMENTS_NODES = 0;
/** The bytes of the longest document. */
export const DOCUMENTS_LONGEST = 4;
/** 1 if every key has a node, so that a path without one is in no document. */
export const DOCUMENTS_COMPLETE = 8;
/** Columns of text. */
export const DOCUMENTS_SKELETONS = 12;
export const DOCUMENTS_REMAINDERS = 16;
export const DOCUMENTS_HEADER_BYTES = 32;

export const NODE_PARENT = 0;
/** The place and length of `"key":`. */
export const NODE_KEY = 4;
export const NODE_KEY_LENGTH = 8;
/** Its sub-column, or 0. */
export const NODE_COLUMN = 12;
/** In how many documents it is an object with members, which no sub-column holds. */
export const NODE_OBJECTS = 16;
/** In how many it is any other value. */
export const NODE_LEAVES = 20;
export const NODE_BYTES = 24;

/** The member's value is in its sub-column. For the root: the object ends. */
export const OP_CELL = 0;
/** The value is next in the remainder. */
export const OP_REST = 1;
/** The value is an object, whose members follow. */
export const OP_OPEN = 2;
/** The whole member, which has no node, is next in the remainder. */
export const OP_MEMBER = 3;

// A column starts with the header of an ordinary chunk.
/** One of the CELLS values. */
export const COLUMN_CELLS = 56;
/** Of numbers: the digits after the point that are stored, and the fewest that are written. */
export const COLUMN_SCALE = 60;
export const COLUMN_LEAST_SCALE = 64;
/** Of numbers: a bitmap of the rows that hold null, or 0. */
export const COLUMN_NULLS = 68;
/** Of codes: the entries end to end, their offsets, and how many there are. Entry 0 is empty. */
export const COLUMN_ENTRY_BYTES = 72;
export const COLUMN_ENTRY_OFFSETS = 76;
export const COLUMN_ENTRIES = 80;
export const COLUMN_BYTES = 96;

/** Text, which is empty where the row has no value. */
export const CELLS_TEXT = 0;
/** Codes for such text. */
export const CELLS_CODES = 1;
/** Scaled integers, with the chunk's validity. */
export const CELLS_NUMBERS = 2;

/** The digits of a number in a sub-column, once it is scaled. */
export const CELL_DIGITS = 18;

// What `documentsLocate` gives in place of a column.
export const PATH_ABSENT = 0;
/** Any value at the path is in the remainder. */
export const PATH_IN_REMAINDER = -1;
/** The path has objects, whose members may be in sub-columns. */
export const PATH_SPREAD = -2;

// While a chunk is made, nodes are found through a hash table of u32 node numbers. A node's key is then an address, and
// NODE_COLUMN is its number in the chunk, or 0 if it has none.
/** Where the next cell of the node's sub-column is noted, or 0: three u32, for its row, address and length. */
export const DRAFT_CELLS = 24;
export const DRAFT_BYTES = 28;
export const CELL_BYTES = 12;
