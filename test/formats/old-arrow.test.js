import assert from 'node:assert/strict';
import * as old from 'apache-arrow-13';
import { useDatabase } from './support.js';

describe('apache-arrow 13', () => {
  const files = useDatabase();
  const moment = new Date('2024-01-31T10:20:30.456Z');
  const item = new old.Struct([new old.Field('name', new old.Utf8(), true)]);
  const columns = [
    ['n', [1n, null, -(2n ** 40n)], new old.Int64(), [1, null, -(2 ** 40)]],
    ['ok', [true, null, false], new old.Bool()],
    ['word', ['a', null, 'longer than twelve bytes'], new old.Dictionary(new old.Utf8(), new old.Int32())],
    ['at', [0, null, moment.getTime()], new old.TimestampMillisecond(), [new Date(0), null, moment]],
    ['tags', [[], null, [{ name: 'red' }]], new old.List(new old.Field('item', item, true))],
  ];
  const table = new old.Table(
    Object.fromEntries(columns.map(([name, values, type]) => [name, old.vectorFromArray(values, type)])),
  );
  const rows = [0, 1, 2].map((row) => columns.map(([, values, , expected = values]) => expected[row]));

  it('gives tables, slices, batches and IPC that load', async () => {
    for (const source of [table, table.slice(1), table.batches[0], old.tableToIPC(table, 'file')])
      await files.db.insert('t', source);
    assert.deepEqual(await files.arrays('FROM t'), [...rows, ...rows.slice(1), ...rows, ...rows]);
  });

  it('reads results', async () => {
    const result = await files.query(`SELECT 'longer than twelve bytes' AS a, 2.5::FLOAT AS b`);
    assert.deepEqual(old.tableFromIPC(result.toIPC()).get(0).toArray(), ['longer than twelve bytes', 2.5]);
  });
});
