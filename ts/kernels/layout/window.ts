// What windowCombine does with two vectors of places.
export const WINDOW_ADD = 0;
export const WINDOW_SUBTRACT = 1;
export const WINDOW_LEAST = 2;
export const WINDOW_GREATEST = 3;

/** A node of a tree of states has `1 << WINDOW_FANOUT_BITS` children. */
export const WINDOW_FANOUT_BITS = 2;

/** Pairs of states that one call lists before it stops at the end of a frame. */
export const WINDOW_PAIRS = 2048;
/** The most pairs for one frame: three pieces, each with two edges of three nodes on sixteen levels. */
export const WINDOW_FRAME_PAIRS = 288;

// A tally of the values in a moving frame starts with these u32 fields.
/** The address of the number of each place's value. */
export const TALLY_NUMBERS = 0;
/** The address of the places in the stable order of their values. */
export const TALLY_ORDER = 4;
/** The address of where each value starts in that order, and where the last ends. */
export const TALLY_STARTS = 8;
/** The count of values, rounded up to a power of two. */
export const TALLY_VALUES = 12;
/** The start and end of each piece of the frame that it holds. */
export const TALLY_EDGES = 16;
/** A tree of 8-byte cells, with the root at 1 and the leaf of a value at its number plus the count of values. */
export const TALLY_CELLS = 40;
