// Real processes on a real disk.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { createInterface } from 'node:readline';
import { Database } from '../../build/api/index.js';
import { API, arrays, assertSound, useFolder } from './support.js';

/** Moves money between accounts for ever, and prints the number of each transfer once it is acknowledged. */
const WRITER = `
  import { writeSync } from 'node:fs';
  const { Database } = await import(process.argv[1]);
  const db = await Database.open(process.argv[2], { threads: 1 });
  await db.exec(\`
    CREATE TABLE IF NOT EXISTS accounts AS SELECT i AS id, 100 AS balance FROM range(50) r(i);
    CREATE TABLE IF NOT EXISTS transfers (n INTEGER PRIMARY KEY, note TEXT)\`);
  for (let [[n]] = (await db.query('SELECT count(*) FROM transfers')).arrays(); ; n++) {
    await db.transaction(async (tx) => {
      await tx.sql\`UPDATE accounts SET balance = balance - 1 WHERE id = \${n % 50}\`;
      await tx.sql\`INSERT INTO transfers VALUES (\${n}, \${'transfer ' + n})\`;
      await tx.sql\`UPDATE accounts SET balance = balance + 1 WHERE id = \${(n * 7) % 50}\`;
    });
    writeSync(1, n + '\\n');
    if (n % 10 === 9) await db.exec('CHECKPOINT');
  }`;

/** Runs a writer until it has acknowledged `commits`, calls `meanwhile`, kills it, and gives its last number. */
async function runAndKill(path, commits, meanwhile) {
  const child = spawn(process.execPath, ['--input-type=module', '-e', WRITER, API, path], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(child, 'exit');
  let last;
  let seen = 0;
  try {
    for await (const line of createInterface({ input: child.stdout })) {
      last = Number(line);
      if (++seen !== commits) continue;
      await meanwhile?.(child);
      child.kill('SIGKILL');
    }
  } finally {
    child.kill('SIGKILL');
  }
  assert.deepEqual(await ended, [null, 'SIGKILL']);
  return last;
}

describe('a writing process', function () {
  this.timeout(120_000);
  const path = useFolder();

  it('can be killed at any time, and leaves every acknowledged commit and no lock to clear', async () => {
    for (const commits of [1, 10, 17, 20, 33]) {
      const last = await runAndKill(path(), commits);
      assert.ok(existsSync(`${path()}.lock`));
      const db = await Database.open(path(), { threads: 1, readOnly: commits % 2 === 0 });
      const [[count, greatest]] = await arrays(db, 'SELECT count(*), max(n) FROM transfers');
      assert.ok(count === greatest + 1 && (greatest === last || greatest === last + 1));
      const wrong = `SELECT id FROM accounts WHERE balance <> 100
        - (SELECT count(*) FROM transfers WHERE n % 50 = id) + (SELECT count(*) FROM transfers WHERE n * 7 % 50 = id)`;
      assert.deepEqual(await arrays(db, wrong), []);
      if (commits % 2 === 1) await assertSound(db);
      await db.close();
    }
    assert.deepEqual(readdirSync(dirname(path())), ['shop.bodkin']);
  });

  it('keeps others out, and is named in their error', async () => {
    await runAndKill(path(), 1, async ({ pid }) => {
      const refusal = { code: 'IO', message: new RegExp(`is locked: process ${pid} has it open for writing`) };
      await assert.rejects(Database.open(path()), refusal);
      await assert.rejects(Database.open(path(), { readOnly: true }), refusal);
    });
  });
});
