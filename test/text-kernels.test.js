import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { Database } from '../build/api/index.js';
import { formatValue } from '../build/core/format.js';
import { render } from '../build/functions/text/styles.js';
import { Random } from './support/random.js';

const SEED = Number(process.env.SEED ?? 1);

describe('text kernels', () => {
  let db;
  beforeEach(async () => (db = await Database.open()));
  afterEach(() => db.close());

  async function check(values, calls, expected) {
    await db.insert(
      't',
      values.map((v, id) => ({ id, v })),
    );
    const rows = (await db.query(`SELECT ${calls} FROM t ORDER BY id`)).arrays();
    values.forEach((value, id) => assert.deepEqual(rows[id], expected(value)));
  }

  it('digest and spell bytes of every length as Node does', async () => {
    const random = new Random(SEED);
    const lengths = random.shuffle(Array.from({ length: 203 }, (_, length) => length));
    const blobs = lengths.map((length) => Uint8Array.from({ length }, () => random.integer(0, 255)));
    await check(blobs, 'md5(v), hex(v), base64(v), unhex(lower(hex(v))) = v, from_base64(base64(v)) = v', (bytes) => [
      createHash('md5').update(bytes).digest('hex'),
      Buffer.from(bytes).toString('hex').toUpperCase(),
      Buffer.from(bytes).toString('base64'),
      true,
      true,
    ]);
  });

  it("write floats with the runtime's digits", async () => {
    const random = new Random(SEED);
    const kinds = [
      () => (random.next() + random.next() / 2 ** 32 - 0.5) * 10 ** random.integer(-6, 17),
      () => random.integer(-1e6, 1e6) / 10 ** random.integer(0, 9),
      () => random.integer(-9999, 9999) / 2 ** random.integer(0, 30),
      () => (random.integer(2 ** 20, 2 ** 21) * 2 ** 32 + random.integer(0, 2 ** 32)) / 2 ** random.integer(2, 9),
      () => random.pick([2, 10]) ** random.integer(-16, 52) * (1 + random.integer(-2, 2) * 2 ** -53),
    ];
    const count = Number(process.env.ROUNDS ?? 10_000);
    const floats = [0, -0, NaN, -Infinity, 5e-324, ...random.several(count, count, () => random.pick(kinds)())];
    const precisions = [0, 2, 7, 18];
    await check(floats, `v::TEXT, ${precisions.map((digits) => `printf('%.${digits}f', v)`)}`, (value) => [
      formatValue(value, { id: 'FLOAT' }),
      ...precisions.map((precision) => render(value, { fill: ' ', plus: '', width: 0, letter: 'f', precision })),
    ]);
  });
});
