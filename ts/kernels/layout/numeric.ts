// Operations on two numbers.
export const OP_ADD = 0;
export const OP_SUBTRACT = 1;
export const OP_MULTIPLY = 2;
export const OP_DIVIDE = 3;
export const OP_REMAINDER = 4;
export const OP_LEAST = 5;
export const OP_GREATEST = 6;
export const OP_AND = 7;
export const OP_OR = 8;
export const OP_XOR = 9;
export const OP_SHIFT_LEFT = 10;
export const OP_SHIFT_RIGHT = 11;
export const OP_POWER = 12;

// Operations on one float.
export const FLOAT_NEGATE = 0;
export const FLOAT_ABS = 1;
export const FLOAT_FLOOR = 2;
export const FLOAT_CEIL = 3;
export const FLOAT_TRUNC = 4;
/** Halves go away from zero. */
export const FLOAT_ROUND = 5;
export const FLOAT_SQRT = 6;
export const FLOAT_EXP = 7;
export const FLOAT_LN = 8;

// What text is read as, or written from, by the kernels for time.
export const MOMENT_DATE = 0;
export const MOMENT_TIME = 1;
export const MOMENT_TIMESTAMP = 2;
/** Microseconds from text that must have no finer digits. */
export const MOMENT_WHOLE_MICROS = 3;
/** What the parser returns, in place of a row, for text that has. */
export const MOMENT_TOO_FINE = -2;

/** Room for the text of any number or time, with the margins that a view is read with. */
export const PRINT_BUFFER_BYTES = 112;
/** The same for a number in any style. */
export const STYLE_BUFFER_BYTES = 128;
/** In place of a float's decimals: the fewest that read back as the same value. */
export const STYLE_SHORTEST = -1;
