// The state of a splitter: u32 words, by index. A byte that the dialect does without is CSV_NO_BYTE.
/** Up to four bytes, the first lowest. */
export const CSV_DELIMITER = 0;
export const CSV_DELIMITER_LENGTH = 1;
export const CSV_QUOTE = 2;
export const CSV_ESCAPE = 3;
export const CSV_COMMENT = 4;
/** Which rows to pass over: a CSV_SKIP value. */
export const CSV_SKIPPED = 5;
/** The address of the next row. */
export const CSV_POSITION = 6;
/** The address after the text, where there must be a line feed that is no part of it. */
export const CSV_END = 7;
/** Added to an address in the text, this gives room for a cell without its escapes. */
export const CSV_SPARE = 8;
/** Line ends passed. */
export const CSV_LINES = 9;
/** Why the splitter stopped: a CSV_STOP value. */
export const CSV_STOP = 10;
/** Of the last row looked at: its address, the line ends before it, and its number of cells. */
export const CSV_ROW_START = 11;
export const CSV_ROW_LINE = 12;
export const CSV_ROW_CELLS = 13;
export const CSV_SPLITTER_WORDS = 14;

/** Never occurs in UTF-8. */
export const CSV_NO_BYTE = 0xff;

export const CSV_SKIP_NOTHING = 0;
export const CSV_SKIP_BLANK_LINES = 1;
/** Also rows of bare delimiters. */
export const CSV_SKIP_EMPTY_ROWS = 2;

export const CSV_STOP_FULL = 0;
export const CSV_STOP_NEEDS_TEXT = 1;
export const CSV_STOP_OPEN_QUOTE = 2;
/** The row has another number of cells. It has been passed, and its cells stored. */
export const CSV_STOP_WIDTH = 3;
/** There is text after a closing quote. */
export const CSV_STOP_STRAY_QUOTE = 4;

// The rules by which cells are read: u32 words, by index.
/** The address of views of the words below, in lower case. */
export const CSV_WORDS = 0;
/** The address and number of views of the texts that mean NULL in every column. */
export const CSV_NULLS = 1;
export const CSV_NULL_COUNT = 2;
/** 1 if they mean NULL even in quotes. */
export const CSV_QUOTED_NULLS = 3;
/** How many of the words from CSV_WORD_MISSING on mean NULL in a column that is not text. */
export const CSV_MISSING_COUNT = 4;
/** 1 if dates have two-digit years. */
export const CSV_SHORT_YEARS = 5;
/** 1 if dates have no separators. */
export const CSV_COMPACT_DATES = 6;
/** The candidate that says where a given date format has its year; CSV_DATE where none is given. */
export const CSV_DATE_ORDER = 7;
export const CSV_RULE_WORDS = 8;

export const CSV_WORD_MONTHS = 0;
export const CSV_WORD_WEEKDAYS = 12;
/** false, true */
export const CSV_WORD_BOOLEANS = 19;
/** nan, inf, infinity */
export const CSV_WORD_FLOATS = 21;
/** am, pm */
export const CSV_WORD_HALF_DAYS = 24;
/** z, utc, gmt */
export const CSV_WORD_ZONES = 26;
export const CSV_WORD_MISSING = 29;

// The profile of a column: u32 words, by index.
/** The readings that fit every cell so far. */
export const CSV_CANDIDATES = 0;
/** What any cell so far has shown. */
export const CSV_FACTS = 1;
/** The most digits before and after the decimal mark: with a decimal point, then with a decimal comma. */
export const CSV_DIGITS = 2;
export const CSV_PROFILE_WORDS = 6;

// Candidates
export const CSV_BOOLEAN = 1;
export const CSV_POINT_NUMBER = 2;
export const CSV_COMMA_NUMBER = 4;
export const CSV_TIME = 8;
/** A date that can be read one way only fits all three of these. */
export const CSV_DATE = 16;
export const CSV_DAY_FIRST = 32;
export const CSV_MONTH_FIRST = 64;
export const CSV_ANY_NUMBER = 6;
export const CSV_ANY_DATE = 112;
export const CSV_ANYTHING = 127;

// Facts
/** A cell is not empty, and no word for a missing value. */
export const CSV_HAS_VALUE = 1 << 0;
export const CSV_HAS_MISSING = 1 << 1;
/** A sign, a date or a time is not spelled as CAST reads it. */
export const CSV_IRREGULAR = 1 << 2;
/** A cell fits two candidates, and they give it different values. */
export const CSV_TWO_READINGS = 1 << 3;
export const CSV_HAS_POINT = 1 << 4;
export const CSV_HAS_COMMA = 1 << 5;
/** Digits are grouped by plain spaces, as are those of telephone numbers. */
export const CSV_SPACED = 1 << 6;
/** Digits are grouped by other spaces, or by apostrophes. */
export const CSV_GROUPED = 1 << 7;
export const CSV_HAS_EXPONENT = 1 << 8;
export const CSV_NOT_FINITE = 1 << 9;
/** A number is finite, and has its sign in front if it has one. */
export const CSV_PLAIN_NUMBER = 1 << 10;
/** A number would lose a leading zero, or the plus of a telephone number. */
export const CSV_CODE = 1 << 11;
export const CSV_PAST_64_BITS = 1 << 12;
/** A number has more digits than a double keeps. */
export const CSV_PAST_DOUBLE = 1 << 13;
export const CSV_HAS_CLOCK = 1 << 14;
export const CSV_HAS_NANOS = 1 << 15;
/** A year is outside the reach of nanoseconds. */
export const CSV_FAR_YEAR = 1 << 16;
/** Of cells without quotes: one has spaces on both sides; one on a single side; one has none in front. */
export const CSV_PADDED_AROUND = 1 << 17;
export const CSV_PADDED_ASIDE = 1 << 18;
export const CSV_FLUSH_LEFT = 1 << 19;

// How a column's cells are tidied.
export const CSV_KEEP_SPACES = 0;
export const CSV_TRIM_UNQUOTED = 1;
/** Trims every cell, and takes the words for missing values as NULL. */
export const CSV_TRIM_TYPED = 2;
