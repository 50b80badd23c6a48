import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { allocatedBytes, openTuned } from '../../build/api/database.js';
import { openSource } from '../../build/formats/open.js';
import { bytesSource } from '../../build/formats/source.js';
import { describeWithShared } from '../support/shared.js';
import { assertMatchesDuckDB, assertSurvivesMutation, heap, readBytes, readTable, useDuckDB } from './support.js';

const FLAT = [
  'i % 3 = 0',
  '(i % 200 - 100)::TINYINT',
  '(i * 7919 % 100000 - 50000)::INTEGER',
  '(hash(i) >> 1)::BIGINT * (1 - i % 2 * 2)',
  '(4294967295 - i)::UINTEGER',
  'hash(i)',
  '(i / 8)::FLOAT',
  'i / 7',
  '(i % 999 / 10)::DECIMAL(4,1)',
  '(i * -1.25)::DECIMAL(15,2)',
  '(i * -123456789012345678.5)::DECIMAL(30,3)',
  "'é' || i % 5",
  "repeat('long text ', i % 4) || i",
  "('\\xFF' || i)::BLOB",
  "DATE '1969-12-01' + i::INTEGER",
  "TIME '01:02:03.5' + to_seconds(i % 1000)",
  "TIMESTAMP '9999-12-31' - to_hours(i)",
  "(TIMESTAMP '1960-01-01' + to_seconds(i))::TIMESTAMP_MS",
  'make_timestamp_ns(i * 1000003)',
  'to_months(i::INTEGER % 20) + to_days(3) + to_milliseconds(i)',
  'md5(i::TEXT)::UUID',
];

const NESTED = [
  'range(i % 4)',
  '[[i, NULL], [], NULL, [i % 3]][1 : i % 5]',
  "{a: nullif(i % 3, 0), b: {c: 'x' || i, d: [i % 2 = 0]}}",
  "[{name: 'red', seen: DATE '2020-01-01'}, NULL]",
  "MAP {'k' || i: [i], 'none': NULL}",
];

/** Each expression is NULL in some rows, and every third column in none. */
function select(expressions, rows) {
  const columns = expressions.map(
    (value, at) => `CASE WHEN ${at % 3} = 0 OR i % ${at + 3} > 0 THEN ${value} END AS c${at}`,
  );
  return `SELECT ${columns.join(', ')} FROM range(${rows}) t(i)`;
}

