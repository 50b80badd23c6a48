import { TEXT } from '../../core/types.js';
import type { Arena } from '../../kernels/arena.js';
import * as csv from '../../kernels/layout/csv.js';
import { shapeOf } from '../../kernels/shape.js';
import { writeValues } from '../../kernels/values.js';
import type { CsvOptions } from './options.js';

/** In the order of the CSV_WORD constants. */
const WORDS = [
  'january february march april may june july august september october november december',
  'monday tuesday wednesday thursday friday saturday sunday',
  'false true',
  'nan inf infinity',
  'am pm',
  'z utc gmt',
].flatMap((words) => words.split(' '));

/** What stands for a missing value among numbers, dates or booleans. In a column of text it is text. */
const MISSING_WORDS = ['na', 'n/a', 'n.a.', '#n/a', '<na>', 'nat', 'null', 'none', 'nil', '\\n', '-', '--', '.', '?'];

/** Writes the rules by which the kernels read cells, and returns their address. */
export function writeRules(arena: Arena, { nullTexts, quotedNulls, dates }: CsvOptions): number {
  const views = (texts: readonly string[]): number => writeValues(arena, texts, shapeOf(TEXT)).data;
  const rules = new Uint32Array(csv.CSV_RULE_WORDS);
  rules[csv.CSV_WORDS] = views([...WORDS, ...MISSING_WORDS]);
  rules[csv.CSV_NULLS] = views(nullTexts ?? ['']);
  rules[csv.CSV_NULL_COUNT] = nullTexts?.length ?? 1;
  rules[csv.CSV_QUOTED_NULLS] = Number(quotedNulls);
  rules[csv.CSV_MISSING_COUNT] = nullTexts ? 0 : MISSING_WORDS.length;
  rules[csv.CSV_SHORT_YEARS] = Number(dates?.shortYears ?? false);
  rules[csv.CSV_COMPACT_DATES] = Number(dates?.compact ?? false);
  rules[csv.CSV_DATE_ORDER] = dates?.order ?? csv.CSV_DATE;
  return arena.write(new Uint8Array(rules.buffer));
}
