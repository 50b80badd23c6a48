// The tags of packed.ts. AssemblyScript reads this file too, so it holds plain constants only.
export const PACKED_END = 0;
export const PACKED_FLOAT = 1;
export const PACKED_BYTES = 2;
export const PACKED_NESTED = 3;
export const PACKED_ZERO = 0x80;
export const PACKED_NULL = 0xff;

/** Within PACKED_BYTES, says that the next byte is one more than it stands for. */
export const PACKED_ESCAPE = 1;