describe('the Parquet reader', () => {
  const duck = useDuckDB();
  let files = 0;

  async function write(query, options = 'COMPRESSION snappy') {
    const path = join(duck.folder, `${files++}.parquet`);
    await duck.connection.run(`COPY (${query}) TO '${path}' (${options})`);
    return path;
  }

  async function compare(path) {
    await assertMatchesDuckDB(duck.connection, await readBytes(path, readFileSync(path)), `FROM '${path}'`);
  }

  describeWithShared('on the files of other writers', 'parquet', (folder) => {
    for (const name of readdirSync(folder)) it(`reads ${name} as DuckDB does`, () => compare(join(folder, name)));
  });

  for (const codec of ['uncompressed', 'snappy', 'gzip', 'zstd', 'lz4_raw']) {
    for (const version of ['V1', 'V2']) {
      const options = `COMPRESSION ${codec}, PARQUET_VERSION ${version}, ROW_GROUP_SIZE 2048`;
      it(`reads every type (${codec}, ${version})`, async () => {
        await compare(await write(select([...FLAT, ...NESTED], 2100), options));
      });

      it(`survives damage (${codec}, ${version})`, async () => {
        const path = await write(select([...FLAT, ...NESTED], 60), options);
        await assertSurvivesMutation(path, readFileSync(path), codec.length);
      });
    }
  }

  it('cuts a large row group into pieces', async () => {
    await compare(await write(select([FLAT[0], FLAT[12], FLAT[11], NESTED[0]], 70_000), 'COMPRESSION zstd'));
  });

  describe('from chunks that are fetched for all threads', () => {
    let streaming, fetching;
    before(async () => {
      streaming = await openTuned({ threads: 1 }, { parallelRows: Infinity });
      fetching = await Promise.all([1, 3].map((threads) => openTuned({ threads }, { parallelRows: 0 })));
    });
    after(() => Promise.all([streaming, ...fetching].map((db) => db.close())));

    /** Each gives the same rows or error, and keeps no memory. */
    async function assertAlike(sql) {
      const outcome = (db) => db.query(sql).then((result) => result.arrays({ exact: true }), String);
      const expected = await outcome(streaming);
      for (const db of fetching) {
        const used = allocatedBytes(db);
        assert.deepEqual(await outcome(db), expected, sql);
        assert.equal(allocatedBytes(db), used);
      }
      return expected;
    }

    describeWithShared('on the files of other writers', 'parquet', (folder) => {
      it('reads them alike', async () => {
        for (const name of readdirSync(folder)) await assertAlike(`FROM read_parquet('${join(folder, name)}')`);
      });
    });

    for (const options of ['COMPRESSION gzip', 'COMPRESSION zstd, PARQUET_VERSION V2', 'COMPRESSION uncompressed']) {
      it(`reads and stores every flat type (${options})`, async () => {
        const texts = [
          "'key ' || i // 700 || ' of some length'",
          "if(i < 2048, NULL, 'late')",
          "if(i < 4096, 'few', 'x' || i)",
        ];
        const path = await write(select([...FLAT, ...texts], 6500), `${options}, ROW_GROUP_SIZE 2048`);
        const rows = await assertAlike(`FROM '${path}'`);
        await assertAlike(
          `SELECT c11, c21, count(*), min(c12) FROM '${path}' WHERE c6 > 300 GROUP BY ALL ORDER BY ALL`,
        );
        await assertAlike(`SELECT count(*) FROM '${path}'`);
        for (const db of fetching) {
          await db.exec(`CREATE OR REPLACE TABLE t AS FROM '${path}'`);
          assert.deepEqual((await db.query('FROM t')).arrays({ exact: true }), rows);
        }
      });
    }

    it('reads sets of files, with or without conversions', async () => {
      const first = await write("SELECT 'a' || i % 3 AS name, i, i AS n FROM range(3000) t(i)");
      const second = await write("SELECT i / 2 AS n, i, nullif('a' || i % 5, 'a1') AS name FROM range(3000) t(i)");
      for (const columns of ['name, i', '*'])
        await assertAlike(`SELECT ${columns} FROM read_parquet(['${first}', '${second}'])`);
    });

    it('says where a file is damaged', async () => {
      const path = await write("SELECT 'name ' || i % 3 AS name FROM range(5000) t(i)", 'COMPRESSION uncompressed');
      const bytes = readFileSync(path);
      bytes[bytes.indexOf('name 1')] = 0xff;
      writeFileSync(path, bytes);
      assert.match(await assertAlike(`FROM '${path}'`), /column "name" of .*not valid UTF-8/);
    });

    it('streams a file that is too large to fetch', async () => {
      const path = await write('SELECT hash(i) >> 1 AS n FROM range(1500000) t(i)');
      const db = await openTuned({ threads: 2, memoryLimit: 8e6 }, {});
      assert.deepEqual((await db.query(`SELECT count(n) FROM '${path}'`)).arrays(), [[1500000]]);
      await db.close();
    });
  });

  it('reads no rows, and only NULLs', async () => {
    await compare(await write(select([...FLAT, ...NESTED], 0)));
    await compare(
      await write(`SELECT ${FLAT.map((value, at) => `if(i < 0, ${value}, NULL) AS c${at}`)} FROM range(9) t(i)`),
    );
  });

  it('keeps the units and signs of the file', async () => {
    const { types } = await readBytes(
      'x',
      readFileSync(await write(select([FLAT[5], ...FLAT.slice(16, 19), NESTED[4]], 1))),
    );
    assert.deepEqual(types, [
      'HUGEINT',
      'TIMESTAMP(6)',
      'TIMESTAMP(3)',
      'TIMESTAMP',
      'STRUCT(key TEXT, value INTEGER[])[]',
    ]);
  });

  it('reads only the bytes of the columns asked for, and closes the file when a scan is left', async () => {
    const bytes = readFileSync(await write('SELECT md5(i::TEXT) AS big, i % 2 AS small FROM range(70000) t(i)'));
    let [read, opened] = [0, 0];
    const source = bytesSource('x', bytes);
    const open = async () => {
      opened++;
      return {
        ...source,
        read: (at, length) => ((read += length), source.read(at, length)),
        close: async () => opened--,
      };
    };
    const table = await openSource(open, heap, undefined, new Map());
    assert.equal((await readTable(async () => table, [1])).rows.length, 70_000);
    assert.equal((await readTable(async () => table, [])).rows.length, 70_000);
    assert.ok(read < bytes.length / 50);
    const used = heap.used;
    for await (const piece of table.read(heap, [0, 1])) if (piece.count > 0) break;
    assert.deepEqual([opened, heap.used], [0, used]);
  });

  it('names what is wrong', async () => {
    const bytes = readFileSync(await write("SELECT DATE 'infinity' AS d, 'abc'::BLOB AS b"));
    await assert.rejects(readBytes('a.parquet', bytes), {
      code: 'OVERFLOW',
      message: /column "d" of 'a.parquet'.*DATE/,
    });
    await assert.rejects(readBytes('a', bytes.subarray(0, -9)), { code: 'CORRUPT', message: /cut short/ });
    await assert.rejects(readBytes('a.parquet', ''), { code: 'CORRUPT' });
    await assert.rejects(readBytes('a', bytes, { binary_as_text: true }), {
      message: /did you mean "binary_as_string"/,
    });
    assert.deepEqual((await readBytes('a', bytes, { binary_as_string: true }, [1])).rows, [['abc']]);
  });
});
