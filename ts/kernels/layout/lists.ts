// What `packedReshape` does. Sorting is any sum of the first two.
export const RESHAPE_DESCENDING = 1;
export const RESHAPE_NULLS_FIRST = 2;
export const RESHAPE_REVERSE = 4;
export const RESHAPE_FLATTEN = 5;
/** Keeps the first of each element, NULL aside. */
export const RESHAPE_DISTINCT = 6;
/** The same, of those that a second list has too. */
export const RESHAPE_SHARED = 7;
/** Keeps all that a second list lacks, with NULL as a value like any other. */
export const RESHAPE_MISSING = 8;
