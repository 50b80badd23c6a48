import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { allocatedBytes, openTuned } from '../../build/api/database.js';
import { Database } from '../../build/api/index.js';
import { JsonNumber, printJson } from '../../build/core/json.js';
import { Random } from '../support/random.js';
import { randomScalar, randomTree } from './documents.js';

const encoding = (threshold) =>
  `ROW_FORMAT=COMPRESSED SEMISTRUCT_PROPERTIES=(encoding_type=encoding, freq_threshold=${threshold})`;
const number = (text) => new JsonNumber(String(text));

/** Ways for a path to get its values, each of which leads to another kind of sub-column. */
const MAKERS = [
  (random) => number(random.integer(-5, 5)),
  (random) => number(random.integer(-1e15, 1e15)),
  (random) => number(random.integer(-999, 999) / 100),
  (random) => number((random.integer(1, 999) / 100).toFixed(random.pick([2, 2, 2, 2, 3]))),
  (random) => number((random.integer(1, 99) / 10).toFixed(1)),
  (random) => (random.chance(0.2) ? null : number(random.integer(0, 9))),
  (random) => (random.chance(0.01) ? randomScalar(random) : number(7)),
  (random) => random.pick(['x', 'y', '3', 'a longer "value"']),
  (random) => `unique ${random.next()}`,
  (random) => randomScalar(random),
  (random) => randomTree(random, 2),
];

/** A maker of documents that mostly share their paths. */
function documentMaker(random) {
  const shape = (depth) => {
    const members = ['a', 'b', 'c'].map((key) => ({
      key,
      share: random.pick([1, 1, 0.9, 0.5, 0.05]),
      make: depth > 0 && key === 'a' ? shape(depth - 1) : random.pick(MAKERS),
    }));
    return () => {
      const entries = members.filter(({ share }) => random.chance(share)).map(({ key, make }) => [key, make(random)]);
      if (random.chance(0.05)) entries.push([`rare ${random.integer(0, 999)}`, randomTree(random, 1)]);
      return new Map(random.chance(0.2) ? random.shuffle(entries) : entries);
    };
  };
  const usual = shape(2);
  const strays = random.pick([0, 0.03]);
  return () => (random.chance(0.03) ? null : printJson(random.chance(strays) ? randomTree(random) : usual()));
}

const PATHS = ['$.b', '$.c', '$.a', '$.a.b', '$.a.c', '$.a.a.a', '$.a.a.c', '$.b[0]', '$.c.*', '$.nope', '$."rare 1"'];
const USES = [
  "SELECT id, j->'@', j->>'@', json_exists(j, '@'), j IS NULL FROM # ORDER BY id",
  "SELECT id, TRY_CAST(j->>'@' AS FLOAT), json_value(j, '@' RETURNING INT), json_value(j, '@' RETURNING DECIMAL(9, 1) DEFAULT 1 ON EMPTY) FROM # ORDER BY id",
  "SELECT j->>'@', count(*) FROM # GROUP BY 1 ORDER BY 1",
  "SELECT j->'@', count(*) FROM # GROUP BY 1 ORDER BY 1",
  "SELECT id, j FROM # WHERE j->'@' > 2 ORDER BY id",
  "SELECT id FROM # WHERE j->'@' <= 1.25 OR j->'@' = 'x' ORDER BY id",
  "SELECT id FROM # WHERE json_value(j, '@' RETURNING FLOAT) BETWEEN -1 AND 3.3 ORDER BY id",
  "SELECT id FROM # WHERE CASE WHEN json_type(j->'$.b') IN ('INTEGER', 'DOUBLE') THEN j->>'$.b' > 1 END ORDER BY id",
  "SELECT id FROM # WHERE j->>'@' IS NULL OR j->>'@' = '3' ORDER BY id",
  "SELECT json_value(b.j, '@'), count(*) FROM # a LEFT JOIN (SELECT id + 3 AS id, j FROM #) b USING (id) GROUP BY 1 ORDER BY 1",
];

