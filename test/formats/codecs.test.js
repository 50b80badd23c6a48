import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { assertMatchesDuckDB, assertSurvivesMutation, readBytes, useDuckDB } from './support.js';

/** Texts that between them need every kind of block, literal and match. */
const TEXTS = {
  noise: 'md5(i::TEXT)',
  runs: 'repeat(chr(97 + i::INTEGER % 3), (hash(i) % 3000)::INTEGER) || i',
  'short periods': "repeat(left('abcdefghijklmnopqrstuvwxyz', 1 + i % 20), i % 40) || i",
  words:
    "list_transform(range(i % 30), lambda n: ['the', 'quick', 'fox', 'é', 'jumps'][1 + (hash(i, n) % 5)::INTEGER])::TEXT",
  'far matches': 'sha256((hash(i) % 2500)::TEXT)',
  'one byte': "repeat('x', 100)",
};

describe('the codecs', () => {
  const duck = useDuckDB();

  for (const codec of ['snappy', 'lz4_raw', ...[-5, 1, 7, 19].map((level) => `zstd, COMPRESSION_LEVEL ${level}`)]) {
    async function write(rows) {
      const path = join(duck.folder, `${rows} ${codec}.parquet`);
      const columns = Object.entries(TEXTS).map(([name, text]) => `${text} AS "${name}"`);
      const options = `COMPRESSION ${codec}, DICTIONARY_SIZE_LIMIT 0`;
      await duck.run(`COPY (SELECT ${columns}, hash(i) AS h FROM range(${rows}) t(i)) TO '${path}' (${options})`);
      return path;
    }

    it(`undo ${codec}, and survive damage to it`, async () => {
      for (const rows of [3, 5000]) {
        const path = await write(rows);
        await assertMatchesDuckDB(duck.connection, await readBytes(path, readFileSync(path)), `FROM '${path}'`);
      }
      const bytes = readFileSync(await write(100));
      assert.ok(bytes.length < 50_000);
      await assertSurvivesMutation('a.parquet', bytes, 9);
    });
  }
});
