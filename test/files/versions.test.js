// Files that earlier versions wrote must open for ever. If this fails, change the code, never the files.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { BlockFile } from '../../build/storage/file/blocks.js';
import { readHeaders } from '../../build/storage/file/header.js';
import { textRows } from '../support/cells.js';
import { SimulatedDisk } from '../support/simulated-disk.js';
import { arrays, assertSound, openOn } from './support.js';

const read = (name) => readFileSync(new URL(`version-1/${name}`, import.meta.url));
const diskOf = () => new SimulatedDisk(read('shop.bodkin'), read('shop.bodkin.wal'));

async function assertAnswers(db) {
  for (const { sql, rows } of JSON.parse(read('answers.json'))) {
    const found = textRows(await db.query(sql)).map((row) => row.map((cell) => cell ?? 'NULL').join(' | '));
    assert.deepEqual(found, rows, sql);
  }
  await assertSound(db);
}

describe('a file of format version 1', function () {
  this.timeout(60_000);

  it('has every encoding, width and codec', () => {
    const blocks = new BlockFile('version 1', diskOf().data);
    const parse = (block) => JSON.parse(blocks.readText(block));
    const groups = parse(readHeaders(blocks.name, blocks.file).header.root).tables.flatMap((table) =>
      parse(table).groups.map(parse),
    );
    const chunks = groups.flatMap((group) => group.chunks);
    const codecs = chunks.flatMap(({ block }) => {
      const bytes = Buffer.from(blocks.read(block));
      return [bytes[0], bytes[12 + Math.ceil(bytes.readUInt32LE(8) / 4) * 4]];
    });
    const distinct = (values) => [...new Set(values)].sort((a, b) => a - b);
    assert.deepEqual(distinct(chunks.map((chunk) => chunk.encoding)), [0, 1, 2, 3, 4]);
    assert.deepEqual(distinct(chunks.map((chunk) => chunk.width)), [0, 1, 2, 4, 8, 16]);
    assert.deepEqual(distinct(codecs), [0, 1, 2, 3, 4]);
    assert.ok(groups.some((group) => group.ids) && groups.some((group) => group.present));
  });

  it('gives the answers that it gave then, and again once this version has written to it', async () => {
    const disk = diskOf();
    await assertAnswers(await openOn(disk, { readOnly: true }));
    await (await openOn(disk)).close();
    await assertAnswers(await openOn(disk));
  });

  it('still has its rules', async () => {
    const db = await openOn(diskOf());
    assert.deepEqual(await arrays(db, "INSERT INTO shop.items (name) VALUES ('file') RETURNING *"), [
      [6, 'file', 1.5, 3],
    ]);
    for (const rest of [
      "items (name) VALUES ('drill')",
      "items (name, price) VALUES ('x', 0)",
      'sales (item) VALUES (3)',
    ]) {
      await assert.rejects(db.exec(`INSERT INTO shop.${rest}`), { code: 'CONSTRAINT' });
    }
  });
});
