export const BAG_BYTES = 16;

// What a quantile gives when it falls between two values.
export const QUANTILE_DISCRETE = 0;
export const QUANTILE_FLOAT = 1;
export const QUANTILE_TRUNCATED = 2;
export const QUANTILE_ROUNDED = 3;
/** The quantile of the distances from the quantile. */
export const QUANTILE_DEVIATION = 4;

// Which row a choice keeps.
export const CHOOSE_FIRST = 0;
export const CHOOSE_LAST = 1;
export const CHOOSE_LEAST = 2;
export const CHOOSE_GREATEST = 3;

// A choice's state: the chosen row's u32 rank or 0, a u32 that is 1 if its value is not NULL, the value, the key.
export const CHOICE_VALID = 4;
export const CHOICE_VALUE = 8;
export const CHOICE_KEY = 24;
export const CHOICE_KEYED_BYTES = 40;
