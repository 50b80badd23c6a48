/** One bit per value, least significant first. */
export const LANE_BIT = 0;
export const LANE_I32 = 1;
export const LANE_I64 = 2;
/** The low 64 bits, then the high. */
export const LANE_I128 = 3;
export const LANE_F64 = 4;
export const LANE_VIEW = 5;
/** Months (i32), days (i32) and nanoseconds (i64), as in Arrow. */
export const LANE_INTERVAL = 6;

/** Not a lane: tells the kernels that pack and unpack that the views hold lists or structs. */
export const KIND_NESTED = 7;
