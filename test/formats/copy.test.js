import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { tableFromIPC } from 'apache-arrow';
import { resultContent, resultValues } from '../../build/api/result.js';
import { assertMatchesDuckDB, useDatabase, useDuckDB } from './support.js';

const TEXTS = `['', ' a ', 'x,"y"', 'é' || chr(10) || chr(13) || '\\', 'NA', '=1+1', '''@x', '-5', 'a text of more than twelve bytes']`;
const FLAT = `
  SELECT i, CASE WHEN i % 7 > 0 THEN i * 1000003 * (i - 2500) END AS big, i % 3 = 0 AS flag, nullif(i % 50, 9) / 3 - 1 AS ratio,
    (i / 8)::DECIMAL(9,3) AS small, (-i)::DECIMAL(18,2) AS medium, ((i - 99) * 1000000007)::DECIMAL(38,10) AS wide,
    ${TEXTS}[i % 10 + 1] AS words, 'row ' || i AS label, DATE '1969-12-01' + i % 400 AS day,
    TIMESTAMP '2001-01-01 10:00:00.123456' + to_minutes(i) AS moment
  FROM range(5000) AS t(i)`;
const NESTED = `
  SELECT *, CASE i % 4 WHEN 0 THEN [i, NULL] WHEN 1 THEN [] WHEN 2 THEN [i] END AS list,
    CASE WHEN i % 5 > 0 THEN {name: words, tags: [[{on: flag, day: day}], [], NULL, [NULL]]} END AS item
  FROM flat`;

