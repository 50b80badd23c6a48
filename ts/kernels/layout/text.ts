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

// What `textRecode` does. The first three never give up.
export const RECODE_HEX = 0;
export const RECODE_BASE64 = 1;
export const RECODE_URL = 2;
export const RECODE_FROM_HEX = 3;
export const RECODE_FROM_BASE64 = 4;
export const RECODE_FROM_URL = 5;
export const RECODE_REVERSE_ASCII = 6;
export const RECODE_KEEP_ASCII = 7;
export const RECODE_KEEP_UTF8 = 8;

/** What a kernel that may give up on a row returns, in place of one, for a result past the limit. */
export const TEXT_TOO_LARGE = -2;
