import assert from 'node:assert/strict';
import { Random } from './support/random.js';
import { openWith } from './support/settings.js';

const [LEAST, MOST] = [-(2n ** 63n), 2n ** 63n - 1n];

/** For each type, a value from a small number, and its extremes. */
const KINDS = {
  BIGINT: [(n) => n, [LEAST, LEAST + 1n, MOST - 1n, MOST]],
  HUGEINT: [(n) => n, [LEAST - 1n, LEAST, MOST, MOST + 1n, 2n ** 64n + 3n, -(2n ** 100n)]],
  'DECIMAL(9, 2)': [(n) => n / 4, ['9999999.99', '-9999999.99']],
  DOUBLE: [(n) => n / 2, ['NaN', 'Infinity', '-Infinity', '-0.0', '0.0', '5e-324']],
  DATE: [(n) => `${2000 + n}-02-03`, ['0001-01-01', '9999-12-31']],
  TIMESTAMP: [(n) => `${2000 + n}-02-03 04:05:06`, ['1969-12-31 23:59:59.999999']],
  BOOLEAN: [(n) => n > 0, [true]],
};

/** Ways to tie x to y: unrelated, as in disjoint intervals, and as in nested ones. */
const PARTNERS = [(random) => random.integer(-60, 60), (random, x) => x + random.integer(0, 2), (_, x) => -x];

function createTable(random, name, type) {
  const [plain, extremes] = KINDS[type];
  const [partner, oddity] = [random.pick(PARTNERS), random.pick([0, 0.1])];
  const literal = (n) =>
    random.chance(oddity) ? 'NULL' : `'${random.chance(oddity) ? random.pick(extremes) : plain(n)}'`;
  const rows = Array.from({ length: random.pick([2, 40, 300, 300]) }, (_, id) => {
    const x = random.integer(-60, 60);
    return `(${id}, ${random.pick([0, 1, 1, 2, 'NULL'])}, ${literal(x)}, ${literal(partner(random, x))})`;
  });
  return `CREATE OR REPLACE TABLE ${name} (id INTEGER, k INTEGER, x ${type}, y ${type});
    INSERT INTO ${name} VALUES ${rows.join()};`;
}

const PAIRS = 'count(*), count(a.id), count(b.id), sum(coalesce(a.id, 7) * (coalesce(b.id, 9) + 1))';
const QUERIES = [
  ...['', 'LEFT', 'RIGHT', 'FULL'].map((kind) => (on) => `SELECT ${PAIRS} FROM a ${kind} JOIN b ON ${on}`),
  ...['SEMI', 'ANTI'].map((kind) => (on) => `SELECT a.id FROM a ${kind} JOIN b ON ${on} ORDER BY 1`),
  (on) => `SELECT EXISTS (FROM b WHERE ${on}) FROM a ORDER BY id`,
  (on) => `SELECT (SELECT sum(b.id) FROM b WHERE ${on}) FROM a ORDER BY id`,
];
const OTHERS = ['a.k = b.k', 'a.k::TEXT IS NOT DISTINCT FROM b.k::TEXT', '(a.id + b.id) % 3 = 0', 'a.k > 0'];

function randomCondition(random) {
  const inequality = () =>
    random
      .shuffle(['a', 'b'])
      .map((table) => `${table}.${random.pick(['x', 'y'])}`)
      .join(random.pick([' < ', ' <= ']));
  return random
    .shuffle([...random.several(1, 4, inequality), ...random.several(0, 1, () => random.pick(OTHERS))])
    .join(' AND ');
}

describe('joins on inequalities', () => {
  for (const [seed, setting] of ['default', 'unoptimised', 'tiny', 'threads'].entries()) {
    it(`find what a test of every pair finds (${setting})`, async () => {
      const random = new Random(seed);
      const db = await openWith(setting);
      try {
        for (const type of [...Object.keys(KINDS), 'BIGINT', 'HUGEINT', 'DOUBLE']) {
          await db.exec(createTable(random, 'a', type) + createTable(random, 'b', type));
          for (const query of [...QUERIES, ...QUERIES]) {
            const condition = randomCondition(random);
            const expected = await db.query(query(`coalesce(${condition}, false)`));
            assert.deepEqual(
              (await db.query(query(condition))).arrays(),
              expected.arrays(),
              `${type}: ${query(condition)}`,
            );
          }
        }
      } finally {
        await db.close();
      }
    });
  }
});
