import assert from 'node:assert/strict';
import { openTuned } from '../build/api/database.js';
import { SETTINGS } from './support/settings.js';

const SETUP = `
  CREATE TABLE t AS SELECT n, n * 7919 % 10007 AS mixed, nullif(n * n % 11, 3) AS few, 'word ' || n * 31 % 1009 AS word
  FROM range(20000) r(n)`;

const ORDERED = [
  ...['first', 'last', 'any_value', 'mode', 'list', 'json_group_array'].flatMap((name) =>
    ['mixed', 'few', 'word', 'mixed / 4'].map((arg) => `${name}(${arg})`),
  ),
  'arg_min(n, few)',
  'arg_max(word, few)',
  'arg_max_null(few, word)',
  `string_agg(word, '')`,
  `string_agg(repeat('x', few % 2), '')`,
  'list(n) FILTER (WHERE few = 1)',
  'median(mixed)',
].join();

const SOURCES = [
  't',
  '(FROM t ORDER BY mixed DESC, n)',
  '(SELECT t.* FROM t FULL JOIN (SELECT n * 2 AS m FROM range(10100) r(n)) ON n = m)',
];

async function answers(setting, threads, queries) {
  const db = await openTuned({ threads }, SETTINGS[setting].tuning);
  try {
    await db.exec(SETUP);
    const results = [];
    for (const query of queries) results.push((await db.query(query)).arrays());
    return results;
  } finally {
    await db.close();
  }
}

describe('aggregates that depend on the order of rows', () => {
  const queries = [
    ...SOURCES.map((source) => `SELECT ${ORDERED} FROM ${source}`),
    ...['few', 'n // 300', 'word', 'mixed * 1000003'].map(
      (key) => `SELECT ${key}, ${ORDERED} FROM t GROUP BY 1 ORDER BY 1`,
    ),
    ...['few', 'n * n % 16001 * 1000003'].map(
      (key) => `SELECT ${key}, first(n), last(n), arg_max(n, mixed % 2) FROM t GROUP BY 1 ORDER BY 1`,
    ),
  ];
  let expected;
  before(async () => (expected = await answers('tiny', 1, queries)));

  for (const threads of [2, 4]) {
    it(`give on ${threads} threads what they give on one`, async () =>
      assert.deepEqual(await answers('threads', threads, queries), expected));
  }
});
