import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openTuned } from '../../build/api/database.js';

const VALUES = {
  INTEGER: ['0', '-5', '4294967296', '-4294967297', '9007199254740993', '-9223372036854775808', '9223372036854775807'],
  HUGEINT: ['170141183460469231731687303715884105727', '1'],
  FLOAT: ['-0.0', 'nan', 'inf', '-inf', '5e-324', '0.1', '1.7976931348623157e308'],
  'DECIMAL(38,10)': ['1234567890123456789012345678.0123456789', '-19.95', '0.0000000001'],
  'DECIMAL(9,2)': ['19.95', '-0.01'],
  TEXT: ['', 'é😀\u0000"\\', 'long '.repeat(50)],
  BOOLEAN: ['true', 'false'],
  BLOB: ['', '\\x00\\xFF\\x80a'],
  DATE: ['0001-01-01', '9999-12-31'],
  TIME: ['23:59:59.999999999'],
  TIMESTAMP: ['1969-12-31 23:59:59.123456789', '2024-01-01 00:00:00'],
  'TIMESTAMP(6)': ['9999-12-31 23:59:59.999999'],
  INTERVAL: ['1 year 2 months -3 days 04:05:06.000000007', '-1 month'],
  JSON: ['{"__proto__":[18446744073709551616,0.12345678901234567890123,1e999,null],"b":{}}', '"text"', '1.5'],
  'INTEGER[][]': ['[[1, NULL, 9007199254740993], [], NULL]'],
  'STRUCT(a DATE, "B c" TEXT[])': ["{'a': 2024-01-01, 'B c': [x, NULL]}"],
};

