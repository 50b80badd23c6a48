// A JSON value is held as its compact text: no white space, no repeated key, numbers as they were written, and strings
// escaped as JSON.stringify escapes them. So equal keys have equal bytes, and every part of a value is a value.

export const JSON_MAX_DEPTH = 99;

// Why a text was not taken. A report is two u32: one of these, and the offset of the byte at fault.
export const JSON_INVALID = 1;
export const JSON_TOO_DEEP = 2;
/** Valid, but an object may have a key twice. */
export const JSON_REPEATS = 3;

// What `jsonUnquote` does with a value that is not a string.
/** Leaves its text. */
export const UNQUOTE_TEXT = 0;
/** As UNQUOTE_TEXT, but null becomes NULL. */
export const UNQUOTE_NULLS = 1;
/** As UNQUOTE_NULLS, and true and false become 1 and 0. */
export const UNQUOTE_NUMBERS = 2;
/** As UNQUOTE_NULLS, and objects and arrays become NULL too. */
export const UNQUOTE_SCALARS = 3;

// A path is steps of three i32: a kind and two operands. The last is STEP_END.
export const STEP_BYTES = 12;
export const STEP_END = 0;
/** The address and length of `"key":`. */
export const STEP_KEY = 1;
/** A position, twice. Negative ones count from the end, where -1 is the last. */
export const STEP_INDEX = 2;
/** The first and last position. This kind and those after it can match several values. */
export const STEP_RANGE = 3;
export const STEP_ANY_KEY = 4;
export const STEP_ANY_INDEX = 5;
export const STEP_DESCEND = 6;

// A value's key is bytes that order and equate as values do. It starts with one of these tags.
//   a number   its exponent, as if the point came before the first digit; the digits without trailing zeros; KEY_END.
//              A small exponent is one byte over KEY_EXPONENT_BIAS. All after the tag is inverted for a negative.
//   a string   its bytes, with 0 and 1 written as 1 1 and 1 2; KEY_END
//   an object  its keys, in order, each with its value; KEY_END
//   an array   its elements; KEY_END
export const KEY_END = 0;
export const KEY_NULL = 1;
export const KEY_NEGATIVE = 2;
export const KEY_ZERO = 3;
export const KEY_POSITIVE = 4;
export const KEY_STRING = 5;
export const KEY_OBJECT = 6;
export const KEY_ARRAY = 7;
export const KEY_FALSE = 8;
export const KEY_TRUE = 9;
export const KEY_EXPONENT_BIAS = 128;
export const KEY_SMALL_EXPONENT = 100;
