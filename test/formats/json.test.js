import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { assertSurvivesMutation, readBytes, useDatabase, useDuckDB } from './support.js';

const VEGA = fileURLToPath(new URL('../data/', import.meta.resolve('vega-datasets')));

describe('JSON files', () => {
  const files = useDatabase();
  const duckdb = useDuckDB();
  const lines = (values) => values.map((value) => `{"a":${value}}\n`).join('');

  it('reads an array, lines, and single documents alike', async () => {
    const texts = [
      '[{"a":1,"b":"]}\\""},\n {"b":null,"a":2}]',
      '{"a":1,"b":"]}\\""}\r\n\r\n{"a":2}',
      '{\n "a": 1,\n "b": "]}\\""\n}{\n "a": 2\n}\n',
    ];
    for (const text of texts) {
      const encodings = [text, `\ufeff${text}`, Buffer.from(`\ufeff${text}`, 'utf16le'), gzipSync(text)];
      for (const content of encodings) {
        assert.deepEqual((await readBytes('a.jsonl', content)).rows, [
          [1n, ']}"'],
          [2n, null],
        ]);
      }
      assert.deepEqual((await readBytes('no name', text)).names, ['a', 'b']);
    }
    assert.deepEqual((await readBytes('a.json', Buffer.from('{"a":"café"}', 'latin1'))).rows, [['café']]);
    assert.deepEqual((await readBytes('a.json', '[1, 2,3]')).rows, [[1n], [2n], [3n]]);
    assert.deepEqual((await readBytes('a.json', '[1,2]\n[3]')).rows, [[[1n, 2n]], [[3n]]]);
    assert.deepEqual((await readBytes('a.json', ' [ ] ')).rows, []);
  });

  it('finds types that hold for every row, and loses no digit', async () => {
    const cases = [
      [[...Array(30_000).fill(4), 2.75], 'FLOAT', 2.75],
      [['30000000000000000001'], 'HUGEINT', 30000000000000000001n],
      [['0.5', '9007199254740993'], 'DECIMAL(17,1)', 90071992547409930n],
      [['1', 'NaN', '-Infinity'], 'FLOAT', -Infinity],
      [['1', '[NaN]'], 'JSON', '["NaN"]'],
      [['1e999'], 'JSON', '1e999'],
      [['"02134"'], 'TEXT', '02134'],
      [['"9999-12-31"'], 'DATE', 2932896n],
      [['"2023-02-29"'], 'TEXT', '2023-02-29'],
      [['"1970-01-01"', '"1970-01-01T01:00:01+01:00"'], 'TIMESTAMP(6)', 1_000_000n],
      [['1', '"x"'], 'JSON', '"x"'],
      [
        ['[]', '[{"n":1},{"m":[true],"N":"x"}]'],
        'STRUCT(n INTEGER, m BOOLEAN[], N_1 TEXT)[]',
        [
          [1n, null, null],
          [null, [true], 'x'],
        ],
      ],
      [['{"x":1,"y":1}', '{"x":[1.50],"y":2}'], 'STRUCT(x JSON, y INTEGER)', ['[1.50]', 2n]],
      [[`"${'é'.repeat(2 ** 20)}"`], 'TEXT', 'é'.repeat(2 ** 20)],
    ];
    for (const [values, type, last] of cases) {
      const { types, rows } = await readBytes('a.ndjson', lines(values));
      assert.deepEqual([types[0], rows.at(-1)[0]], [type, last]);
    }
  });

  it('names the line of a bad row, and leaves it out if asked', async () => {
    files.write('a.json', '{"a":1}\n{"a":\n{"a":"x"}\n');
    await files.refuses(`FROM '~/a.json'`, 'CORRUPT', /line 2.*ignore_errors/);
    assert.deepEqual(await files.arrays(`FROM read_json('~/a.json', ignore_errors = true)`), [[1], ['x']]);
    await files.refuses(
      `FROM read_json('~/a.json', ignore_errors = true, columns = {a: 'INTEGER'})`,
      'CONVERSION',
      /line 3.*'x'/,
    );
    for (const text of ['[{"a":1}', '[{"a":1},]', '[{"a":1} {"a":2}]', '[{"a":1}] x', '[{"a":1']) {
      await assert.rejects(readBytes('a.json', text), { code: 'CORRUPT', message: /line 1/ });
    }
    await assert.rejects(readBytes('a.json', '['.repeat(1e5) + ']'.repeat(1e5)), { code: 'LIMIT' });
  });

  it('takes columns, types and records', async () => {
    files.write('a.json', '[{"Id":"7","at":"2024-01-31"}]');
    assert.deepEqual(await files.arrays(`FROM read_json('~/a.json', columns = {id: 'INTEGER', z: 'TEXT'})`), [
      [7, null],
    ]);
    assert.deepEqual(await files.types(`FROM read_json('~/a.json', types = {at: 'TEXT'})`), ['Id TEXT', 'at TEXT']);
    assert.deepEqual(await files.types(`FROM read_json('~/a.json', records = false)`), [
      'json STRUCT(Id TEXT, at DATE)',
    ]);
  });

  it('survives mutation', () => {
    const text = '[{"a":1,"b":["x\\u00e9",null],"c":{"d":"2024-01-31 10:00:00","e":1.5e3}},\n{"a":-20,"c":{"e":0.25}}]';
    return assertSurvivesMutation('a.json', Buffer.from(text), 5);
  });

  it('reads vega-datasets with the types that DuckDB finds, or better ones', async function () {
    this.timeout(120_000);
    const differences = [];
    for (const name of readdirSync(VEGA).filter(
      (file) => /\.(json|csv|tsv)$/.test(file) && !/[12]00k|annual|0m/.test(file),
    )) {
      const count = `SELECT count(*)::DOUBLE FROM '${VEGA}${name}'`;
      assert.deepEqual(await files.arrays(count), await duckdb.arrays(count), name);
      await files.query(`CREATE OR REPLACE TABLE t AS FROM '${VEGA}${name}'`);
      const ours = await files.arrays('DESCRIBE t');
      (await duckdb.arrays(`DESCRIBE FROM '${VEGA}${name}'`)).forEach(([column, type], at) => {
        if (!/STRUCT|MAP/.test(type) && ours[at][1] !== type.replace('HUGEINT', 'BIGINT'))
          differences.push(`${name} ${column}: ${ours[at][1]}`);
      });
    }
    assert.deepEqual(differences, [
      ...['10k', '20k', '2k', '5k'].map((size) => `flights-${size}.json date: TIMESTAMP`),
      'sp500.csv date: DATE',
      'stocks.csv date: DATE',
    ]);
  });
});
