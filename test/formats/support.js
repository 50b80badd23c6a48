import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Database } from '../../build/api/index.js';
import { typeName } from '../../build/core/types.js';
import { openData, openSource } from '../../build/formats/open.js';
import { bytesSource } from '../../build/formats/source.js';
import { createHeap } from '../../build/kernels/module.js';
import { readValues } from '../../build/kernels/values.js';
import { openDuckDB } from '../support/duckdb.js';
import { seededRandom } from '../support/random.js';

export const heap = await createHeap(false, 1e9);

/** Reads a table whole, as exact values, and checks that it gives its memory back however it ends. */
export async function readTable(opening, positions) {
  const used = heap.used;
  try {
    const table = await opening();
    const wanted = positions ?? table.fields.map((_, at) => at);
    const fields = wanted.map((at) => table.fields[at]);
    const rows = [];
    for await (const { count, columns } of table.read(heap, wanted)) {
      const values = columns.map((column) => readValues(heap, column, count));
      for (let row = 0; row < count; row++) rows.push(values.map((column) => column[row]));
    }
    const names = fields.map(({ name }) => name);
    return { fields, names, types: fields.map(({ type }) => typeName(type)), rows };
  } finally {
    assert.equal(heap.used, used, 'the reader kept memory');
  }
}

export function readBytes(name, content, options = {}, positions = undefined) {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  const open = async () => bytesSource(name, bytes);
  return readTable(() => openSource(open, heap, undefined, new Map(Object.entries(options))), positions);
}

export function readData(data) {
  return readTable(() => openData(heap, data));
}

/** Native DuckDB and a temporary folder, for the tests of the enclosing suite. */
export function useDuckDB() {
  const context = {};
  before(async () => {
    context.folder = mkdtempSync(join(tmpdir(), 'bodkin-formats-'));
    Object.assign(context, await openDuckDB());
  });
  after(() => {
    context.close();
    rmSync(context.folder, { recursive: true });
  });
  return context;
}

/** A database and a temporary folder, new for each test of the enclosing suite. */
export function useDatabase(options = {}) {
  const context = {
    path: (name) => join(context.folder, name),
    /** In the SQL, ~/ stands for the folder. */
    query: (sql, ...rest) => context.db.query(sql.replaceAll('~/', `${context.folder}/`), ...rest),
    arrays: async (sql) => (await context.query(sql)).arrays(),
    types: async (sql) => (await context.query(sql)).columns.map(({ name, type }) => `${name} ${type}`),
    refuses: (sql, code, message) => assert.rejects(context.query(sql), { code, message }),
    write(name, content) {
      mkdirSync(dirname(context.path(name)), { recursive: true });
      writeFileSync(context.path(name), content);
    },
  };
  beforeEach(async () => {
    context.folder = mkdtempSync(join(tmpdir(), 'bodkin-files-'));
    context.db = await Database.open(':memory:', { threads: 1, ...options });
  });
  afterEach(async () => {
    await context.db.close();
    rmSync(context.folder, { recursive: true });
  });
  return context;
}

/** A value of DuckDB's as the exact value of `type`. */
function fromDuckDB(value, type) {
  if (value === null) return null;
  switch (type.id) {
    case 'INTEGER':
      return BigInt(value);
    case 'DECIMAL':
      return value.value;
    case 'TEXT':
      return String(value);
    case 'BLOB':
      return new Uint8Array(value.bytes);
    case 'DATE':
      return BigInt(value.days);
    case 'TIME':
      return value.nanos ?? value.micros * 1000n;
    case 'TIMESTAMP':
      return ((value.nanos ?? value.micros * 1000n) * 10n ** BigInt(type.precision)) / 10n ** 9n;
    case 'INTERVAL':
      return { months: value.months, days: value.days, nanos: value.micros * 1000n };
    case 'LIST':
      return (value.items ?? value.entries.map((entries) => ({ entries }))).map((item) =>
        fromDuckDB(item, type.element),
      );
    case 'STRUCT':
      return type.fields.map((field) => fromDuckDB(value.entries[field.name], field.type));
    default:
      return value;
  }
}

export async function assertMatchesDuckDB(connection, table, sql) {
  const expected = await connection.runAndReadAll(sql);
  assert.deepEqual(table.names, expected.columnNames());
  const rows = expected.getRows();
  assert.equal(table.rows.length, rows.length);
  rows.forEach((row, at) => {
    const values = row.map((value, column) => fromDuckDB(value, table.fields[column].type));
    assert.deepEqual(table.rows[at], values);
  });
}

const REFUSALS = ['IO', 'CORRUPT', 'CONVERSION', 'OVERFLOW', 'LIMIT', 'UNSUPPORTED'];

function mutate(original, random) {
  const pick = (count) => Math.floor(random() * count);
  if (random() < 0.1) return original.subarray(0, pick(original.length));
  const bytes = Uint8Array.from(original);
  for (let changes = 1 + pick(3); changes > 0; changes--) {
    const at = pick(bytes.length);
    const choices = [bytes[at] ^ (1 << pick(8)), bytes[at] + 1, bytes[at] - 1, 0, 0x7f, 0x80, 0xff, pick(256)];
    bytes.fill(choices[pick(choices.length)], at, at + (random() < 0.8 ? 1 : 4));
  }
  return bytes;
}

/** Damaged copies of a file are read or refused, and never harm the heap. BODKIN_MUTATIONS asks for more of them. */
export async function assertSurvivesMutation(name, original, seed) {
  const random = seededRandom(seed);
  for (let round = 0; round < Number(process.env.BODKIN_MUTATIONS ?? 150); round++) {
    try {
      await readBytes(name, mutate(original, random));
    } catch (error) {
      assert.ok(REFUSALS.includes(error.code), `round ${round}: ${error.stack}`);
    }
  }
}
