import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import * as arrow from 'apache-arrow';
import { formatValue } from '../../build/core/format.js';
import { assertSurvivesMutation, readBytes, readData } from './support.js';

const { Field, makeData, makeVector, RecordBatch, Table, tableToIPC, vectorFromArray } = arrow;

function raw(type, data, more = {}) {
  return makeVector(makeData({ type, data, length: 3, nullBitmap: Uint8Array.of(0b101), ...more }));
}

const item = new Field('item', new arrow.Int32(), true);
const person = new arrow.Struct([new Field('name', new arrow.Utf8(), true), new Field('ok', new arrow.Bool(), true)]);
const entries = new arrow.Struct([new Field('key', new arrow.Utf8()), new Field('value', new arrow.Int32(), true)]);
const LONG = 'longer than twelve bytes: é';

/** Three values, of which the second is NULL; their SQL type; and the text of the first and the last. */
const COLUMNS = [
  [vectorFromArray([true, null, false], new arrow.Bool()), 'BOOLEAN', 'true', 'false'],
  [raw(new arrow.Int8(), Int8Array.of(-128, 9, 127)), 'INTEGER', '-128', '127'],
  [raw(new arrow.Uint32(), Uint32Array.of(0, 9, 2 ** 32 - 1)), 'INTEGER', '0', '4294967295'],
  [raw(new arrow.Uint64(), BigUint64Array.of(1n, 9n, 2n ** 64n - 1n)), 'HUGEINT', '1', '18446744073709551615'],
  [raw(new arrow.Float16(), Uint16Array.of(0xbe00, 9, 0x7c00)), 'FLOAT', '-1.5', 'inf'],
  [raw(new arrow.Float32(), Float32Array.of(0.25, 9, -2)), 'FLOAT', '0.25', '-2.0'],
  [
    raw(new arrow.Decimal(2, 5), Uint32Array.of(1995, 0, 0, 0, 9, 9, 9, 9, -1, -1, -1, -1)),
    'DECIMAL(5,2)',
    '19.95',
    '-0.01',
  ],
  [raw(new arrow.DateDay(), Int32Array.of(-1, 2 ** 30, 1)), 'DATE', '1969-12-31', '1970-01-02'],
  [raw(new arrow.DateMillisecond(), BigInt64Array.of(-1n, 9n, 86_400_000n)), 'DATE', '1969-12-31', '1970-01-02'],
  [raw(new arrow.TimeSecond(), Int32Array.of(1, -9, 3600)), 'TIME', '00:00:01', '01:00:00'],
  ...[0, 3, 6, 9].map((digits) => [
    raw(new arrow.Timestamp(digits / 3, 'Asia/Tokyo'), BigInt64Array.of(0n, 2n ** 62n, -(10n ** BigInt(digits)))),
    digits === 9 ? 'TIMESTAMP' : `TIMESTAMP(${digits})`,
    '1970-01-01 00:00:00',
    '1969-12-31 23:59:59',
  ]),
  [raw(new arrow.DurationMillisecond(), BigInt64Array.of(1500n, 2n ** 62n, 0n)), 'INTERVAL', '00:00:01.5', '00:00:00'],
  [raw(new arrow.IntervalYearMonth(), Int32Array.of(14, 9, 1)), 'INTERVAL', '1 year 2 months', '1 month'],
  ...[
    new arrow.Utf8(),
    new arrow.LargeUtf8(),
    new arrow.Utf8View(),
    new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8()),
  ].map((type) => [vectorFromArray(['a', null, LONG], type), 'TEXT', 'a', LONG]),
  [raw(new arrow.FixedSizeBinary(2), Uint8Array.of(65, 66, 0, 0, 67, 255)), 'BLOB', 'AB', 'C\\xFF'],
  [vectorFromArray([[1, null], null, []], new arrow.List(item)), 'INTEGER[]', '[1, NULL]', '[]'],
  [vectorFromArray([[1, 2], null, [3, 4]], new arrow.FixedSizeList(2, item)), 'INTEGER[]', '[1, 2]', '[3, 4]'],
  [
    vectorFromArray([{ name: 'x', ok: true }, null, { name: null, ok: false }], person),
    'STRUCT(name TEXT, ok BOOLEAN)',
    "{'name': x, 'ok': true}",
    "{'name': NULL, 'ok': false}",
  ],
  [
    vectorFromArray([new Map([['k', 1]]), null, new Map()], new arrow.Map_(new Field('entries', entries))),
    'STRUCT(key TEXT, value INTEGER)[]',
    "[{'key': k, 'value': 1}]",
    '[]',
  ],
];

const TABLE = new Table(Object.fromEntries(COLUMNS.map(([vector], at) => [`c${at}`, vector])));
const ROWS = [COLUMNS.map((column) => column[2]), COLUMNS.map(() => null), COLUMNS.map((column) => column[3])];

function texts({ fields, rows }) {
  return rows.map((row) => row.map((value, at) => (value === null ? null : formatValue(value, fields[at].type))));
}

const u32 = (value) => [...new Uint8Array(Uint32Array.of(value).buffer)];

/** Encoders for the buffers of the compressed test: 8,000 bytes of 7. */
const ENCODERS = {
  LZ4_FRAME: (bytes) => {
    const block = [0x1f, 7, 1, 0, ...Array(31).fill(255), 70, 0x50, 7, 7, 7, 7, 7];
    return bytes.length === 8000
      ? [...u32(0x184d2204), 0x60, 0x40, 0x82, ...u32(block.length), ...block, ...u32(0)]
      : bytes;
  },
  ZSTD: (bytes) =>
    bytes.length === 8000 ? [...u32(0xfd2fb528), 0, 0x50, ...u32((8000 << 3) | 3).slice(0, 3), 7] : bytes,
};

