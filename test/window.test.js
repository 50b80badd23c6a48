import assert from 'node:assert/strict';
import { Random } from './support/random.js';
import { openWith } from './support/settings.js';

const present = (rows, name) => rows.map((row) => row[name]).filter((value) => value !== null);
const ascending = (values) => values.toSorted((a, b) => (a < b ? -1 : a > b ? 1 : 0));
const sum = (values) => values.reduce((total, value) => total + value, 0);
const orNull = (compute) => (values) => (values.length === 0 ? null : compute(values));
const middle = (values, round) => ascending(values)[round((values.length - 1) / 2)];

const median = (values) => (middle(values, Math.floor) + middle(values, Math.ceil)) / 2;

function commonest(values) {
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].reduce((best, next) => (next[1] > best[1] ? next : best))[0];
}

function deviation(values) {
  const centre = median(values);
  return median(values.map((value) => Math.abs(value - centre)));
}

/** SQL with X for the argument, the column to use, and what it gives for the values that are not NULL. */
const AGGREGATES = [
  ['count(X)', 'v', (values) => values.length],
  ['count(X)', 's', (values) => values.length],
  ['sum(X)', 'v', orNull(sum)],
  ['sum(X)', 'f', orNull(sum)],
  ['avg(X)', 'v', orNull((values) => sum(values) / values.length)],
  ['min(X)', 'v', orNull((values) => ascending(values)[0])],
  ['max(X)', 's', orNull((values) => ascending(values).at(-1))],
  ['median(X)', 'v', orNull(median)],
  ['median(X)', 'f', orNull(median)],
  ['mad(X)', 'f', orNull(deviation)],
  ['approx_count_distinct(X)', 's', (values) => new Set(values).size],
  ['quantile_disc(X, 0.5)', 's', orNull((values) => middle(values, Math.floor))],
];

function randomRows(random, count) {
  const maybe = (value) => (random.chance(0.15) ? null : value);
  const [partitions, keys] = [random.pick([1, 3, count]), random.pick([4, 40, 1000])];
  return Array.from({ length: count }, (_, id) => ({
    id,
    p: maybe(random.integer(1, partitions)),
    k: maybe(random.integer(-keys, keys)),
    v: maybe(random.integer(-9, 9)),
    f: maybe(random.integer(-400, 400) / 4),
    s: maybe(`${random.pick(['', 'a long shared prefix '])}${random.integer(1, 12)}`),
    o: random.integer(0, 9),
  }));
}

function randomOrder(random) {
  const [sign, nulls] = [random.pick([1, -1]), random.pick([Infinity, -Infinity])];
  return {
    sql: `k ${sign > 0 ? 'ASC' : 'DESC'} NULLS ${nulls > 0 ? 'LAST' : 'FIRST'}`,
    key: ({ k }) => (k === null ? nulls : sign * k),
  };
}

/** A bound, as a distance from the current row along its unit. */
function randomBound(random, kind) {
  if (kind === 0) return { sql: 'UNBOUNDED PRECEDING' };
  if (kind === 4) return { sql: 'UNBOUNDED FOLLOWING' };
  if (kind === 2) return { sql: 'CURRENT ROW', distance: () => 0 };
  const offset = random.pick([0, 1, 2, 7, 90, 'o']);
  return {
    sql: `${offset} ${kind === 1 ? 'PRECEDING' : 'FOLLOWING'}`,
    distance: (row) => (kind - 2) * (row[offset] ?? offset),
  };
}

function randomFrame(random) {
  const unit = random.pick(['ROWS', 'RANGE', 'GROUPS']);
  const first = random.integer(0, 3);
  const [start, end] = [randomBound(random, first), randomBound(random, random.integer(Math.max(first, 1), 4))];
  const exclude = random.chance(0.7) ? 'NO OTHERS' : random.pick(['CURRENT ROW', 'GROUP', 'TIES']);
  const inside = (row, other) =>
    (!start.distance || other[unit] >= row[unit] + start.distance(row)) &&
    (!end.distance || other[unit] <= row[unit] + end.distance(row));
  const excluded = (row, other) =>
    (other === row ? ['CURRENT ROW', 'GROUP'] : other.GROUPS === row.GROUPS ? ['GROUP', 'TIES'] : []).includes(exclude);
  return {
    sql: `${unit} BETWEEN ${start.sql} AND ${end.sql} EXCLUDE ${exclude}`,
    of: (row, partition) => partition.filter((other) => inside(row, other) && !excluded(row, other)),
  };
}

