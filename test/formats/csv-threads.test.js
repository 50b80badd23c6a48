import assert from 'node:assert/strict';
import { allocatedBytes, openTuned, peakBytes } from '../../build/api/database.js';

const ROWS = 150_000;
const plain = (row) =>
  `${row},2024-01-${10 + (row % 20)},a name of some length ${row % 1000},${row % 9 ? row % 77 : ''}`;
const withRow = (at, text) => (row) => (row === at ? text : plain(row));

function fileOf(lineOf, lineEnd = '\n', rows = ROWS) {
  return Buffer.from(['id,day,name,n', ...Array.from({ length: rows }, (_, row) => lineOf(row))].join(lineEnd));
}

describe('CSV on several threads', () => {
  let one, three;
  before(async () => {
    [one, three] = await Promise.all([1, 3].map((threads) => openTuned({ threads }, { parallelRows: 0 })));
  });
  after(() => Promise.all([one.close(), three.close()]));

  async function outcome(db, content, options) {
    await db.registerFile('a.csv', content);
    const used = allocatedBytes(db);
    const answer = await db
      .query(`FROM read_csv('a.csv'${options})`)
      .then((result) => Buffer.from(result.toIPC()), String);
    assert.equal(allocatedBytes(db), used);
    return answer;
  }

  const cases = [
    ['plain rows', () => fileOf(plain, '\r\n')],
    [
      'quoted lines that look like rows',
      () => fileOf((row) => `${row},,"\n${plain(1)}\n${plain(2)}\n",1`, '\n', 60_000),
    ],
    ['a type that widens late', () => fileOf(withRow(120_000, '1.5,2024-01-10 10:00:00,x,007'))],
    ['a bad row', () => fileOf(withRow(120_000, '1,2')), '', /line 120002/],
    ['rejected rows', () => fileOf(withRow(120_000, 'x,,,')), `, types = {id: 'INTEGER'}, rejected_rows = true`],
    ['a last row of totals', () => fileOf(withRow(ROWS - 1, ',,Total,1\n')), '', /line 150001.*totals/],
    [
      'a late accent of Windows-1252',
      () => Buffer.from(fileOf(withRow(120_000, '1,2024-01-10,café,1')).toString(), 'latin1'),
    ],
  ];
  for (const [name, make, options = '', error] of cases) {
    it(`reads ${name} as one thread does`, async () => {
      const content = make();
      const [expected, actual] = [await outcome(one, content, options), await outcome(three, content, options)];
      assert.match(typeof expected === 'string' ? expected : 'read', error ?? /^read$/);
      assert.ok(error ? actual === expected : expected.equals(actual));
    });
  }

  it('gives its memory back when a query stops early', async () => {
    await three.registerFile('a.csv', fileOf(plain));
    const used = allocatedBytes(three);
    assert.deepEqual((await three.query(`SELECT id FROM 'a.csv' LIMIT 1 OFFSET 40000`)).arrays(), [[40_000]]);
    assert.equal(allocatedBytes(three), used);
  });

  it('aggregates a file ten times as large in the same memory', async () => {
    const peaks = [];
    for (const rows of [50_000, 500_000]) {
      const db = await openTuned({ threads: 1 }, {});
      await db.registerFile('a.csv', fileOf(plain, '\n', rows));
      await db.query(`SELECT name, sum(n) FROM 'a.csv' GROUP BY 1`);
      peaks.push(peakBytes(db));
      await db.close();
    }
    assert.ok(peaks[1] < 1.1 * peaks[0], String(peaks));
  });
});
