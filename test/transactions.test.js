import assert from 'node:assert/strict';
import { allocatedBytes } from '../build/api/database.js';
import { openWith } from './support/settings.js';

const CONFLICT = { code: 'CONFLICT' };

async function rows(connection, sql) {
  return (await connection.query(sql)).arrays();
}

async function value(connection, sql) {
  return (await rows(connection, sql))[0][0];
}

describe('transactions on several connections', () => {
  let db, a, b;
  const balance = (connection, id) => value(connection, `SELECT balance FROM accounts WHERE id = ${id}`);
  const setBalance = (connection, id, to) => connection.exec(`UPDATE accounts SET balance = ${to} WHERE id = ${id}`);
  const beginBoth = () => Promise.all([a.exec('BEGIN'), b.exec('BEGIN')]);

  beforeEach(async () => {
    db = await openWith('tiny');
    [a, b] = [await db.connect(), await db.connect()];
    await db.exec('CREATE TABLE accounts (id INTEGER PRIMARY KEY, balance INTEGER)');
    await db.exec('INSERT INTO accounts VALUES (1, 100), (2, 100)');
  });
  afterEach(() => db.close());

  describe('under snapshot isolation', () => {
    it('forbid a dirty write', async () => {
      await beginBoth();
      await setBalance(a, 1, 1);
      await assert.rejects(setBalance(b, 1, 2), CONFLICT);
      await assert.rejects(b.exec('DELETE FROM accounts'), CONFLICT);
      await a.exec('ROLLBACK');
      await setBalance(b, 1, 2);
      await b.exec('COMMIT');
      assert.deepEqual(await rows(db, 'SELECT balance FROM accounts ORDER BY id'), [[2], [100]]);
    });

    it('forbid a dirty read', async () => {
      await a.exec('BEGIN; UPDATE accounts SET balance = 0 WHERE id = 1; DELETE FROM accounts WHERE id = 2');
      await a.exec('INSERT INTO accounts VALUES (3, 7)');
      assert.equal(await value(b, 'SELECT sum(balance) FROM accounts'), 200);
    });

    it('forbid a lost update', async () => {
      await beginBoth();
      await setBalance(a, 1, 'balance + 10');
      await a.exec('COMMIT');
      await assert.rejects(setBalance(b, 1, 'balance + 20'), CONFLICT);
      assert.equal(await balance(db, 1), 110);
    });

    it('forbid read skew', async () => {
      await a.exec('BEGIN');
      const first = await balance(a, 1);
      await b.exec('UPDATE accounts SET balance = balance + CASE id WHEN 1 THEN -50 ELSE 50 END');
      assert.equal(first + (await balance(a, 2)), 200);
    });

    it('forbid a phantom', async () => {
      await a.exec('BEGIN');
      await b.exec('INSERT INTO accounts VALUES (3, 100)');
      assert.equal(await value(a, 'SELECT count(*) FROM accounts WHERE id > 0'), 2);
      assert.equal((await a.exec('UPDATE accounts SET balance = 0')).changes, 2);
    });

    it('allow write skew', async () => {
      await beginBoth();
      await setBalance(a, 1, 'balance - (SELECT sum(balance) FROM accounts)');
      await setBalance(b, 2, 'balance - (SELECT sum(balance) FROM accounts)');
      await Promise.all([a.exec('COMMIT'), b.exec('COMMIT')]);
      assert.equal(await value(db, 'SELECT sum(balance) FROM accounts'), -200);
    });

    it('give the second writer of a key a conflict', async () => {
      await beginBoth();
      await a.exec('INSERT INTO accounts VALUES (3, 0)');
      await assert.rejects(b.exec('INSERT INTO accounts VALUES (3, 1)'), { ...CONFLICT, message: /id = 3/ });
      await a.exec('COMMIT');
      await assert.rejects(b.exec('INSERT INTO accounts VALUES (3, 1) ON CONFLICT DO NOTHING'), CONFLICT);
    });

    it('free the rows that a rollback to a savepoint gives up', async () => {
      await a.exec('BEGIN; SAVEPOINT s; DELETE FROM accounts; ROLLBACK TO s');
      await setBalance(b, 1, 5);
    });

    it('keep the snapshot of a stream', async () => {
      await db.exec('CREATE TABLE big AS SELECT i FROM range(1000) r(i)');
      let count = 0;
      for await (const batch of a.stream('SELECT * FROM big')) {
        if (count === 0) await a.exec('DELETE FROM big; ALTER TABLE big ADD j TEXT, DROP i; DROP TABLE big');
        count += batch.numRows;
      }
      assert.equal(count, 1000);
    });

    it('never give out an AUTO_INCREMENT value twice', async () => {
      await db.exec('CREATE TABLE n (id INTEGER PRIMARY KEY AUTO_INCREMENT)');
      const insert = (connection) =>
        connection.exec('INSERT INTO n VALUES (NULL), (NULL); INSERT INTO n DEFAULT VALUES');
      await Promise.all([db, a, b].map(insert));
      assert.deepEqual(await rows(db, 'SELECT count(*), max(id) FROM n'), [[9, 9]]);
    });
  });

  describe('under READ COMMITTED', () => {
    const STARTS = [
      'BEGIN ISOLATION LEVEL READ COMMITTED',
      'BEGIN; SET TRANSACTION ISOLATION LEVEL READ COMMITTED',
      'SET SESSION TRANSACTION ISOLATION LEVEL READ UNCOMMITTED; BEGIN',
    ];
    for (const start of STARTS) {
      it(`see each commit, and nothing else, after ${start}`, async () => {
        await a.exec(start);
        await b.exec('BEGIN; UPDATE accounts SET balance = 7 WHERE id = 1');
        assert.equal(await balance(a, 1), 100);
        await assert.rejects(setBalance(a, 1, 0), CONFLICT);
        await b.exec('COMMIT');
        await setBalance(a, 1, 'balance + 1');
        assert.equal(await balance(a, 1), 8);
      });
    }
  });

  describe('with a foreign key', () => {
    const addChild = 'INSERT INTO cards VALUES (1)';
    const orphans = 'SELECT count(*) FROM cards WHERE account NOT IN (SELECT id FROM accounts)';
    const createCards = (rule) => db.exec(`CREATE TABLE cards (account INTEGER REFERENCES accounts ${rule})`);
    const REMOVALS = ['DELETE FROM accounts WHERE id = 1', 'UPDATE accounts SET id = 9 WHERE id = 1'];

    for (const rule of ['', 'ON DELETE CASCADE ON UPDATE CASCADE', 'ON DELETE SET NULL ON UPDATE RESTRICT']) {
      for (const statements of REMOVALS.flatMap((removal) => [
        [addChild, removal],
        [removal, addChild],
      ])) {
        it(`refuse the second commit of ${statements.join(' and ')} ${rule}`, async () => {
          await createCards(rule);
          await beginBoth();
          await a.exec(statements[0]);
          await b.exec(statements[1]);
          const [first, second] = await Promise.allSettled([a.exec('COMMIT'), b.exec('COMMIT')]);
          assert.equal(first.status, 'fulfilled');
          assert.match(`${second.reason.code} ${second.reason.message}`, /^CONFLICT .*cards_account_fkey.*id = 1/);
          assert.equal(await value(b, orphans), 0);
          await assert.rejects(b.exec('COMMIT'), /no transaction/);
        });
      }
    }

    it('let only one of two overlapping statements succeed', async () => {
      await createCards('');
      const results = await Promise.allSettled([a.exec(addChild), b.exec(REMOVALS[0])]);
      assert.equal(results.filter(({ status }) => status === 'fulfilled').length, 1);
      assert.equal(await value(db, orphans), 0);
    });

    it('reject the callback whose commit fails', async () => {
      await createCards('');
      const work = async (tx) => {
        await tx.exec(addChild);
        await b.exec(REMOVALS[0]);
      };
      await assert.rejects(a.transaction(work), CONFLICT);
    });

    it('let a child be added while its parent is updated and another is deleted', async () => {
      await createCards('');
      await a.exec(`BEGIN; ${addChild}`);
      await b.exec('UPDATE accounts SET balance = 0; DELETE FROM accounts WHERE id = 2');
      await a.exec('COMMIT');
    });

    it('stop a writer of the parent that cannot see the key', async () => {
      await a.exec('BEGIN');
      await createCards('');
      await db.exec(addChild);
      await assert.rejects(a.exec(REMOVALS[0]), CONFLICT);
    });
  });

  describe('with changes of definitions', () => {
    const CHANGES = [
      'DROP TABLE accounts',
      'ALTER TABLE accounts ADD COLUMN note TEXT',
      'ALTER TABLE accounts DROP COLUMN balance',
      'ALTER TABLE accounts MODIFY balance TEXT',
      'ALTER TABLE accounts RENAME TO other',
      'CREATE INDEX ON accounts (balance)',
    ];
    const write = 'INSERT INTO accounts VALUES (3, 0)';

    for (const change of CHANGES) {
      it(`refuse ${change} after an unseen write`, async () => {
        await beginBoth();
        await a.exec(write);
        await assert.rejects(b.exec(change), CONFLICT);
        await a.exec('COMMIT');
        await assert.rejects(b.exec(change), CONFLICT);
        await b.exec(`ROLLBACK; ${change}`);
      });

      it(`let readers go on, but not writers, after an unseen ${change}`, async () => {
        await beginBoth();
        await b.exec(change);
        await assert.rejects(a.exec(write), CONFLICT);
        await b.exec('COMMIT');
        await assert.rejects(a.exec('DELETE FROM accounts'), CONFLICT);
        await assert.rejects(a.exec(change), CONFLICT);
        assert.deepEqual(await rows(a, 'SELECT * FROM accounts WHERE id = 2'), [[2, 100]]);
      });
    }

    it('never leave a table in a dropped schema', async () => {
      await db.exec('CREATE SCHEMA s');
      await beginBoth();
      await a.exec('CREATE TABLE s.t (a INTEGER)');
      await assert.rejects(b.exec('DROP SCHEMA s CASCADE'), CONFLICT);
      await a.exec('ROLLBACK');
      await b.exec('DROP SCHEMA s');
      await assert.rejects(a.exec('CREATE TABLE s.t (a INTEGER)'), CONFLICT);
    });

    it('keep a current schema each', async () => {
      await a.exec('CREATE SCHEMA s; USE s; CREATE TABLE accounts (a INTEGER)');
      const counts = [a, b].map((connection) => value(connection, 'SELECT count(*) FROM accounts'));
      assert.deepEqual(await Promise.all(counts), [0, 2]);
      await b.exec('DROP SCHEMA s CASCADE');
      await assert.rejects(a.exec('CREATE TABLE t (a INTEGER)'), /no schema "s"/);
    });

    it('free a table once, however often it was altered', async () => {
      const before = allocatedBytes(db);
      await a.exec(`CREATE TEMP TABLE t AS SELECT i, 'text ' || i AS s FROM range(1000) r(i);
        ALTER TABLE t ADD PRIMARY KEY (i), ADD n INTEGER DEFAULT 1, MODIFY s VARCHAR(20), RENAME TO u;
        BEGIN; ALTER TABLE u DROP s, MODIFY n TEXT`);
      await a.close();
      assert.equal(allocatedBytes(db), before);
    });
  });

  describe('in a callback', () => {
    it('refuse a call on the same connection from inside', async () => {
      const inside = { code: 'CONSTRAINT', message: /inside its own transaction callback/ };
      await a.transaction(async (tx) => {
        await tx.exec('DELETE FROM accounts');
        await assert.rejects(a.query('SELECT 1'), inside);
        await assert.rejects(a.close(), inside);
        await b.transaction(() =>
          assert.rejects(
            a.transaction(() => 0),
            inside,
          ),
        );
      });
      assert.equal(await value(a, 'SELECT count(*) FROM accounts'), 0);
    });

    it('let a call from outside wait its turn', async () => {
      let started, finish;
      const running = new Promise((resolve) => (started = resolve));
      const failing = a.transaction(async () => {
        started();
        await new Promise((resolve) => (finish = resolve));
        throw new Error('given up');
      });
      await running;
      const outside = setBalance(a, 1, 5);
      finish();
      await assert.rejects(failing, /given up/);
      await outside;
      assert.equal(await balance(b, 1), 5);
    });
  });
});
