/** The generator's types, and literals of each, in spellings that mean the same to Bodkin and to DuckDB. */
import { quote } from '../support/sql-text.js';

const DAY = 86_400_000;
const SOME_DAY = Date.UTC(2020, 1, 25);
const WORDS = ['', 'a', 'ab', 'abc', 'B', 'b', 'Ab c', ' a ', '7', '-12', 'é', 'a%', 'b_', 'twelve bytes', '日本語'];
const LONG = 'a prefix that many share ';

const instant = (milliseconds) => new Date(milliseconds).toISOString().replace('T', ' ').slice(0, -1);
const signed = (number) => (String(number).startsWith('-') ? `(${number})` : String(number));
const letters = (random, min, max) => random.several(min, max, () => random.pick([..."aabbc AZ09é€😀'"])).join('');

/**
 * For each type: its SQL `names`; `near(n)`, the nth of a dense run of values, which tables share so that joins match;
 * `wide(random)`, one of very many; its `extremes`; and perhaps `computed(n, variant)`, SQL that makes
 * one from the integer `n`, in a way chosen from 0 to 2.
 */
export const TYPES = {
  integer: {
    computed: (n, variant) => `(${n} * ${[1, -7, 1_000_000_007][variant]})`,
    names: ['BIGINT'],
    near: (n) => signed(n),
    wide: (random) => signed(random.integer(-1, 1) * random.integer(0, 2 ** random.integer(1, 40))),
    extremes: [7n, 8n, 15n, 16n, 31n, 32n, 53n, 63n]
      .flatMap((bits) => [2n ** bits - 1n, -(2n ** bits), ...(bits < 63n ? [2n ** bits] : [])])
      .map((number) => `CAST('${number}' AS BIGINT)`),
  },
  decimal: {
    computed: (n) => `(${n} * 0.25)`,
    names: ['DECIMAL(9,2)', 'DECIMAL(15,2)', 'DECIMAL(18,4)', 'DECIMAL(30,6)'],
    near: (n) => signed((n / 2).toFixed(2)),
    wide: (random) => signed((random.integer(-1e8, 1e8) / 100).toFixed(2)),
    extremes: ['9999999.99', '(-9999999.99)', '0.01', '(-0.01)', '0.00', '327.68', '2.50', '(-2.50)'],
  },
  float: {
    computed: (n, variant) => `(${n} / ${variant + 2})`,
    names: ['DOUBLE'],
    near: (n) => signed(`${n / 2}e0`),
    wide: (random) => signed(((random.next() - 0.5) * 10 ** random.integer(-2, 6)).toExponential()),
    extremes: ['NaN', 'Infinity', '-Infinity', '-0.0', '0.0', '1e300', '-1e300', '5e-324', '9007199254740992'].map(
      (text) => `CAST('${text}' AS DOUBLE)`,
    ),
  },
  text: {
    computed: (n, variant) => `(${quote(['', 'ab', LONG][variant])} || ${n})`,
    names: ['TEXT'],
    near: (n) => quote(WORDS[n] ?? `${LONG}${n}`),
    wide: (random) => quote(random.pick(['', '', 'abcd', LONG]) + letters(random, 0, 16)),
    extremes: ['', ' ', 'thirteen byte', 'thirteen bytf', 'ab'.repeat(150), '€'.repeat(40), '\uffee', '😀'].map(quote),
  },
  boolean: {
    computed: (n) => `(${n} % 3 = 0)`,
    names: ['BOOLEAN'],
    near: (n) => (n % 2 === 0 ? 'false' : 'true'),
    wide: (random) => random.pick(['false', 'true']),
    extremes: ['false', 'true'],
  },
  date: {
    computed: (n) => `(${TYPES.date.near(0)} + CAST(${n} AS INTEGER))`,
    names: ['DATE'],
    near: (n) => `DATE '${instant(SOME_DAY + n * DAY).slice(0, 10)}'`,
    wide: (random) => `DATE '${instant(random.integer(-30_000, 30_000) * DAY).slice(0, 10)}'`,
    extremes: ['1000-01-01', '8999-12-31', '1970-01-01', '1969-12-31', '2000-02-29', '1900-03-01', '2021-01-03'].map(
      (text) => `DATE '${text}'`,
    ),
  },
  timestamp: {
    computed: (n) => `(${TYPES.timestamp.near(0)} + to_minutes(${n}))`,
    names: ['TIMESTAMP(6)'],
    near: (n) => `TIMESTAMP '${instant(SOME_DAY + (n * DAY) / 4)}'`,
    wide: (random) => `TIMESTAMP '${instant(random.integer(-2e12, 2e12))}${random.pick(['', '123'])}'`,
    extremes: ['1000-01-01 00:00:00', '8999-12-31 23:59:59.999999', '1969-12-31 23:59:59.5', '2024-01-31 12:00:00'].map(
      (text) => `TIMESTAMP '${text}'`,
    ),
  },
  time: {
    names: ['TIME'],
    near: (n) => `TIME '${instant(SOME_DAY + n * 900_000).slice(11)}'`,
    wide: (random) => `TIME '${instant(random.integer(0, DAY - 1)).slice(11)}'`,
    extremes: ["TIME '00:00:00'", "TIME '23:59:59.999999'"],
  },
  // Equal intervals can print differently (a month and 30 days), so no two of these are equal.
  interval: {
    names: ['INTERVAL'],
    near: (n) => `INTERVAL '${n % 20} days'`,
    wide: (random) => `INTERVAL '${random.integer(0, 30)} months ${random.integer(1, 9000)} seconds'`,
    extremes: ["INTERVAL '1 month'", "INTERVAL '-1 year'", "INTERVAL '1 microsecond'", "INTERVAL '-90 minutes'"],
  },
  list: {
    names: ['BIGINT[]'],
    near: (n) => `[${[n % 3, n, 1].slice(0, 1 + Math.abs(n % 3)).join(', ')}]`,
    wide: (random) => `[${random.several(1, 6, () => random.integer(-5, 300)).join(', ')}]`,
    extremes: ['CAST([] AS BIGINT[])', '[9223372036854775807]', '[0, 0, 0]', '[1, NULL]'],
  },
  struct: {
    names: ['STRUCT(p BIGINT, q TEXT)'],
    near: (n) => `{p: ${n >> 1}, q: ${TYPES.text.near(n % 3)}}`,
    wide: (random) => `{p: ${TYPES.integer.wide(random)}, q: ${TYPES.text.wide(random)}}`,
    extremes: ["{p: CAST(NULL AS BIGINT), q: 'a'}", '{p: 1, q: CAST(NULL AS TEXT)}', "{p: 0, q: ''}"],
  },
};

const TYPE_WEIGHTS = [
  [12, 'integer'],
  [7, 'text'],
  [4, 'decimal'],
  [4, 'float'],
  [3, 'boolean'],
  [3, 'date'],
  [2, 'timestamp'],
  [0.5, 'time'],
  [0.5, 'interval'],
  [1, 'list'],
  [0.5, 'struct'],
];

export function randomType(random) {
  return random.weighted(TYPE_WEIGHTS);
}

export function nullOf(type) {
  return `CAST(NULL AS ${TYPES[type].names[0]})`;
}

export function randomLiteral(random, type) {
  const { near, wide, extremes } = TYPES[type];
  return random.weighted([
    [16, () => near(random.integer(-2, 14))],
    [2, () => wide(random)],
    [1, () => random.pick(extremes)],
    [1, () => nullOf(type)],
  ])();
}
