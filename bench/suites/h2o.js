/** The group-bys and joins of H2O.ai's db-benchmark, on 10 million generated rows at scale 1. */
import { Random } from '../../test/support/random.js';
import { writeCsv, zeroPadded } from '../data/csv.js';

const ROWS = 10_000_000;
const FEW_GROUPS = 100;

/** As in the original, an answer is stored in a table, and checked by its size and the sums of some columns. */
function stored(name, select, ...summed) {
  return {
    name,
    sql: `CREATE TABLE answer AS ${select}`,
    check: `SELECT count(*), ${summed.map((column) => `sum(${column})`).join(', ')} FROM answer`,
    cleanUp: 'DROP TABLE answer',
  };
}

function measure(random) {
  return (random.next() * 100).toFixed(6);
}

function generateGroups(folder, scale) {
  const random = new Random(108);
  const rows = Math.round(ROWS * scale);
  const few = () => random.integer(1, FEW_GROUPS);
  const many = () => random.integer(1, Math.ceil(rows / FEW_GROUPS));
  writeCsv(folder, 'x', rows, () => {
    const names = `id${zeroPadded(few(), 3)},id${zeroPadded(few(), 3)},id${zeroPadded(many(), 10)}`;
    return `${names},${few()},${few()},${many()},${random.integer(1, 5)},${random.integer(1, 15)},${measure(random)}`;
  });
}

export const groupBy = {
  name: 'groupby',
  schema: `CREATE TABLE x (id1 TEXT, id2 TEXT, id3 TEXT, id4 INTEGER, id5 INTEGER, id6 INTEGER,
    v1 INTEGER, v2 INTEGER, v3 DOUBLE);`,
  generate: generateGroups,
  queries: [
    stored('g01', 'SELECT id1, sum(v1) AS v1 FROM x GROUP BY id1', 'v1'),
    stored('g02', 'SELECT id1, id2, sum(v1) AS v1 FROM x GROUP BY id1, id2', 'v1'),
    stored('g03', 'SELECT id3, sum(v1) AS v1, avg(v3) AS v3 FROM x GROUP BY id3', 'v1', 'v3'),
    stored('g04', 'SELECT id4, avg(v1) AS v1, avg(v2) AS v2, avg(v3) AS v3 FROM x GROUP BY id4', 'v1', 'v2', 'v3'),
    stored('g05', 'SELECT id6, sum(v1) AS v1, sum(v2) AS v2, sum(v3) AS v3 FROM x GROUP BY id6', 'v1', 'v2', 'v3'),
    stored('g06', 'SELECT id4, id5, median(v3) AS m, stddev(v3) AS sd FROM x GROUP BY id4, id5', 'm', 'sd'),
    stored('g07', 'SELECT id3, max(v1) - min(v2) AS spread FROM x GROUP BY id3', 'spread'),
    stored(
      'g08',
      `SELECT id6, v3 FROM (
        SELECT id6, v3, row_number() OVER (PARTITION BY id6 ORDER BY v3 DESC) AS place FROM x WHERE v3 IS NOT NULL
      ) ranked WHERE place <= 2`,
      'v3',
    ),
    stored('g09', 'SELECT id2, id4, pow(corr(v1, v2), 2) AS r2 FROM x GROUP BY id2, id4', 'r2'),
    stored(
      'g10',
      'SELECT id1, id2, id3, id4, id5, id6, sum(v3) AS v3, count(*) AS n FROM x GROUP BY id1, id2, id3, id4, id5, id6',
      'v3',
      'n',
    ),
  ],
};

/** `count` keys in random order for each side of a join. Nine in ten are on both sides. */
function joinKeys(random, count) {
  const all = random.shuffle(Int32Array.from({ length: Math.round(count * 1.1) }, (_, index) => index + 1));
  return { left: random.shuffle(all.slice(0, count)), right: random.shuffle(all.slice(-count)) };
}

function generateJoins(folder, scale) {
  const random = new Random(109);
  const rows = Math.round(ROWS * scale);
  const keys = [10, Math.ceil(rows / 1000), rows].map((count) => joinKeys(random, count));
  // A table has each of its last key once, and the earlier keys at random; every key also comes as text.
  const write = (table, side, keyCount) => {
    const unique = keys[keyCount - 1][side];
    writeCsv(folder, table, unique.length, (row) => {
      const ids = [...keys.slice(0, keyCount - 1).map((key) => random.pick(key[side])), unique[row]];
      return `${ids.join()},id${ids.join(',id')},${measure(random)}`;
    });
  };
  write('x', 'left', 3);
  write('small', 'right', 1);
  write('medium', 'right', 2);
  write('big', 'right', 3);
}

function joined(name, kind, table, key, others) {
  const columns = others.map((column) => `${table}.${column} AS ${table}_${column}`).join(', ');
  return stored(name, `SELECT x.*, ${columns}, v2 FROM x ${kind} JOIN ${table} USING (${key})`, 'v1', 'v2');
}

export const join = {
  name: 'join',
  schema: `
    CREATE TABLE x (id1 INTEGER, id2 INTEGER, id3 INTEGER, id4 TEXT, id5 TEXT, id6 TEXT, v1 DOUBLE);
    CREATE TABLE small (id1 INTEGER, id4 TEXT, v2 DOUBLE);
    CREATE TABLE medium (id1 INTEGER, id2 INTEGER, id4 TEXT, id5 TEXT, v2 DOUBLE);
    CREATE TABLE big (id1 INTEGER, id2 INTEGER, id3 INTEGER, id4 TEXT, id5 TEXT, id6 TEXT, v2 DOUBLE);`,
  generate: generateJoins,
  queries: [
    joined('j1', 'INNER', 'small', 'id1', ['id4']),
    joined('j2', 'INNER', 'medium', 'id2', ['id1', 'id4', 'id5']),
    joined('j3', 'LEFT', 'medium', 'id2', ['id1', 'id4', 'id5']),
    joined('j4', 'INNER', 'medium', 'id5', ['id1', 'id2', 'id4']),
    joined('j5', 'INNER', 'big', 'id3', ['id1', 'id2', 'id4', 'id5', 'id6']),
  ],
};