describe('COPY', () => {
  const files = useDatabase();
  const duckdb = useDuckDB();
  const text = (name) => readFileSync(files.path(name), 'utf8');
  const exact = async (sql) => {
    const result = await files.query(sql);
    return {
      fields: resultContent(result).fields,
      names: result.columns.map(({ name }) => name),
      rows: resultValues(result),
    };
  };
  const createTables = () => files.query(`CREATE TABLE flat AS ${FLAT}; CREATE TABLE nested AS ${NESTED}`);

  for (const name of ['a.csv', 'a.tsv.gz', 'a.json', 'a.ndjson.gz', 'a.arrow', 'a.arrows', 'a.parquet']) {
    it(`takes every value out to ${name} and back`, async () => {
      await createTables();
      assert.equal((await files.query(`COPY nested TO '~/${name}'`)).changes, 5000);
      await files.query('CREATE TABLE back AS FROM nested LIMIT 0');
      await files.query(`COPY back TO '~/empty.${name}'; COPY back FROM '~/empty.${name}'`);
      assert.equal((await files.query(`COPY back FROM '~/${name}'`)).changes, 5000);
      assert.deepEqual(await exact('FROM back'), await exact('FROM nested'));
    });
  }

  for (const codec of ['snappy', 'gzip', 'uncompressed']) {
    it(`writes Parquet with ${codec} that DuckDB reads`, async () => {
      await createTables();
      const query = `SELECT *, repeat(label, 100) AS long, label::BLOB AS bytes, to_days(i) AS span, moment::TIME AS clock,
        moment::TIMESTAMP(0) AS seconds, moment::TIMESTAMP(9) AS nanos FROM nested`;
      await files.query(`COPY (${query}) TO '~/a.parquet' (COMPRESSION ${codec}, ROW_GROUP_SIZE 4500)`);
      const [expected, file] = [await exact(query), `'${files.path('a.parquet')}'`];
      await assertMatchesDuckDB(duckdb.connection, expected, `FROM ${file}`);
      const statistics = `SELECT stats_min_value, stats_max_value, stats_null_count::INT FROM parquet_metadata(${file})
        WHERE row_group_id = 0 AND path_in_schema IN ('big', 'wide', 'label')`;
      assert.deepEqual(await duckdb.arrays(statistics), [
        ['-1562504687500', '8993527980503', 643],
        ['-99000000693.0000000000', '4400000030800.0000000000', 0],
        ['row 0', 'row 999', 0],
      ]);
    });
  }

  it('writes CSV and JSON that DuckDB reads', async () => {
    await createTables();
    // DuckDB reads the numbers of JSON as doubles.
    await files.query('ALTER TABLE nested DROP COLUMN wide');
    await files.query(`COPY flat TO '~/a.csv' (ESCAPE_FORMULAS false); COPY nested TO '~/a.json' (ARRAY)`);
    for (const [table, reader] of [
      ['flat', `read_csv('${files.path('a.csv')}', allow_quoted_nulls = false`],
      ['nested', `read_json('${files.path('a.json')}'`],
    ]) {
      const columns = (await files.arrays(`DESCRIBE ${table}`)).map(
        ([name, type]) => `'${name}': '${type.replace('(on ', '("on" ')}'`,
      );
      await assertMatchesDuckDB(
        duckdb.connection,
        await exact(`FROM ${table}`),
        `FROM ${reader}, columns = {${columns}})`,
      );
    }
    assert.equal(JSON.parse(text('a.json')).length, 5000);
    await files.query(`COPY nested TO '~/a.arrow'`);
    assert.equal(tableFromIPC(readFileSync(files.path('a.arrow'))).numRows, 5000);
  });

  it('keeps spreadsheets from running text, and takes options', async () => {
    await files.query(
      `CREATE TABLE t AS FROM (VALUES ('=A1', -1), ('''+x', NULL), ('-2', 3), ('NA', 4)) AS t("@a", b)`,
    );
    await files.query(`COPY t TO ? WITH (DELIMITER ';', NULL 'NA')`, [files.path('a.csv')]);
    assert.equal(text('a.csv'), `'@a;b\n'=A1;-1\n''+x;NA\n-2;3\n"NA";4\n`);
    assert.deepEqual(await exact(`FROM '~/a.csv'`), await exact('FROM t'));
    assert.deepEqual(await files.arrays(`SELECT "'@a" FROM read_csv('~/a.csv', escape_formulas = false) LIMIT 1`), [
      ["'=A1"],
    ]);
    await files.query(`COPY t (b) TO '~/b' (FORMAT csv, HEADER false)`);
    assert.equal(text('b'), '-1\n\n3\n4\n');
    await files.refuses(`COPY t TO '~/a.csv' (HEADRE)`, 'NAME', /did you mean "header"/);
    await files.refuses(`COPY t TO '~/a.parquet' (COMPRESSION zstd)`, 'UNSUPPORTED', /snappy/);
    await files.refuses(`COPY (SELECT INTERVAL '-1 day') TO '~/a.parquet'`, 'CONVERSION', /interval/);
  });

  it('fills columns by the header, or else in order', async () => {
    await files.query(`CREATE TABLE t (zip TEXT, city TEXT, n INTEGER DEFAULT 9 CHECK (n > 0))`);
    const copies = [
      ['a.csv', 'n,CITY,zip\n1,Oslo,150\n', 't', ['150', 'Oslo', 1]],
      ['a.csv', 'code,town,count\n1.50,Oslo,1\n', 't', ['1.50', 'Oslo', 1]],
      ['a.csv', 'Oslo,N150\n', 't (city, zip)', ['N150', 'Oslo', 9]],
      ['a.json', '{"city":"Oslo","zip":150}', 't', ['150', 'Oslo', 9]],
    ];
    for (const [name, content, target, row] of copies) {
      files.write(name, content);
      assert.deepEqual(await files.arrays(`TRUNCATE t; COPY ${target} FROM '~/${name}'; FROM t`), [row]);
    }
    for (const [content, code, message] of [
      ['a,b,1\nc,d,x\n', 'CONVERSION', /line 2/],
      ['a,b,1\nc,d,0\n', 'CONSTRAINT', /CHECK/],
      ['a,b\nc,d\n', 'CORRUPT', /2 columns/],
    ]) {
      files.write('a.csv', content);
      await files.refuses(`COPY t FROM '~/a.csv'`, code, message);
    }
    assert.deepEqual(await files.arrays('SELECT count(*) FROM t'), [[1]]);
  });

  it('leaves nothing behind when it fails or is cancelled', async () => {
    files.write('a.csv', 'old');
    const failing = `(SELECT i % 2 AS k, CASE WHEN i < 200000 THEN i ELSE error('no') END FROM range(300000) AS t(i))`;
    await files.refuses(`COPY ${failing} TO '~/a.csv'`, 'FUNCTION', /no/);
    await files.refuses(`COPY ${failing} TO '~/parts' (PARTITION_BY k)`, 'FUNCTION', /no/);
    const aborter = new AbortController();
    const options = { signal: aborter.signal, onProgress: () => aborter.abort() };
    await assert.rejects(files.query(`COPY (FROM range(1000000000)) TO '~/a.csv'`, undefined, options), {
      code: 'CANCELLED',
    });
    await files.refuses(`COPY (SELECT 1) TO '~/no/a.csv'`, 'IO', /folder does not exist/);
    assert.deepEqual([readdirSync(files.folder), text('a.csv')], [['a.csv'], 'old']);
  });

  it('writes partitions that stay in their folder', async () => {
    const values = `['../../up', '..', 'a/b\\c', 'NULL', '', '50% é=*', NULL]`;
    await files.query(`CREATE TABLE t AS SELECT i, ${values}[i % 7 + 1] AS k, i % 2 AS n FROM range(5000) AS t(i)`);
    await files.query(`COPY t TO '~/out' (FORMAT parquet, PARTITION_BY (k, n))`);
    assert.deepEqual([readdirSync(files.folder), readdirSync(files.path('out')).length], [['out'], 7]);
    const expected = await exact('FROM t ORDER BY i');
    assert.deepEqual(await exact(`FROM '~/out' ORDER BY i`), expected);
    await assertMatchesDuckDB(duckdb.connection, expected, `FROM '${files.path('out')}/*/*/*.parquet' ORDER BY i`);

    await files.refuses(`COPY t TO '~/out' (PARTITION_BY n)`, 'IO', /OVERWRITE/);
    await files.query(
      `COPY t TO '~/out' (PARTITION_BY n, OVERWRITE); CREATE TABLE back AS FROM t LIMIT 0; COPY back FROM '~/out'`,
    );
    assert.deepEqual(await exact('FROM back ORDER BY i'), expected);
    files.write('out/notes.txt', '');
    await files.refuses(`COPY t TO '~/out' (PARTITION_BY n, OVERWRITE)`, 'IO', /notes.txt/);
  });
});
