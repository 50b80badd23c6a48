import assert from 'node:assert/strict';
import { Database } from '../../build/api/index.js';
import { JsonNumber, parseJson, printJson } from '../../build/core/json.js';
import { printPath } from '../../build/core/json-path.js';
import { parsePath } from '../../build/sql/json-path.js';
import { Random } from '../support/random.js';
import { damaged, looseText, modelExtract, randomSteps, randomTree } from './documents.js';

function attempt(work) {
  try {
    return { value: work() };
  } catch (error) {
    return { error };
  }
}

describe('JSON', function () {
  this.timeout(60_000);
  let db;
  beforeEach(async () => (db = await Database.open(':memory:', { threads: 1 })));
  afterEach(() => db.close());

  const column = async (sql, values) => (await db.query(sql, values)).arrays({ exact: true }).map(([value]) => value);
  const fill = (texts) =>
    db.insert(
      'texts',
      texts.map((text, id) => ({ id, text })),
    );

  it('gives every spelling of a document one compact text', async () => {
    const random = new Random(1);
    const trees = random.several(2000, 2000, () => randomTree(random));
    const texts = trees.map((tree) => looseText(random, tree));
    const expected = trees.map((tree) => printJson(tree));
    await fill(texts);
    assert.deepEqual(await column('SELECT text::JSON FROM texts ORDER BY id'), expected);
    assert.deepEqual(
      texts.map((text) => printJson(parseJson(text))),
      expected,
    );
  });

  it('takes exactly the damaged texts that JSON.parse takes', async () => {
    const random = new Random(2);
    const texts = random.several(20_000, 20_000, () => damaged(random, looseText(random, randomTree(random, 2))));
    await fill(texts);
    const results = await column('SELECT TRY_CAST(text AS JSON) FROM texts ORDER BY id');
    texts.forEach((text, row) => {
      const judged = attempt(() => JSON.parse(text));
      const tree = attempt(() => printJson(parseJson(text)));
      assert.equal(results[row] === null, 'error' in judged, text);
      assert.equal(results[row], tree.value ?? null, text);
      if (tree.error) assert.match(tree.error.message, /^Invalid JSON at position \d+/);
      else assert.deepEqual(JSON.parse(results[row]), judged.value, text);
    });
  });

  it('finds what a model of paths finds', async () => {
    const random = new Random(3);
    const trees = random.several(300, 300, () => randomTree(random, 4));
    await fill(trees.map((tree) => printJson(tree)));
    for (let round = 0; round < 200; round++) {
      const steps = randomSteps(random);
      const path = printPath(steps);
      const found = await column('SELECT json_extract(text, ?) FROM texts ORDER BY id', [path]);
      assert.deepEqual(
        found,
        trees.map((tree) => modelExtract(tree, steps)),
        path,
      );
    }
  });

  it('reads a damaged path, or refuses it as SYNTAX', () => {
    const random = new Random(4);
    const pieces = [...'$.[]*"\\ -019é😀\0', 'last', ' to ', '99999999999999999999', '\\u00'];
    for (let round = 0; round < 2000; round++) {
      const path = damaged(random, printPath(randomSteps(random)), pieces);
      const { value, error } = attempt(() => parsePath(path));
      if (error) assert.equal(error.code, 'SYNTAX', `${path}: ${error.message}`);
      else assert.deepEqual(parsePath(printPath(value)), value, path);
    }
  });

  it('equates documents whatever their key order and spelling of numbers', async () => {
    const random = new Random(5);
    const respelled = (node) => {
      if (node instanceof Map) return new Map(random.shuffle([...node]).map(([key, value]) => [key, respelled(value)]));
      if (Array.isArray(node)) return node.map(respelled);
      return node instanceof JsonNumber && /^-?[1-9]\d*$/.test(node.text) ? new JsonNumber(`${node.text}00e-2`) : node;
    };
    const trees = random.several(1000, 1000, () => randomTree(random));
    await db.insert(
      'pairs',
      trees.map((tree) => ({ a: printJson(tree), b: printJson(respelled(tree)), c: printJson([tree]) })),
    );
    assert.deepEqual(
      await column('SELECT count(*) FROM pairs WHERE a::JSON = b::JSON AND a::JSON <> c::JSON AND json_contains(a, b)'),
      [1000n],
    );
  });

  it('orders numbers by value', async () => {
    const random = new Random(6);
    const texts = random.several(2000, 2000, () => `${random.integer(-999, 999) / 8}e${random.integer(-120, 120)}`);
    await fill(texts);
    const sorted = await column('SELECT text FROM texts ORDER BY text::JSON');
    assert.deepEqual(
      sorted.map(Number),
      texts.map(Number).sort((a, b) => a - b),
    );
  });

  it('is parsed in rows, text when exact, and marked in Arrow', async () => {
    const result = await db.query(`SELECT '{"b": 12345678901234567890, "a": [null]}'::JSON AS j, ['1'::JSON] AS l`);
    assert.equal(result.columns[0].type, 'JSON');
    assert.deepEqual(result.rows(), [{ j: { b: 1.2345678901234567e19, a: [null] }, l: [1] }]);
    assert.deepEqual(result.rows({ exact: true }), [{ j: '{"b":12345678901234567890,"a":[null]}', l: ['1'] }]);
    const table = result.toArrow();
    assert.equal(table.schema.fields[0].metadata.get('ARROW:extension:name'), 'arrow.json');
    assert.equal(table.getChild('j').get(0), '{"b":12345678901234567890,"a":[null]}');
  });

  it('stores JavaScript values as they are', async () => {
    const values = [{ a: 1 }, { b: [1.5, 2], a: 'x' }, [{ a: 1 }, { b: 2 }], { c: [1, 'x', {}] }, 7, false];
    await db.exec('CREATE TABLE t (j JSON)');
    await db.insert(
      't',
      values.map((j) => ({ j })),
    );
    for (const value of values) await db.query('INSERT INTO t VALUES (?)', [value]);
    assert.deepEqual(
      await column('FROM t'),
      [...values, ...values].map((value) => JSON.stringify(value)),
    );
    await assert.rejects(db.insert('t', [{ j: { a: NaN } }]), { code: 'TYPE' });
  });

  it('uses the index of a generated column for the column and for its expression', async () => {
    await db.exec(`CREATE TABLE jn (c JSON, g INT GENERATED ALWAYS AS (c->"$.id"), n VARCHAR(9) AS (c->>'$.name'), INDEX idx2 (n));
      CREATE INDEX idx1 ON jn (g); INSERT INTO jn (c) VALUES ('{"id": "1", "name": "Fred"}'), ('{"id": 2}'), ('{"id": 3}')`);
    const filters = {
      idx1: [
        'g <= 2',
        'c->"$.id" <= 2',
        'c->"$.id" > 2',
        "JSON_EXTRACT(c, '$.id') = 2",
        "c->>'$.id' <= 2",
        "CAST(c->'$.id' AS INT) IN (1, 2)",
        "JSON_VALUE(c, '$.id' RETURNING INT) = 1",
      ],
      idx2: [
        "c->>'$.name' = 'Fred'",
        "c->'$.name' = 'Fred'",
        "JSON_UNQUOTE(JSON_EXTRACT(c, '$.name')) IN ('Fred', 'Wilma')",
      ],
    };
    for (const [index, conditions] of Object.entries(filters)) {
      for (const condition of conditions) {
        const plan = await column(`EXPLAIN SELECT c->>"$.name" FROM jn WHERE ${condition}`);
        assert.match(plan.join('\n'), new RegExp(`using index ${index}`), condition);
      }
    }
  });
});
