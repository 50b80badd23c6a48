// Random interleavings of transactions, checked step by step against a model of snapshot isolation.
import assert from 'node:assert/strict';
import { openTuned } from '../build/api/database.js';
import { Random } from './support/random.js';

const INDEXES = {
  'no index': '',
  'a B-tree': 'CREATE INDEX i ON t (v) USING BTREE; CREATE INDEX j ON t (tag) USING BTREE',
  'a hash index': 'CREATE INDEX i ON t (v) USING HASH; CREATE INDEX j ON t (tag) USING HASH',
  'a bitmap index': 'CREATE INDEX i ON t (v) USING BITMAP; CREATE INDEX j ON t (tag) USING BITMAP',
  'a multi-column index': 'CREATE INDEX i ON t (v, tag, id)',
};

/** Every version of every row, each with the transactions that created and deleted it. */
class Model {
  versions = [];
  commits = 0;

  begin() {
    return { snapshot: this.commits, committed: undefined };
  }

  sees(transaction, writer) {
    return writer === transaction || writer?.committed <= transaction.snapshot;
  }

  visible(transaction) {
    return this.versions.filter((row) => this.sees(transaction, row.creator) && !this.sees(transaction, row.deleter));
  }

  /** Deletes some rows and adds others, or gives the codes of the errors that may stop it. */
  write(transaction, deleted, added, hasKey) {
    if (deleted.some((row) => row.deleter)) return ['CONFLICT'];
    const isRival = (row) =>
      hasKey &&
      added.some(({ id }) => id === row.id) &&
      !deleted.includes(row) &&
      !this.sees(transaction, row.deleter) &&
      (this.sees(transaction, row.creator) || !row.deleter?.committed);
    const rivals = this.versions.filter(isRival);
    if (rivals.length > 0)
      return rivals.map((row) => (this.sees(transaction, row.creator) && !row.deleter ? 'CONSTRAINT' : 'CONFLICT'));
    for (const row of deleted) row.deleter = transaction;
    this.versions.push(...added.map(({ id, v, tag }) => ({ id, v, tag, creator: transaction })));
    return [];
  }

  end(transaction, commit) {
    if (commit) return void (transaction.committed = ++this.commits);
    this.versions = this.versions.filter((row) => row.creator !== transaction);
    for (const row of this.versions) if (row.deleter === transaction) row.deleter = undefined;
  }
}

const tagOf = (n) => (n === 0 ? null : `the tag numbered ${n}`);

function randomCondition(random) {
  const [id, v, tag] = [random.integer(0, 60), random.integer(0, 9), tagOf(random.integer(1, 4))];
  return random.pick([
    [`id = ${id}`, (row) => row.id === id],
    [`id BETWEEN ${id} AND ${id + 4}`, (row) => row.id >= id && row.id <= id + 4],
    [`v = ${v}`, (row) => row.v === v],
    [`v = ${v} AND tag IS NULL`, (row) => row.v === v && row.tag === null],
    [`v > ${v} AND tag = '${tag}'`, (row) => row.v > v && row.tag === tag],
  ]);
}

/** A statement, the rows that it deletes and the rows that it adds. */
function randomWrite(random, visible) {
  const [condition, matches] = randomCondition(random);
  const chosen = visible.filter(matches);
  const row = { id: random.integer(0, 60), v: random.integer(0, 9), tag: tagOf(random.integer(0, 4)) };
  const insert = [`INSERT INTO t VALUES (${row.id}, ${row.v}, ${row.tag && `'${row.tag}'`})`, [], [row]];
  return random.pick([
    insert,
    insert,
    insert,
    [`DELETE FROM t WHERE ${condition}`, chosen, []],
    [
      `UPDATE t SET v = (v + 1) % 10 WHERE ${condition}`,
      chosen,
      chosen.map((old) => ({ ...old, v: (old.v + 1) % 10 })),
    ],
    [`UPDATE t SET id = id + 1 WHERE ${condition}`, chosen, chosen.map((old) => ({ ...old, id: old.id + 1 }))],
  ]);
}

async function checkRead(random, connection, visible) {
  const [condition, matches] = random.chance(0.2) ? ['true', () => true] : randomCondition(random);
  const rows = (await connection.query(`SELECT id, v, tag FROM t WHERE ${condition}`)).arrays();
  const expected = visible.filter(matches).map(({ id, v, tag }) => [id, v, tag]);
  assert.deepEqual(rows.sort(), expected.sort(), condition);
}

async function interleave(seed, indexes, hasKey) {
  const db = await openTuned({ threads: 1 }, { rowGroupSize: 16, vectorSize: 64 });
  await db.exec(`CREATE TABLE t (id INTEGER ${hasKey ? 'PRIMARY KEY' : ''}, v INTEGER, tag TEXT); ${indexes}`);
  const random = new Random(seed);
  const model = new Model();
  const clients = await Promise.all([0, 1, 2].map(async () => ({ connection: await db.connect(), open: undefined })));
  for (let step = 0; step < 1200; step++) {
    const client = random.pick(clients);
    const { connection } = client;
    if (random.chance(0.2)) {
      const commit = random.chance(0.7);
      await connection.exec(client.open ? (commit ? 'COMMIT' : 'ROLLBACK') : 'BEGIN');
      client.open = client.open ? model.end(client.open, commit) : model.begin();
      continue;
    }
    const transaction = client.open ?? model.begin();
    if (random.chance(0.4)) await checkRead(random, connection, model.visible(transaction));
    else {
      const [sql, deleted, added] = randomWrite(random, model.visible(transaction));
      const codes = model.write(transaction, deleted, added, hasKey);
      const outcome = await connection.query(sql).catch((error) => error);
      if (codes.length > 0) assert.ok(codes.includes(outcome.code), `${sql}: ${outcome.code} in place of ${codes}`);
      else assert.equal(outcome.changes, Math.max(deleted.length, added.length), `${sql}: ${outcome.message}`);
    }
    if (!client.open) model.end(transaction, true);
  }
  await db.close();
}

describe('interleaved transactions', () => {
  Object.entries(INDEXES).forEach(([name, indexes], seed) => {
    it(`follow the model with ${name}`, () => interleave(seed, indexes, false));
    it(`follow the model with ${name} and a primary key`, () => interleave(100 + seed, indexes, true));
  });
});