describe('semi-structured encoding', function () {
  this.timeout(120_000);
  let folder;
  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'bodkin-json-'))));
  afterEach(() => rmSync(folder, { recursive: true, force: true }));

  for (let seed = 1; seed <= Number(process.env.BODKIN_SEEDS ?? 8); seed++) {
    it(`changes no answer through writes and reopening, seed ${seed}`, async () => {
      const random = new Random(seed);
      const tuning = { verifyPlans: true, vectorSize: 64, rowGroupSize: 128, parallelRows: 0 };
      const open = () => openTuned({ threads: seed % 4 === 0 ? 2 : 1 }, tuning, join(folder, 'documents.bodkin'));
      const model = new Map();
      let db = await open();
      let make = documentMaker(random);
      let nextId = 0;
      const onBoth = async (sql, values) => {
        for (const table of ['plain', 'encoded']) await db.query(sql.replaceAll('#', table), values);
      };
      const insert = async () => {
        const rows = random.several(1, 400, () => ({ id: nextId++, j: make() }));
        for (const table of ['plain', 'encoded']) await db.insert(table, rows);
        for (const { id, j } of rows) model.set(id, j);
      };
      const change = async (text) => {
        const [divisor, rest] = [random.integer(3, 9), random.integer(0, 2)];
        const where = `WHERE id % ${divisor} = ${rest}`;
        await (text === undefined ? onBoth(`DELETE FROM # ${where}`) : onBoth(`UPDATE # SET j = ? ${where}`, [text]));
        for (const id of [...model.keys()].filter((key) => key % divisor === rest)) {
          if (text === undefined) model.delete(id);
          else model.set(id, text);
        }
      };
      const steps = [
        insert,
        insert,
        () => (make = documentMaker(random)),
        () => change(make()),
        () => change(undefined),
        () => db.exec('BEGIN; UPDATE encoded SET j = \'{"b": "gone"}\'; SELECT j->\'$.b\' FROM encoded; ROLLBACK'),
        () =>
          db.exec(
            `ALTER TABLE encoded SET ${random.chance(0.7) ? encoding(random.integer(1, 100)) : 'SEMISTRUCT_PROPERTIES=(encoding_type=none)'}`,
          ),
        () => db.close().then(async () => (db = await open())),
      ];
      try {
        await db.exec(
          `CREATE TABLE plain (id INT, j JSON); CREATE TABLE encoded (id INT, j JSON) ${encoding(random.pick([1, 40, 100]))}`,
        );
        for (const step of [insert, ...random.shuffle(steps), steps.at(-1)]) {
          await step();
          const read = async (sql) => (await db.query(sql)).arrays({ exact: true });
          assert.deepEqual(
            await read('SELECT id, j FROM encoded ORDER BY id'),
            [...model].map(([id, text]) => [BigInt(id), text]),
          );
          for (const use of USES) {
            const sql = use.replaceAll('@', () => random.pick(PATHS));
            assert.deepEqual(await read(sql.replaceAll('#', 'encoded')), await read(sql.replaceAll('#', 'plain')), sql);
          }
        }
      } finally {
        await db.close();
      }
    });
  }

  describe('on events', () => {
    const EVENTS = `SELECT json_object('identifier', i, 'user', json_object('name', 'user ' || i % 7), 'rare' || i % 3, i) FROM range(70000) t(i)`;
    let db;
    const plan = async (sql) => (await db.query(`EXPLAIN ANALYZE ${sql}`)).arrays().join('\n');
    beforeEach(async () => (db = await Database.open(':memory:', { threads: 1 })));
    afterEach(() => db.close());

    it('rebuilds no document for a frequent path', async () => {
      await db.exec(`CREATE TABLE t (j JSON) ${encoding(50)}; INSERT INTO t ${EVENTS}`);
      for (const sql of [
        "SELECT count(*) FROM t WHERE JSON_VALUE(j, '$.user.name' RETURNING CHAR) = 'user 1'",
        "SELECT j->>'$.user.name', sum(j->'$.identifier') FROM t WHERE j->'$.identifier' > 5 GROUP BY 1",
        "SELECT j->'$.user'->'$.name' FROM t WHERE json_exists(j, '$.identifier')",
      ]) {
        assert.match(await plan(sql), /using sub-columns.* 0 documents rebuilt/);
      }
      assert.match(await plan("SELECT j FROM t WHERE j->'$.identifier' = 5"), /using sub-columns.* 1 document rebuilt/);
      assert.doesNotMatch(await plan("SELECT j->'$.rare1' FROM t"), /using sub-columns| 0 documents rebuilt/);
    });

    it('encodes the rows that are there when it is turned on, and leaves them when it is turned off', async () => {
      await db.exec(`CREATE TABLE t (j JSON); INSERT INTO t ${EVENTS}`);
      const plainBytes = allocatedBytes(db);
      await db.exec(`ALTER TABLE t SET ${encoding(30)}; ALTER TABLE t SET SEMISTRUCT_PROPERTIES=(encoding_type=none)`);
      assert.ok(allocatedBytes(db) < plainBytes / 2);
      await db.exec(`INSERT INTO t ${EVENTS}`);
      assert.match(await plan('SELECT j FROM t'), / 70000 documents rebuilt/);
    });

    it('warns in the log of SEMISTRUCT_ENCODING_TYPE', async () => {
      await db.exec("CREATE TABLE t (j JSON) ROW_FORMAT=COMPRESSED SEMISTRUCT_ENCODING_TYPE='encoding'");
      await db.flushLogs();
      const logged = await db.query(
        "SELECT level FROM system.logs WHERE message LIKE '%SEMISTRUCT_ENCODING_TYPE is deprecated%'",
      );
      assert.deepEqual(logged.arrays(), [['WARN']]);
    });
  });
});
