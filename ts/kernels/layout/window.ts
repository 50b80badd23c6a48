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
