// A machine is one thread's compiled pattern, with the automaton states that it has met so far. It starts with the u32
// fields below, and all that TypeScript does not write starts as zero.

/** The address of the instructions. Instruction 0 always fails. */
export const REGEX_CODE = 0;
export const REGEX_START = 4;
/** The one instruction that reports a match. */
export const REGEX_FINISH = 8;
export const REGEX_GROUPS = 12;
/** 1 if a match can only start where the text does. */
export const REGEX_ANCHORED = 16;
/** How many symbols there are. Characters that the pattern cannot tell apart share one, and 0 is the text's edge. */
export const REGEX_SYMBOLS = 20;
/** The address of a byte for each symbol: its context. */
export const REGEX_CONTEXTS = 24;
/** The address of pairs of a first code point and the symbol from there on, in order, and the number of pairs. */
export const REGEX_RANGES = 28;
export const REGEX_RANGE_COUNT = 32;
/** The address and length of bytes that every match contains, and 1 if it starts with them. */
export const REGEX_LITERAL = 36;
export const REGEX_LITERAL_BYTES = 40;
export const REGEX_LITERAL_LEADS = 44;
/** The size of a bitmap of the instructions; a multiple of 16. */
export const REGEX_SET_BYTES = 48;
/** The address of room for two such bitmaps and then 12 bytes for each instruction. */
export const REGEX_WORK = 52;
/** The address of room for where each group starts and ends. Group 0 is the whole match. */
export const REGEX_CAPTURES = 56;
export const REGEX_ARENA = 60;
/** The pool of states, how much of it they may take before all are forgotten, and how much they have taken. */
export const REGEX_POOL = 64;
export const REGEX_BUDGET = 68;
export const REGEX_USED = 72;
/** 1 if a match can start anywhere, but only end where the text does. */
export const REGEX_TRAILING = 76;
/** 16 bytes. Bit `code >> 4` of byte `code & 15` is set if no match starts with that ASCII character. */
export const REGEX_SKIPPED = 80;
/** A byte for each ASCII character: its symbol. */
export const REGEX_ASCII = 96;
/** The kernels' own tables. */
export const REGEX_TABLES = 224;
export const REGEX_BYTES = 51_712;

// An instruction is four u32: what it does, the next instruction, an argument, and the address of a list, ended by 0,
// of the instructions that lead to it.
export const REGEX_FAIL = 0;
export const REGEX_MATCH = 1;
/** Takes a character. The argument is the address of a bitmap of the symbols that will do. */
export const REGEX_TAKE = 2;
/** The argument is another next instruction, the second choice. */
export const REGEX_FORK = 3;
/** Notes the position. The argument is twice the group's number, plus 1 at its end. */
export const REGEX_SAVE = 4;
/** Goes on if the argument has bit `4 * before + after`, for the contexts on the two sides of the position. */
export const REGEX_CHECK = 5;

// What anchors and word boundaries know of a character.
export const CONTEXT_OTHER = 0;
export const CONTEXT_WORD = 1;
export const CONTEXT_NEWLINE = 2;
export const CONTEXT_EDGE = 3;

// What `regexList` lists.
/** One group of every match. */
export const LIST_MATCHES = 0;
/** The text between the matches. */
export const LIST_PARTS = 1;
/** The first few groups of the first match. */
export const LIST_GROUPS = 2;