function randomAggregate(random) {
  const [template, name, compute] = random.pick(AGGREGATES);
  const [distinct, filter] = [random.chance(0.3), random.chance(0.3)];
  return [
    template.replace('X', distinct ? `DISTINCT ${name}` : name) + (filter ? ' FILTER (WHERE v > -3)' : ''),
    (row, partition, frame) => {
      const values = present(filter ? frame.filter(({ v }) => v !== null && v > -3) : frame, name);
      return compute(distinct ? [...new Set(values)] : values);
    },
  ];
}

function randomNavigation(random) {
  const name = random.pick(['v', 's']);
  const [nulls, valuesOf] = random.pick([
    ['', (rows) => rows.map((row) => row[name])],
    [' IGNORE NULLS', (rows) => present(rows, name)],
  ]);
  const shift = (steps, row, partition, fallback) => {
    const others = steps > 0 ? partition.slice(row.ROWS + 1) : partition.slice(0, row.ROWS).reverse();
    const value = steps === 0 ? row[name] : valuesOf(others)[Math.abs(steps) - 1];
    return value === undefined ? fallback : value;
  };
  return random.pick([
    [`first_value(${name}${nulls})`, (row, partition, frame) => valuesOf(frame)[0] ?? null],
    [`last_value(${name}${nulls})`, (row, partition, frame) => valuesOf(frame).at(-1) ?? null],
    [`nth_value(${name}, o${nulls})`, (row, partition, frame) => valuesOf(frame)[row.o - 1] ?? null],
    [`lag(${name}${nulls})`, (row, partition) => shift(-1, row, partition, null)],
    [`lead(${name}, o - 4, ${name}${nulls})`, (row, partition) => shift(row.o - 4, row, partition, row[name])],
  ]);
}

function tile(row, partition, tiles) {
  const size = (index) => Math.floor(partition.length / tiles) + Number(index < partition.length % tiles);
  return Array.from({ length: tiles }, (_, index) => Array(size(index)).fill(index + 1)).flat()[row.ROWS];
}

const before = (row, partition) => partition.filter((other) => other.GROUPS < row.GROUPS).length;
const byOffset = (frame) => frame.toSorted((a, b) => b.o - a.o);
const joined = orNull((values) => values.join(''));
const OF_FRAMES = [
  ['mode(v)', (frame) => orNull(commonest)(present(frame, 'v'))],
  ['mode(s)', (frame) => orNull(commonest)(present(frame, 's'))],
  [`string_agg(s, '')`, (frame) => joined(present(frame, 's'))],
  [`string_agg(s, '' ORDER BY o DESC)`, (frame) => joined(present(byOffset(frame), 's'))],
  [`string_agg(DISTINCT s, '' ORDER BY s)`, (frame) => joined(ascending([...new Set(present(frame, 's'))]))],
  ['last_value(s ORDER BY o DESC)', (frame) => byOffset(frame).at(-1)?.s ?? null],
  ['nth_value(v, 2 ORDER BY o DESC IGNORE NULLS)', (frame) => present(byOffset(frame), 'v')[1] ?? null],
].map(([sql, compute]) => [sql, (row, partition, frame) => compute(frame)]);
const OTHERS = [
  ['row_number()', (row) => row.ROWS + 1],
  ['rank()', (row, partition) => before(row, partition) + 1],
  ['dense_rank()', (row) => row.GROUPS + 1],
  ['percent_rank()', (row, partition) => before(row, partition) / Math.max(1, partition.length - 1)],
  ['cume_dist()', (row, partition) => before({ GROUPS: row.GROUPS + 1 }, partition) / partition.length],
  ['ntile(o + 1)', (row, partition) => tile(row, partition, row.o + 1)],
  ['count(*)', (row, partition, frame) => frame.length],
];

