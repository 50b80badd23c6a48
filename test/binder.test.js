// What SQL scripts cannot show: names and types of results, parameters, files, and generated SQL of great length.
import assert from 'node:assert/strict';
import { Database } from '../build/api/index.js';

const repeat = (count, item, separator = ', ') => Array.from({ length: count }, (_, i) => item(i)).join(separator);

describe('binding', function () {
  this.timeout(60_000);
  let db;
  const value = async (sql, parameters) => (await db.query(sql, parameters)).arrays()[0][0];

  before(async () => {
    db = await Database.open(':memory:', { threads: 1 });
    await db.exec('CREATE TABLE t AS SELECT range AS Id FROM range(100)');
  });
  after(() => db.close());

  it('names result columns', async () => {
    const { columns } = await db.query(
      `SELECT ID, id AS "Other", id+1, COUNT(*), max(DISTINCT t.id), 'x', CASE WHEN id = 1 THEN 2 END FROM t GROUP BY id`,
    );
    assert.deepEqual(
      columns.map(({ name }) => name),
      ['Id', 'Other', '(id + 1)', 'count_star()', 'max(DISTINCT t.id)', "'x'", 'CASE WHEN id = 1 THEN 2 END'],
    );
  });

  it('lets a parameter adapt as a literal does', async () => {
    assert.equal(await value('SELECT count(*) FROM t WHERE id < ? AND id IN (?, ?, 7)', ['7', 1, 2.5]), 1);
    assert.equal(await value('SELECT count(*) FROM (FROM t LIMIT $1 OFFSET $1)', [60]), 40);
    assert.equal(await value("SELECT DATE '2020-01-02' > :day", { day: '2020-01-01' }), true);
  });

  it('opens files at any depth, under their own names', async () => {
    await db.registerFile('left.csv', new TextEncoder().encode('k\n1\n2\n'));
    await db.registerFile('other.csv', new TextEncoder().encode('k\n2\n3\n'));
    assert.equal(await value(`SELECT k FROM 'left.csv' l WHERE EXISTS (FROM other.csv WHERE other.k = l.k)`), 2);
    await assert.rejects(db.query("SELECT 1\nFROM t, 'absent.csv'"), { code: 'IO', line: 2, column: 9 });
  });

  it('reads numerals exactly into their columns', async () => {
    await db.exec(`CREATE TABLE n (i INTEGER, d DECIMAL(18,2), e DECIMAL(4,2));
      INSERT INTO n VALUES (99999999999999, 999999999999.99, 0.29), (-3, -1.1, 99.99);
      INSERT INTO n VALUES (9007199254740993, 9007199254740993.01, 1.005), (1e2, .5, 1e1)`);
    const rows = (await db.query("SELECT i || ' ' || d || ' ' || e FROM n")).arrays().flat();
    assert.deepEqual(rows, [
      '99999999999999 999999999999.99 0.29',
      '-3 -1.10 99.99',
      '9007199254740993 9007199254740993.01 1.01',
      '100 0.50 10.00',
    ]);
  });

  it('takes long chains', async () => {
    assert.equal(await value(`SELECT count(*) FROM (${repeat(5000, (i) => `SELECT ${i}`, ' UNION ALL ')})`), 5000);
    assert.equal(await value(`SELECT count(*) FROM t WHERE id IN (${repeat(100_000, (i) => 2 * i)})`), 50);
    assert.equal(await value(`SELECT count(*) FROM t WHERE ${repeat(2000, (i) => `id = ${4 * i}`, ' OR ')}`), 25);
  });

  it('does not double an expression at each level that names it twice', async () => {
    const aliases = repeat(40, (i) => `x${i} + x${i} AS x${i + 1}`);
    assert.equal(await value(`SELECT max(x40) FROM (SELECT id AS x0, ${aliases} FROM t)`), 99 * 2 ** 40);
    const nested = `${'nullif('.repeat(60)}id${repeat(60, (i) => `, ${i})`, '')}`;
    assert.equal(await value(`SELECT count(${nested}) FROM t`), 40);
  });
});
