// A row's sort key is the unsigned numbers of some fields, end to end. Fields lie in an array that SORT_END closes.
export const SORT_FIELD_BYTES = 32;
/** One byte each. Values lie `1 << stride` bytes apart, and a field's number takes `bits` bits. */
export const SORT_FIELD_KIND = 0;
export const SORT_FIELD_BITS = 1;
export const SORT_FIELD_STRIDE = 2;
export const SORT_FIELD_DESCENDING = 3;
export const SORT_FIELD_DATA = 4;
/** All NULLs have one number. Another field, before this one, sets them apart. */
export const SORT_FIELD_VALIDITY = 8;
export const SORT_FIELD_RANKS = 12;
/** An i64 that is taken from each integer. */
export const SORT_FIELD_BASE = 16;

export const SORT_END = 0;
export const SORT_BIT = 1;
export const SORT_I32 = 2;
export const SORT_I64 = 3;
export const SORT_F64 = 4;
/** Dictionary codes, whose numbers are in the table of ranks. */
export const SORT_CODE = 5;
/** A view's bytes, then zeros without end. The next field is always its length. */
export const SORT_TEXT = 6;

/** What a pass over some entries reports: the u64 OR and AND of them all, and a u32 that is 1 if they ascend. */
export const SORT_SUMMARY_BYTES = 32;

/** A partition reads this many bits of each entry, and looks up a u16 bucket for them. */
export const SORT_BIN_BITS = 16;
export const SORT_BUCKETS = 1024;
