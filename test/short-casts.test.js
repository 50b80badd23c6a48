import assert from 'node:assert/strict';
import { Database } from '../build/api/index.js';
import { seededRandom } from './support/random.js';

describe('casts that read a word at a time', () => {
  it('agree with the general parsers, which a leading space calls on', async () => {
    const random = seededRandom(3);
    const pick = (items) => items[Math.floor(random() * items.length)];
    const seeds = [
      '7',
      '-12345678',
      '1234.567',
      '-0.5',
      '99999999',
      '2024-02-29',
      '1999-12-31 23:59:59',
      '2261-04-30T19:09:00',
    ];
    const rows = Array.from({ length: 20_000 }, () => {
      const characters = [...pick(seeds)];
      for (let changes = pick([0, 1, 1, 2]); changes > 0; changes--) {
        characters[Math.floor(random() * characters.length)] = pick(['', ...'00112234569.-+/:eT é']);
      }
      return { text: characters.join('') };
    });
    const db = await Database.open(':memory:', { threads: 1 });
    await db.insert('t', rows);
    for (const type of ['INTEGER', 'DECIMAL(5,0)', 'DECIMAL(12,2)', 'FLOAT', 'DATE', 'TIMESTAMP(0)', 'TIMESTAMP(9)']) {
      const cast = (text) => `TRY_CAST(${text} AS ${type})::TEXT`;
      const differing = await db.query(`FROM t WHERE ${cast('text')} IS DISTINCT FROM ${cast("' ' || text")}`);
      assert.deepEqual(differing.arrays(), [], type);
    }
    await db.close();
  });
});