describe('JavaScript functions', () => {
  let db;
  beforeEach(
    async () => (db = await openTuned({ threads: 2, functionTimeLimit: 500 }, { parallelRows: 0, rowGroupSize: 1024 })),
  );
  afterEach(() => db.close());
  const rows = async (sql, parameters) => (await db.query(sql, parameters)).arrays();
  const store = (heading, body) => db.exec(`CREATE OR REPLACE FUNCTION ${heading} LANGUAGE JAVASCRIPT AS $$${body}$$`);

  for (const [type, texts] of Object.entries(VALUES)) {
    it(`carry ${type} both ways without loss`, async () => {
      await store(`stored(x ${type}) RETURNS ${type}`, 'return x');
      await db.createFunction('own', { args: [type], returns: type, nulls: 'pass' }, (x) => x);
      await db.query(`CREATE TABLE t AS SELECT CAST(unnest(?) AS ${type}) AS x`, [[...texts, null]]);
      const results = await rows('SELECT x::TEXT, stored(x)::TEXT, own(x)::TEXT FROM t');
      assert.equal(results.length, texts.length + 1);
      for (const [given, ...returned] of results) assert.deepEqual(returned, [given, given]);
    });
  }

  it('run in every part of a query that uses threads', async () => {
    let calls = 0;
    await db.createFunction('Half', { args: ['INTEGER'], returns: 'INTEGER' }, (x) => (calls++, x >> 1));
    await store('halved(x INTEGER) RETURNS INTEGER', 'return x >> 1');
    await db.exec('CREATE TABLE t AS SELECT i FROM range(10000) r(i)');
    const queries = [
      'SELECT sum(F(i)) FROM t',
      'SELECT F(i) AS k, count(*) FROM t WHERE F(i) % 1000 = 0 GROUP BY F(i) ORDER BY k',
      'SELECT count(*), sum(b.i) FROM t a JOIN t b ON F(a.i) = b.i AND F(a.i + b.i) > 100',
      'SELECT count(*) FROM t a, t b WHERE F(a.i) = b.i',
      'SELECT count(b.i) FROM t a LEFT JOIN t b ON a.i = b.i AND F(a.i + b.i) > 100',
      'SELECT i FROM t ORDER BY F(i) DESC, i LIMIT 3',
      'SELECT max(s) FROM (SELECT sum(F(i)) OVER (PARTITION BY F(i) % 7 ORDER BY i) AS s FROM t)',
      'SELECT count(*) FROM t a WHERE EXISTS (SELECT 1 FROM t b WHERE b.i = a.i + 1 AND F(b.i) = F(a.i))',
      'SELECT sum(list_sum(list_transform([i, i + 3], x -> F(x)))) FROM t',
      'SELECT count(*) FROM t WHERE F(i) BETWEEN 10 AND 20 OR F(i) IN (50, 51)',
    ];
    await db.exec('SELECT sum(half(i)) FROM t');
    assert.equal(calls, 10_000);
    for (const query of queries) {
      const expected = await rows(query.replace(/\bF\(([^)]*)\)/g, '(($1) // 2)'));
      for (const name of ['half', 'halved'])
        assert.deepEqual(await rows(query.replace(/\bF\(/g, `${name}(`)), expected, query);
    }
  });

  it('get each row of text and numbers, whatever else is in its batch', async () => {
    await db.createFunction(
      'tag',
      { args: ['TEXT', 'INTEGER', 'FLOAT'], returns: 'TEXT' },
      (s, n, x) => `${s}/${n}/${x * 2}`,
    );
    await db.exec(`CREATE TABLE t AS SELECT i / 2 AS x, i AS n, if(i = 5000, 9007199254740993, i - 4294967296) AS big,
      CASE WHEN i % 7 = 0 THEN NULL WHEN i = 3000 THEN 'é' WHEN i = 4000 THEN repeat('long', 99999) ELSE repeat('ab', i % 11) END AS s
      FROM range(8000) r(i)`);
    const wrong = "SELECT count(*) FROM t WHERE tag(s, big, x) IS DISTINCT FROM s || '/' || big || '/' || n";
    assert.deepEqual(await rows(wrong), [[0]]);
  });

  it('belong to one database, and are listed', async () => {
    await db.createFunction('own', { args: [], returns: 'TEXT' }, () => 'a');
    await store('stored(a INTEGER) RETURNS TEXT', 'return 1');
    assert.deepEqual((await (await db.connect()).query('SELECT own(), stored(1)')).arrays(), [['a', '1']]);
    assert.deepEqual(
      (await rows('SHOW FUNCTIONS')).filter(([name]) => ['own', 'stored'].includes(name)),
      [
        ['own', 'application', 'own() RETURNS TEXT'],
        ['stored', 'stored function', 'main.stored(a INTEGER) RETURNS TEXT LANGUAGE JAVASCRIPT'],
      ],
    );
    const other = await openTuned({}, {});
    for (const sql of ['SELECT own()', 'SELECT stored(1)']) await assert.rejects(other.query(sql), { code: 'NAME' });
    await other.close();
  });

  it('are kept in the file, as PL routines are', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'bodkin-functions-'));
    const path = join(folder, 'a.bodkin');
    try {
      const first = await openTuned({}, {}, path);
      await first.exec(`CREATE SCHEMA s; CREATE TABLE twice (a INTEGER);
        CREATE FUNCTION s.next(a DECIMAL(9, 2)[]) RETURNS INTEGER LANGUAGE JAVASCRIPT AS 'return a.length + 1';
        CREATE FUNCTION twice(n NUMBER) RETURN INTEGER IS BEGIN RETURN n * 2; END;
        CREATE PROCEDURE gone IS BEGIN NULL; END; DROP PROCEDURE gone;`);
      await first.close();
      const second = await openTuned({ readOnly: true }, {}, path);
      assert.deepEqual((await second.query('SELECT twice(s.next([1, 2]))')).arrays(), [[6]]);
      await assert.rejects(second.query('CALL gone()'), { code: 'NAME' });
      await assert.rejects(second.query('DROP FUNCTION twice'), { code: 'CONSTRAINT' });
      await second.close();
    } finally {
      rmSync(folder, { recursive: true });
    }
  });

  it("report an application's mistakes", async () => {
    const cause = new Error('no stock');
    const options = { args: ['INTEGER'], returns: 'INTEGER' };
    await db.createFunction('f', options, (x) => {
      if (x === 1) throw cause;
      return x / 4;
    });
    assert.deepEqual(await rows('SELECT f(x) FROM (VALUES (8), (NULL)) v(x)'), [[2], [null]]);
    await assert.rejects(db.query('SELECT f(1)'), { code: 'FUNCTION', message: /"f" failed: no stock/, cause });
    await assert.rejects(db.query('SELECT f(2)'), { code: 'CONVERSION', message: /"f" returned 0.5/ });
    await assert.rejects(db.createFunction('g', { ...options, returns: 'INTEGR' }, Number), { code: 'NAME' });
    await assert.rejects(db.createFunction('g', { ...options, pure: true }, Number), { code: 'NAME' });
    await assert.rejects(
      db.createFunction('g', options, async () => 1),
      { code: 'TYPE' },
    );
    await assert.rejects(db.createFunction('g', undefined, Number), { code: 'TYPE' });
  });

  const RUNAWAYS = {
    'an endless loop': 'for (;;) try { for (;;); } catch {}',
    'a slow regular expression': "return /(a+)+$/.test('a'.repeat(60) + 'b')",
    'an endless loop of slow calls': "const s = 'x'.repeat(2e7); for (;;) s.indexOf('y')",
    'one endless call': 'return [].indexOf.call({ length: 2 ** 53 - 1 }, 1)',
    'growing memory': 'const all = []; for (;;) all.push(new Uint8Array(1e7))',
    'small objects': 'let last; for (;;) last = { last }',
    'a hidden allocation failure': 'try { new Uint8Array(1e9) } catch {} return 1',
    'a growing string': "let s = 'x'; for (;;) s += s",
    'endless recursion': 'const f = () => f() + 1; return f()',
    'a value that holds itself': 'const a = []; a.push(a); return a',
    'deep JSON': "return JSON.parse('['.repeat(1e6))",
  };
  for (const [name, body] of Object.entries(RUNAWAYS)) {
    it(`give LIMIT for ${name}, and work again`, async () => {
      await store('f(bad BOOLEAN) RETURNS INTEGER', `if (!bad) return 7; ${body}`);
      await assert.rejects(db.query('SELECT f(true)'), { code: 'LIMIT', message: /"f"/ });
      assert.deepEqual(await rows('SELECT f(false)'), [[7]]);
    });
  }

  it('limit each call rather than the query, which can be cancelled', async () => {
    await store('slow() RETURNS INTEGER', 'const end = Date.now() + 20; while (Date.now() < end); return 1');
    assert.deepEqual(await rows('SELECT sum(slow()) FROM range(40)'), [[40]]);
    await assert.rejects(db.query('SELECT sum(slow()) FROM range(2000)', [], { signal: AbortSignal.timeout(50) }), {
      code: 'CANCELLED',
    });
  });

  it("share nothing with one another, or with the host's time zone", async () => {
    await store('spoil() RETURNS INTEGER', 'globalThis.seen = 1; Array.prototype.join = null; return 1');
    await store(
      'look() RETURNS TEXT',
      "return [typeof seen, new Date(0).getHours(), +new Date(1970, 0, 1), +new Date('1970-01-01T00:00')].join()",
    );
    const { TZ } = process.env;
    process.env.TZ = 'Asia/Tokyo';
    try {
      assert.deepEqual(await rows('SELECT spoil(), look()'), [[1, 'undefined,0,0,0']]);
    } finally {
      if (TZ === undefined) delete process.env.TZ;
      else process.env.TZ = TZ;
    }
  });
});
