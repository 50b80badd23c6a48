import assert from 'node:assert/strict';
import { textRows } from './support/cells.js';
import { openWith } from './support/settings.js';

const ROWS = [
  "(1, -1.5, 'a''b', true, 1_0.25, '2020-01-02')",
  "(-9223372036854775808, 1e3, E'\\t', FALSE, - 3, NULL)",
  "(0x10, .5, NULL, NULL, 1.005, '2020-01-03')",
  "(NULL, NULL, '', true, -0.5, NULL)",
];
const COPIES = 100;
const repeated = (row) => Array(COPIES).fill(row).join();

describe('a long VALUES of literals', () => {
  let db;
  before(async () => (db = await openWith('default')));
  after(() => db.close());

  async function inserted(values) {
    await db.exec(`
      CREATE OR REPLACE TABLE t (i INTEGER, f FLOAT, s TEXT, b BOOLEAN, d DECIMAL(6, 2), day DATE);
      INSERT INTO t VALUES ${values}`);
    return textRows(await db.query('SELECT DISTINCT * FROM t ORDER BY i'));
  }

  it('gives the rows that a short one does', async () => {
    for (const rows of [...ROWS, ROWS.join()]) {
      assert.deepEqual(await inserted(repeated(rows)), await inserted(rows));
      const query = async (values) => textRows(await db.query(`SELECT DISTINCT * FROM (VALUES ${values}) ORDER BY 1`));
      assert.deepEqual(await query(repeated(rows)), await query(rows));
    }
  });

  it('may end with a row that is not plain', async () => {
    assert.equal((await inserted(`${repeated(ROWS[0])}, (1 + 1, 2, 'x', true, 3, NULL)`))[1][0], '2');
  });

  it('reports a row of the wrong length, and a missing comma', async () => {
    await assert.rejects(inserted(`${repeated(ROWS[0])}, (1, 2)`), { code: 'TYPE' });
    await assert.rejects(inserted(repeated('(1, 2, 3, 4, 5)')), { code: 'TYPE' });
    await assert.rejects(inserted(`${repeated(ROWS[0])}, (1 2, 3, 4, 5, 6)`), { code: 'SYNTAX' });
  });
});
