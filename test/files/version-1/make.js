// What wrote the files of this folder. They stand for files in users' hands, so they are never written again: a later
// format gets a folder of its own.
import { writeFileSync } from 'node:fs';
import { textRows } from '../../support/cells.js';
import { SimulatedDisk } from '../../support/simulated-disk.js';
import { openOn } from '../support.js';

const TYPES = `
  SELECT i AS id, i % 3 = 0 AS flag, 7 AS constant, i // 150 AS runs, i * 100 - 9000 AS two, i * i * 9999 AS four,
    (i * 98765432123456) AS eight, CASE WHEN i % 2 = 0 THEN -9223372036854775807 - 1 + i ELSE 9223372036854775807 END AS extreme,
    CASE WHEN i < 200 THEN i ELSE i::HUGEINT * -9223372036854775807 END AS huge, i::INTEGER UNSIGNED AS natural_number,
    ['nan', 'inf', '-inf', '-0.0', '1e-300', (i / 7)::TEXT][i % 6 + 1]::FLOAT AS ratio,
    (i * 1.25 - 99)::DECIMAL(9, 2) AS price, (i || '1234567890123456789012345.678')::DECIMAL(38, 3) AS wide,
    CASE WHEN i % 5 > 0 THEN ['', 'é', 'a longer text with 🙂 in it'][i % 3 + 1] END AS note, (i % 9)::VARCHAR(3) AS code,
    ('\\x00\\xff' || i % 4)::BLOB AS bytes, DATE '1969-12-01' + i AS day, TIME '01:02:03.456' AS time,
    TIMESTAMP '2026-01-02 03:04:05.123456789' + to_hours(i) AS nanos, '9999-12-31 23:59:59'::TIMESTAMP(0) AS seconds,
    '0001-01-01 00:00:00.123'::TIMESTAMP(3) AS millis, '2026-01-01 00:00:00.123456'::TIMESTAMP(6) AS micros,
    CASE WHEN i % 7 > 0 THEN to_months(i) + to_days(-i) + to_seconds(i) END AS span,
    [i % 4, NULL, -70000] AS list, {'n': i % 2 - 0.5::FLOAT, 'tags': ['a', chr(1)], 'gap': to_days(i % 2)} AS struct,
    CASE WHEN i % 11 > 0 THEN ('{"n":' || i || '.50,"kind":"k' || i % 3 || '","in":{"name":"name ' || i || '","none":null}'
      || CASE WHEN i % 50 = 1 THEN ',"rare' || i || '":[1,{"a":2}]' ELSE '' END || '}')::JSON END AS document
  FROM range(?, ?) r(i)`;

const DEFINITIONS = `
  CREATE SCHEMA shop;
  CREATE TABLE shop.items (
    id INTEGER PRIMARY KEY AUTO_INCREMENT, name TEXT NOT NULL UNIQUE COMMENT 'as sold', dropped INTEGER,
    price DECIMAL(9, 2) DEFAULT 1.5 CHECK (price > 0), twice DECIMAL(10, 2) GENERATED ALWAYS AS (price * 2));
  CREATE TABLE shop.sales (item INTEGER REFERENCES shop.items ON DELETE CASCADE, region TEXT, day DATE);
  CREATE INDEX by_day ON shop.sales (day DESC, item);
  CREATE INDEX by_item ON shop.sales (item) USING HASH;
  CREATE INDEX by_region ON shop.sales (region) USING BITMAP;
  INSERT INTO shop.items (name) VALUES ('awl'), ('bodkin'), ('chisel');
  ALTER TABLE shop.items DROP COLUMN dropped;
  INSERT INTO shop.sales SELECT i % 2 + 1, 'region ' || i % 3, DATE '2026-01-01' + i FROM range(300) r(i);
  DELETE FROM shop.sales WHERE day(day) % 2 = 0;
  CREATE VIEW names (label) AS SELECT upper(name) FROM shop.items;
  CREATE FUNCTION shop.doubled(n INTEGER) RETURNS INTEGER LANGUAGE PLSQL AS $$ BEGIN RETURN 2 * n; END; $$;
  CREATE TABLE documents (document JSON) ROW_FORMAT = COMPRESSED
    SEMISTRUCT_PROPERTIES = (encoding_type = encoding, freq_threshold = 50);
  INSERT INTO documents SELECT document FROM types;
  DELETE FROM types WHERE id = 5`;

const QUERIES = [
  'FROM types WHERE id % 37 < 2 OR id BETWEEN 4 AND 6 OR id > 298 ORDER BY id',
  'SELECT count(*), sum(id), sum(runs), sum(eight), sum(huge), sum(wide), count(note), count(span) FROM types',
  'SELECT count(*) FROM types WHERE ratio < 0 AND runs = 1',
  "SELECT document ->> '$.kind', count(*), sum((document ->> '$.n')::DECIMAL(9, 2)), max(document::TEXT) FROM documents GROUP BY 1 ORDER BY 1",
  'FROM documents LIMIT 3',
  'SELECT region, count(*), min(day) FROM shop.sales WHERE item = 1 GROUP BY 1 ORDER BY 1',
  'SELECT label, shop.doubled(length(label)) FROM names ORDER BY 1',
  'SHOW INDEXES FROM shop.sales',
  'SELECT level, target, message, json_fields FROM system.logs WHERE id = 1',
];

const disk = new SimulatedDisk();
const db = await openOn(disk, {}, { rowGroupSize: 256 });
db.logger('shop').setLevel('info');
db.logger('shop').info('opened', { by: 'version 1' });
await db.flushLogs();
await db.query(`CREATE TABLE types AS ${TYPES}`, [0, 300]);
await db.exec(DEFINITIONS);
// The log gets rows of every type, one that the checkpoint has as uncommitted, a gap, a deletion and a counter.
const [early, lost] = [await db.connect(), await db.connect()];
await early.exec("BEGIN; INSERT INTO shop.items (name) VALUES ('drill')");
await db.exec('DELETE FROM shop.items WHERE id = 3; CHECKPOINT');
await early.exec('COMMIT');
await lost.exec('BEGIN; INSERT INTO types (id) VALUES (-1)');
await db.query(`INSERT INTO types ${TYPES}`, [300, 306]);
await db.exec("DELETE FROM types WHERE id = 6; INSERT INTO shop.items (name) VALUES ('edger')");

const answers = [];
for (const sql of QUERIES)
  answers.push({
    sql,
    rows: textRows(await db.query(sql)).map((row) => row.map((cell) => cell ?? 'NULL').join(' | ')),
  });
const write = (name, content) => writeFileSync(new URL(name, import.meta.url), content, { flag: 'wx' });
write('shop.bodkin', disk.data.current.bytes());
write('shop.bodkin.wal', disk.log.current.bytes());
write('answers.json', `${JSON.stringify(answers, null, 2)}\n`);
