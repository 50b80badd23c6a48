import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { useDatabase, useDuckDB } from './support.js';

describe('several files', () => {
  const files = useDatabase();

  it('are named by lists, globs and folders', async () => {
    const names = ['a1.csv', 'a2.csv', 'b[1].csv', 'in/deep/c.csv', 'in/_SUCCESS', 'in/.hidden.csv'];
    names.forEach((name, at) => files.write(name, `n\n${at}\n`));
    const cases = {
      'a?.csv': [0, 1],
      '[!b]*[2-9].csv': [1],
      'b[1].csv': [2],
      '**/*.csv': [0, 1, 2, 3],
      '*/*/*': [3],
      in: [3],
    };
    for (const [pattern, expected] of Object.entries(cases)) {
      assert.deepEqual((await files.arrays(`FROM '~/${pattern}'`)).flat(), expected, pattern);
    }
    const listed = await files.arrays(`FROM read_csv(['~/a2.csv', '~/a1.csv'], filename = true)`);
    assert.deepEqual(listed, [
      [1, files.path('a2.csv')],
      [0, files.path('a1.csv')],
    ]);
    assert.deepEqual(await files.arrays(`FROM '${pathToFileURL(files.path('a2.csv'))}'`), [[1]]);
    await files.refuses(`FROM '~/*.parquet'`, 'IO', /no file matches/);
  });

  it('get types that hold for all of them', async () => {
    files.write('a.csv', 'zip,day,n\n10001,01/02/2024,\n');
    files.write('b.csv', 'n,zip,day\n2.5,02134,31/01/2024\n');
    assert.deepEqual(await files.arrays(`SELECT zip, day::TEXT, n FROM '~/*.csv'`), [
      ['10001', '2024-02-01', null],
      ['02134', '2024-01-31', 2.5],
    ]);
    await files.query(`COPY (SELECT 1 AS a) TO '~/1.parquet'; COPY (SELECT true AS b, 2.5 AS a) TO '~/2.parquet'`);
    await files.refuses(`FROM '~/*.parquet'`, 'NAME', /1.parquet' has no column "b".*union_by_name/);
    const united = `FROM read_parquet('~/*.parquet', union_by_name = true)`;
    assert.deepEqual(await files.arrays(`${united} WHERE a >= 1`), [
      [1, null],
      [2.5, true],
    ]);
    assert.deepEqual(await files.arrays(`${united} WHERE b IS NULL`), [[1, null]]);
  });

  it('take columns from Hive folders', async () => {
    files.write('t/day=2024-01-31/n=1/code=007/a.json', '{"x":1}');
    files.write('t/day=NULL/n=-20/code=a%2Fb/a.json', '{"x":2}');
    assert.deepEqual(await files.types(`FROM '~/t'`), ['x INTEGER', 'day DATE', 'n INTEGER', 'code TEXT']);
    assert.deepEqual(await files.arrays(`FROM '~/t' WHERE n < 0`), [[2, null, -20, 'a/b']]);
    assert.deepEqual(
      await files.arrays(`SELECT n FROM read_json('~/t', hive_types = {n: 'TEXT'}) WHERE day IS NOT NULL`),
      [['1']],
    );
    assert.deepEqual(await files.types(`FROM read_json('~/t', hive_partitioning = false)`), ['x INTEGER']);
  });
});

describe('externalAccess: false', () => {
  const files = useDatabase({ externalAccess: false });

  it('lets SQL read registered files and nothing else', async () => {
    files.write('a.csv', 'n\n1\n');
    await files.db.registerFile('in/b.csv', Buffer.from('n\n2\n'));
    assert.deepEqual(await files.arrays(`CREATE TABLE t AS FROM 'in/*.csv'; COPY t FROM 'in/b.csv'; FROM t`), [
      [2],
      [2],
    ]);
    const statements = [
      `FROM '~/a.csv'`,
      `FROM '~/*'`,
      `FROM '${pathToFileURL(files.path('a.csv'))}'`,
      `FROM read_csv(['in/b.csv', '~/a.csv'])`,
      `DESCRIBE '~/a.csv'`,
      `COPY t FROM '~/a.csv'`,
      `COPY t TO '~/b.csv'`,
    ];
    for (const sql of statements) await files.refuses(sql, 'IO', /externalAccess/);
    assert.ok(!existsSync(files.path('b.csv')));
  });
});

describe('Parquet statistics and checksums', () => {
  const files = useDatabase();
  const duckdb = useDuckDB();

  it('never leave out a row that passes', async () => {
    const rows = `SELECT i, CASE WHEN i >= 2048 THEN i // 2048 END AS g, CASE WHEN i = 9 THEN 'nan'::DOUBLE ELSE i / 2 END AS f,
      ['a', 'é', '\uffee', '😀'][i // 2048 + 1] AS s, (i - 4000)::DECIMAL(12,2) AS d, DATE '2000-01-01' + i::INT AS day FROM range(8192) AS t(i)`;
    await duckdb.run(`COPY (${rows}) TO '${files.path('a.parquet')}' (ROW_GROUP_SIZE 2048)`);
    await files.query(`CREATE TABLE t AS FROM '~/a.parquet'; COPY t TO '~/b.parquet' (ROW_GROUP_SIZE 2048)`);
    const constants = {
      i: [2047, 2048],
      g: [1, 3],
      f: ['1024', "'nan'::DOUBLE", '1e9'],
      s: ["'\uffee'", "'😀'"],
      d: [-1952, 95.5],
      day: ["'2005-08-10'"],
    };
    const conditions = [
      'g IS NULL',
      'g IS NOT NULL',
      'i IN (1, 8191, NULL)',
      'i < 5 OR g = 3',
      'NOT (i > 5)',
      'i IN (SELECT 5000)',
    ];
    for (const [column, values] of Object.entries(constants)) {
      for (const op of ['=', '<>', '<', '<=', '>', '>='])
        conditions.push(...values.map((value) => `${column} ${op} ${value}`));
    }
    for (const condition of conditions) {
      const count = (table) => files.arrays(`SELECT count(*) FROM ${table} WHERE ${condition}`);
      for (const file of ['a', 'b']) assert.deepEqual(await count(`'~/${file}.parquet'`), await count('t'), condition);
    }
  });

  it('notice a changed byte in a page', async () => {
    await files.query(`COPY (SELECT md5(range::TEXT) FROM range(100)) TO '~/a.parquet' (COMPRESSION uncompressed)`);
    const bytes = readFileSync(files.path('a.parquet'));
    bytes[500] ^= 1;
    files.write('a.parquet', bytes);
    await files.refuses(`FROM '~/a.parquet'`, 'CORRUPT', /checksum/);
  });
});