/** Each partition in order, with every row's position along each unit of a frame. */
function partitionsOf(rows, partitioned, order) {
  const names = new Set(rows.map((row) => partitioned && row.p));
  return [...names].map((name) => {
    const sorted = rows
      .filter((row) => (partitioned && row.p) === name)
      .sort((a, b) => order.key(a) - order.key(b) || 0);
    const keys = [...new Set(sorted.map(order.key))];
    return sorted.map((row, place) => ({
      ...row,
      ROWS: place,
      RANGE: order.key(row),
      GROUPS: keys.indexOf(order.key(row)),
    }));
  });
}

async function checkWindow(db, random, rows) {
  const [partitioned, order, frame] = [random.chance(0.6), randomOrder(random), randomFrame(random)];
  const calls = [
    ...random.several(3, 3, () => randomAggregate(random)),
    randomNavigation(random),
    random.pick(OTHERS),
    ...random.several(2, 2, () => random.pick(OF_FRAMES)),
  ];
  const window = `${partitioned ? 'PARTITION BY p' : ''} ORDER BY ${order.sql} ${frame.sql}`;
  const sql = `SELECT ${calls.map(([call]) => `${call} OVER w`).join(', ')} FROM t WINDOW w AS (${window}) ORDER BY id`;
  const actual = (await db.query(sql)).arrays();
  assert.equal(actual.length, rows.length, sql);
  for (const partition of partitionsOf(rows, partitioned, order)) {
    for (const row of partition) {
      const framed = frame.of(row, partition);
      const expected = calls.map(([, compute]) => compute(row, partition, framed));
      assert.equal(
        JSON.stringify(actual[row.id]),
        JSON.stringify(expected),
        `row ${row.id}: ${JSON.stringify([actual[row.id], expected])} in ${sql}`,
      );
    }
  }
}

async function checkTop(db, random, rows) {
  const [order, limit] = [randomOrder(random), random.pick([1, 3, 30])];
  const [first, rank] = random.pick([
    ['', () => 0],
    ['v NULLS FIRST,', ({ v }) => v ?? -10],
    ['f DESC,', ({ f }) => -(f ?? -1000)],
    [`s > '5',`, ({ s }) => (s === null ? 2 : Number(s > '5'))],
  ]);
  const sql = `SELECT id, s || '!' FROM t ORDER BY ${first} ${order.sql} LIMIT ${limit}`;
  const sorted = rows.toSorted((a, b) => rank(a) - rank(b) || order.key(a) - order.key(b) || 0);
  const expected = sorted.slice(0, limit).map(({ id, s }) => [id, s && `${s}!`]);
  assert.deepEqual((await db.query(sql)).arrays(), expected, sql);
}

const TABLES = Number(process.env.BODKIN_WINDOW_TABLES ?? 6);

for (const setting of ['default', 'threads']) {
  describe(`against a simple model (${setting})`, () => {
    async function onRandomTables(sizes, check) {
      const db = await openWith(setting);
      try {
        for (let seed = 1; seed <= TABLES; seed++) {
          const random = new Random(seed);
          const rows = randomRows(random, sizes[seed % sizes.length]);
          const literal = (value) => (typeof value === 'string' ? `'${value}'` : String(value));
          await db.exec(`
            CREATE OR REPLACE TABLE t (id INTEGER, p INTEGER, k INTEGER, v INTEGER, f FLOAT, s TEXT, o INTEGER);
            INSERT INTO t VALUES ${rows.map((row) => `(${Object.values(row).map(literal)})`)}`);
          for (let query = 0; query < 25; query++) await check(db, random, rows);
        }
      } finally {
        await db.close();
      }
    }

    it('computes windows', () => onRandomTables([1, 5, 40, 64, 150, 300], checkWindow));
    it('keeps the first rows, with ties in the order of the input', () => onRandomTables([20, 700, 3000], checkTop));
  });
}
