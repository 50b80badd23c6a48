import assert from 'node:assert/strict';
import { Table, tableFromIPC } from 'apache-arrow';
import { Database } from '../../build/api/index.js';
import { resultValues } from '../../build/api/result.js';

const EVERY_TYPE = `SELECT true AS b, 7 AS i, 9007199254740993 AS big, -30000000000000000001 AS huge, 19.95 AS d,
  123456789012345678901.5 AS wide, 1.5::FLOAT AS f, 'Zoë' AS s, 'a'::BLOB AS bytes, DATE '1969-12-31' AS day,
  TIMESTAMP '1969-12-31 23:59:59.9995' AS moment, TIME '01:02:03' AS clock, INTERVAL 3 DAY AS span,
  [1.5, NULL] AS list, {'a': [DATE '2024-01-01'], 'b': 'x'} AS struct`;

describe('values in and out of a database', () => {
  let db;
  beforeEach(async () => (db = await Database.open(':memory:', { threads: 1 })));
  afterEach(() => db.close());

  describe('a result', () => {
    it('gives plain values, or exact ones', async () => {
      const result = await db.query(EVERY_TYPE);
      const same = {
        ...{
          b: true,
          big: 9007199254740993n,
          huge: -30000000000000000001n,
          f: 1.5,
          s: 'Zoë',
          bytes: Uint8Array.of(97),
        },
        ...{ day: new Date('1969-12-31'), clock: '01:02:03', span: '3 days' },
        struct: { a: [new Date('2024-01-01')], b: 'x' },
      };
      const plain = { i: 7, d: 19.95, wide: 1.2345678901234568e20, moment: new Date(-1), list: [1.5, null] };
      const exact = { i: 7n, d: '19.95', wide: '123456789012345678901.5', moment: '1969-12-31 23:59:59.9995' };
      assert.deepEqual(result.rows(), [{ ...same, ...plain }]);
      assert.deepEqual(result.rows({ exact: true }), [{ ...same, ...exact, list: ['1.5', null] }]);
      assert.deepEqual(result.arrays(), result.rows().map(Object.values));
      assert.deepEqual(result.columns[4], { name: 'd', type: 'DECIMAL(4,2)' });
    });

    it('keeps every column, whatever its name', async () => {
      const result = await db.query(`SELECT 1 AS a, 'x' AS a, 3 AS a_1, {'p': 4} AS "__proto__"`);
      const [row] = result.rows();
      assert.deepEqual(Object.entries(row), [
        ['a', 1],
        ['a_2', 'x'],
        ['a_1', 3],
        ['__proto__', { p: 4 }],
      ]);
      assert.equal(Object.getPrototypeOf(row), Object.prototype);
      assert.equal(tableFromIPC(result.toIPC()).getChild('a_2').get(0), 'x');
    });

    it('comes back the same through Arrow, with NULLs and with no rows', async () => {
      const source = await db.query(`SELECT t.* FROM range(3) r(n) LEFT JOIN (${EVERY_TYPE}) t ON n = 1`);
      assert.ok(source.toArrow() instanceof Table);
      await db.insert('a', source.toArrow());
      await db.insert('b', source.toIPC());
      for (const table of ['a', 'b'])
        assert.deepEqual(resultValues(await db.query(`FROM ${table}`)), resultValues(source));
      const empty = tableFromIPC((await db.query('FROM a WHERE i < 0')).toIPC());
      assert.deepEqual([empty.numRows, String(empty.schema)], [0, String(source.toArrow().schema)]);
    });

    it('spells out the strings of a dictionary', async () => {
      const texts = Array.from({ length: 70_000 }, (_, at) => [null, '', 'é', 'longer than twelve bytes'][at % 4]);
      await db.insert(
        't',
        texts.map((text) => ({ text })),
      );
      const result = await db.query('FROM t');
      assert.deepEqual(result.arrays().flat(), texts);
      assert.deepEqual([...result.toArrow().getChildAt(0)], texts);
    });
  });

  describe('an array of objects', () => {
    it('gets its types from all of its rows', async () => {
      const when = new Date('9999-12-31T01:02:03.004Z');
      await db.insert('t', [
        { n: 1, big: 1, tags: [], constructor: 'x' },
        { n: 2.5, big: 2n ** 70n, tags: [{ name: 'red' }, { when }], late: true },
      ]);
      const result = await db.query('FROM t');
      const types = ['FLOAT', 'HUGEINT', 'STRUCT(name TEXT, when TIMESTAMP(3))[]', 'TEXT', 'BOOLEAN'];
      assert.deepEqual(
        result.columns.map(({ type }) => type),
        types,
      );
      const tags = [
        { name: 'red', when: null },
        { name: null, when },
      ];
      assert.deepEqual(result.arrays(), [
        [1, 1, [], 'x', null],
        [2.5, 2n ** 70n, tags, null, true],
      ]);
    });

    it('is refused where no type fits', async () => {
      const cycle = {};
      cycle.self = cycle;
      const refusals = [
        [[{ a: { b: 1 } }, { a: { b: 'x' } }], 'TYPE', /index 1, "a.b" is of type string/],
        [[{ a: 0.5 }, { a: 2n ** 60n + 1n }], 'TYPE', /exactly/],
        [[{ a: new Map() }], 'TYPE', /Map/],
        [[{ a: new Date(NaN) }], 'CONVERSION', /invalid Date/],
        [[{ a: 1 }, 5], 'TYPE', /index 1/],
        [[cycle], 'LIMIT', /depth/],
      ];
      for (const [rows, code, message] of refusals) await assert.rejects(db.insert('t', rows), { code, message });
    });
  });

  it('takes the types of CSV columns from SQL', async () => {
    await db.registerFile('a.csv', Buffer.from('a,b\n007,1.5\n'));
    const read = async (options) => (await db.query(`FROM read_csv('a.csv', ${options})`)).rows({ exact: true });
    assert.deepEqual(await read("types = {'b': 'DECIMAL(4,2)'}"), [{ a: '007', b: '1.50' }]);
    assert.deepEqual(await read("types = ['INT']"), [{ a: 7n, b: 1.5 }]);
    assert.deepEqual(await read("columns = {'x': 'BIGINT', 'y': 'VARCHAR'}, header = true"), [{ x: 7n, y: '1.5' }]);
    await assert.rejects(read("types = {'b': 'INT, c INT'}"), { code: 'TYPE' });
  });
});
