// How `textSlice` reads its two integer arguments.
/** A start, from 1 or back from the end, and a length, which runs backwards if negative. */
export const SLICE_SUBSTRING = 0;
/** The first and the last position, each from 1 or back from the end. */
export const SLICE_BETWEEN = 1;
/** How many to keep at the start, or if negative to drop at the end. */
export const SLICE_LEFT = 2;
export const SLICE_RIGHT = 3;

export const TRIM_START = 1;
export const TRIM_END = 2;

// Where `textHas` looks.
export const HAS_ANYWHERE = 0;
export const HAS_AT_START = 1;
export const HAS_AT_END = 2;