describe('the Arrow reader', () => {
  const forms = { 'a table': (table) => table, 'a stream': tableToIPC, 'a file': (table) => tableToIPC(table, 'file') };
  for (const [form, convert] of Object.entries(forms)) {
    it(`reads every type from ${form}`, async () => {
      const table = await readData(convert(TABLE));
      assert.deepEqual(
        table.types,
        COLUMNS.map((column) => column[1]),
      );
      assert.deepEqual(texts(table), ROWS);
    });

    it(`reads no rows, and batches of NULL, 8 and NULL, from ${form}`, async () => {
      assert.deepEqual((await readData(convert(new Table(TABLE.schema)))).rows, []);
      const batches = [null, 8, null].map(
        (value) => new RecordBatch({ a: vectorFromArray([value], new arrow.Int32()).data[0] }),
      );
      assert.deepEqual((await readData(convert(new Table(batches)))).rows, [[null], [8n], [null]]);
    });
  }

  it('reads slices and single batches', async () => {
    assert.deepEqual(texts(await readData(TABLE.slice(1))), ROWS.slice(1));
    assert.deepEqual(texts(await readData(TABLE.batches[0].slice(2))), ROWS.slice(2));
    const flags = Array.from({ length: 70_000 }, (_, at) => (at % 7 === 0 ? null : at % 3 === 0));
    const { rows } = await readData(new Table({ a: vectorFromArray(flags, new arrow.Bool()) }).slice(13));
    assert.deepEqual(rows.flat(), flags.slice(13));
  });

  it('reads a table from another copy of the library', async () => {
    const other = createRequire(import.meta.url)('apache-arrow');
    assert.deepEqual(texts(await readData(other.tableFromIPC(tableToIPC(TABLE)))), ROWS);
  });

  it('follows a dictionary that grows from batch to batch', async () => {
    const builder = arrow.makeBuilder({
      type: new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32()),
      nullValues: [null],
    });
    const values = [[null], ['a', LONG], ['b', 'a']];
    const batches = values.map(
      (batch) => new RecordBatch({ a: batch.reduce((into, value) => into.append(value), builder).flush() }),
    );
    for (const convert of [forms['a table'], tableToIPC]) {
      assert.deepEqual((await readData(convert(new Table(batches)))).rows.flat(), values.flat());
    }
  });

  for (const [codec, encode] of Object.entries(ENCODERS)) {
    it(`reads buffers compressed with ${codec}`, async () => {
      const compressionType = arrow.CompressionType[codec];
      const header = encode(new Uint8Array(8000));
      // The library tries a codec on a few bytes, and looks only at the header that it gives.
      arrow.compressionRegistry.set(compressionType, {
        encode: (bytes) => Uint8Array.from(bytes.length < 16 ? header : encode(bytes)),
      });
      const table = new Table({ a: makeVector(new Uint8Array(8000).fill(7)) });
      const bytes = arrow.RecordBatchStreamWriter.writeAll(table, { compressionType }).toUint8Array(true);
      assert.ok(bytes.length < 1000);
      assert.deepEqual((await readData(bytes)).rows.flat(), Array(8000).fill(7n));
      // That library writes the compressed size in front of a buffer, and all others the decompressed one.
      const standard = Buffer.from(bytes);
      standard.writeBigInt64LE(8000n, standard.indexOf(Buffer.from(header)) - 8);
      assert.deepEqual((await readData(standard)).rows.flat(), Array(8000).fill(7n));
      await assertSurvivesMutation('a.arrow', standard, 3);
    });
  }

  it('reads a real file, by its first bytes', async () => {
    const bytes = readFileSync(new URL('../../node_modules/vega-datasets/data/flights-200k.arrow', import.meta.url));
    const { rows } = await readBytes('flights', bytes, {}, [1]);
    assert.deepEqual(rows.flat(), Array.from(arrow.tableFromIPC(bytes).getChildAt(1), BigInt));
  });

  it('names what is wrong', async () => {
    const text = raw(new arrow.Utf8(), Uint8Array.of(0xff), { valueOffsets: Int32Array.of(0, 1, 1, 1) });
    await assert.rejects(readData(new Table({ text })), { code: 'CORRUPT', message: /column "text".*UTF-8/ });
    const codes = raw(new arrow.Dictionary(new arrow.Utf8(), new arrow.Int8()), Int8Array.of(0, 0, 1), {
      dictionary: vectorFromArray(['a'], new arrow.Utf8()),
    });
    await assert.rejects(readData(new Table({ codes })), { code: 'CORRUPT', message: /dictionary/ });
    await assert.rejects(readData(tableToIPC(TABLE).subarray(0, -20)), { code: 'CORRUPT', message: /cut short/ });
    await assert.rejects(readData(new Uint8Array()), { code: 'CORRUPT' });
    await assert.rejects(readData('rows'), { code: 'TYPE' });
    await assert.rejects(readBytes('a.arrow', tableToIPC(TABLE), { header: true }), { code: 'NAME' });
  });

  it('survives damage', async () => {
    await assertSurvivesMutation('a.arrow', tableToIPC(TABLE), 1);
    await assertSurvivesMutation('a.arrow', tableToIPC(TABLE, 'file'), 2);
  });
});
