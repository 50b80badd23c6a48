// A format to read times by is steps of four u32: what to read, the field that gets it, and two arguments.
/** The format is over. Another follows if the first argument is 1. */
export const READ_END = 0;
/** The byte that is the first argument. */
export const READ_BYTE = 1;
export const READ_SPACES = 2;
/** At most as many digits as the first argument. The second has the least value in its low 16 bits, and the greatest above. */
export const READ_NUMBER = 3;
/** At most as many digits as the first argument, as nanoseconds. */
export const READ_FRACTION = 4;
/** One of the views, in lower case and ended by an empty one, at the first argument. They count from the second. */
export const READ_WORD = 5;
/** An offset from UTC, as seconds. */
export const READ_OFFSET = 6;
export const READ_STEP_BYTES = 16;

export const FIELD_YEAR = 0;
export const FIELD_SHORT_YEAR = 1;
export const FIELD_ISO_YEAR = 2;
export const FIELD_MONTH = 3;
export const FIELD_DAY = 4;
export const FIELD_DAY_OF_YEAR = 5;
export const FIELD_SUNDAY_WEEK = 6;
export const FIELD_MONDAY_WEEK = 7;
export const FIELD_ISO_WEEK = 8;
export const FIELD_WEEKDAY = 9;
export const FIELD_ISO_WEEKDAY = 10;
export const FIELD_HOUR = 11;
export const FIELD_SHORT_HOUR = 12;
export const FIELD_AFTERNOON = 13;
export const FIELD_MINUTE = 14;
export const FIELD_SECOND = 15;
export const FIELD_NANOS = 16;
export const FIELD_OFFSET = 17;
export const FIELD_IGNORED = 18;
export const FIELD_COUNT = 19;
