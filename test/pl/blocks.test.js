import assert from 'node:assert/strict';
import { allocatedBytes } from '../../build/api/database.js';
import { Database } from '../../build/api/index.js';
import { JSON_ARRAY_T, JSON_ELEMENT_T, JSON_OBJECT_T } from '../../build/api/json.js';
import { LIMITS } from '../../build/core/limits.js';
import { splitScript } from '../../build/sql/split.js';

describe('PL blocks', () => {
  let db;
  beforeEach(async () => (db = await Database.open(':memory:', { logs: { level: 'silent' } })));
  afterEach(() => db.close());
  const one = async (sql) => (await db.query(sql)).arrays()[0][0];

  it('take parameters, and report their lines and changes', async () => {
    await db.exec('CREATE TABLE t (a INTEGER)');
    const sql = 'BEGIN FOR i IN 1..:n LOOP INSERT INTO t VALUES (i * :n); dbms_output.put_line(i); END LOOP; END;';
    const { output, changes } = await db.query(sql, { n: 2 });
    assert.deepEqual([output, changes], [['1', '2'], 2]);
    assert.deepEqual((await db.query('SELECT sum(a) FROM t')).output, []);
    assert.equal(await one('SELECT sum(a) FROM t'), 6);
  });

  it('give the line of an error', async () => {
    await assert.rejects(db.exec("SELECT 1;\nDECLARE n NUMBER;\nBEGIN\n  n := 'x';\nEND;"), {
      code: 'CONVERSION',
      line: 4,
    });
    const create = 'CREATE FUNCTION f() RETURNS INTEGER\nLANGUAGE PLSQL AS $$\nBEGIN\n  RETURN 1 +;\nEND $$';
    await assert.rejects(db.exec(create), { code: 'SYNTAX', line: 4 });
  });

  it('stop a script before it starts if they do not parse', async () => {
    await assert.rejects(db.exec('CREATE TABLE t (a INTEGER); BEGIN IF true; END;'), { code: 'SYNTAX' });
    await assert.rejects(db.query('FROM t'), { code: 'NAME' });
    await assert.rejects(db.prepare('BEGIN IF true; END;'), { code: 'SYNTAX' });
  });

  it('can be cancelled, past any handler, and leave nothing behind', async () => {
    await db.exec(`CREATE TABLE t (a INTEGER);
      CREATE FUNCTION spin RETURN INTEGER IS BEGIN LOOP NULL; END LOOP; END;`);
    const before = allocatedBytes(db);
    const block =
      'BEGIN LOOP BEGIN WHILE true LOOP NULL; END LOOP; EXCEPTION WHEN OTHERS THEN NULL; END; END LOOP; END;';
    for (const sql of [block, 'SELECT spin() FROM range(10)']) {
      await assert.rejects(db.exec(sql, { signal: AbortSignal.timeout(30) }), { code: 'CANCELLED' });
    }
    assert.equal(allocatedBytes(db), before);
    const inserts = 'BEGIN LOOP INSERT INTO t VALUES (1); END LOOP; END;';
    await assert.rejects(db.exec(inserts, { signal: AbortSignal.timeout(30) }), { code: 'CANCELLED' });
    assert.equal(await one('SELECT count(*) FROM t'), 0);
  });

  it('cannot write in a READ ONLY transaction', async () => {
    await db.exec('CREATE TABLE t (a INTEGER); BEGIN READ ONLY; BEGIN NULL; END;');
    await assert.rejects(db.exec('BEGIN INSERT INTO t VALUES (1); END;'), { code: 'CONSTRAINT' });
    await assert.rejects(db.exec('CREATE PROCEDURE p IS BEGIN NULL; END;'), { code: 'CONSTRAINT' });
  });

  it('keep only the latest lines for PRINTLN, on their own connection', async () => {
    const { output } = await db.exec(
      "BEGIN FOR i IN 1..200000 LOOP dbms_output.put_line('line ' || i); END LOOP; END;",
    );
    assert.equal(output.length, 200_000);
    assert.deepEqual((await (await db.connect()).query('SELECT println()')).arrays(), [['']]);
    const kept = await one('SELECT println()');
    assert.ok(kept.length <= LIMITS.printedCharacters && kept.startsWith('line ') && kept.endsWith('line 200000'));
  });

  it('meet limits rather than exhaust the process', async () => {
    const blocks = [
      `${'BEGIN '.repeat(20_000)}NULL;${' END;'.repeat(20_000)}`,
      "DECLARE s CLOB := 'x'; BEGIN LOOP s := s || s; END LOOP; END;",
      'DECLARE a JSON_ARRAY_T := JSON_ARRAY_T; BEGIN a.append(1); LOOP a.append_all(a); END LOOP; END;',
      "BEGIN LOOP dbms_output.put_line('x'); END LOOP; END;",
    ];
    for (const block of blocks) await assert.rejects(db.exec(block), { code: 'LIMIT' });
  });

  it('are split from a script whole', () => {
    const block = 'DECLARE a INTEGER; BEGIN IF a THEN BEGIN NULL; END; END IF; END';
    const pieces = [...splitScript(`BEGIN; ${block};\n/\n# note\n${block}\n/\nBEGIN NULL;`)];
    assert.deepEqual(
      pieces.map(({ text, open }) => [text.trim(), open]),
      [
        ['BEGIN', false],
        [block, false],
        [block, false],
        ['BEGIN NULL;', true],
      ],
    );
  });
});

describe('bodkin/json', () => {
  it('has the three types, with JavaScript values', () => {
    const object = JSON_OBJECT_T.parse('{"big": 18446744073709551616, "list": [1.5]}');
    const list = object.get('list');
    assert.ok(list instanceof JSON_ARRAY_T && list instanceof JSON_ELEMENT_T);
    list.append(new Date(86_400_001));
    list.append_all(new JSON_ARRAY_T('[15e-1, "x"]'), true);
    object.put('self', object.get_Array('list'));
    list.remove(0);
    assert.equal(object.get_Number('big'), 2n ** 64n);
    assert.deepEqual(
      [list.get(0).is_Timestamp(), list.get_Timestamp(0), list.get_Date(0)],
      [true, new Date(86_400_001), new Date(86_400_000)],
    );
    assert.equal(String(object.get('self')), '[1.5,"1970-01-02 00:00:00.001","x"]');
    assert.deepEqual(
      [object.get_Keys(), object.get_String('none'), list.get(-1)],
      [['big', 'list', 'self'], null, null],
    );
    object.on_Error(1);
    assert.throws(() => object.get_Number('list'), { name: 'BodkinError', code: 'CONVERSION' });
    assert.throws(() => object.put('n', NaN), { code: 'CONVERSION' });
  });
});
