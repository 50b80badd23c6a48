// What `momentsFinish` computes.
export const STAT_VAR_SAMP = 0;
export const STAT_VAR_POP = 1;
export const STAT_STDDEV_SAMP = 2;
export const STAT_STDDEV_POP = 3;
export const STAT_SEM = 4;
export const STAT_SKEWNESS = 5;
export const STAT_KURTOSIS = 6;
export const STAT_KURTOSIS_POP = 7;

// What `pairsFinish` computes.
export const PAIR_COVAR_POP = 0;
export const PAIR_COVAR_SAMP = 1;
export const PAIR_CORR = 2;
export const PAIR_SLOPE = 3;
export const PAIR_INTERCEPT = 4;
export const PAIR_R2 = 5;
export const PAIR_AVG_X = 6;
export const PAIR_AVG_Y = 7;
export const PAIR_SXX = 8;
export const PAIR_SYY = 9;
export const PAIR_SXY = 10;

export const MOMENTS_BYTES = 32;
export const HIGHER_MOMENTS_BYTES = 48;
export const PAIRS_BYTES = 64;

// What a fold does with its values.
export const FOLD_PRODUCT = 0;
export const FOLD_LOGARITHMS = 1;
export const FOLD_AND = 2;
export const FOLD_OR = 3;
export const FOLD_XOR = 4;
export const FOLD_SUM = 5;
export const FOLD_BYTES = 16;

export const SKETCH_BYTES = 16;
export const SKETCH_REGISTERS = 4096;
export const SKETCH_WORK_BYTES = 5 * SKETCH_REGISTERS;
