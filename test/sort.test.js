import assert from 'node:assert/strict';
import { BLOB, BOOLEAN, FLOAT, HUGEINT, INTEGER, INTERVAL, TEXT } from '../build/core/types.js';
import { sortRows } from '../build/exec/sort/keys.js';
import { runSteps } from '../build/kernels/steps.js';
import { Arena } from '../build/kernels/arena.js';
import { createHeap } from '../build/kernels/module.js';
import { dictionaryShape } from '../build/kernels/shape.js';
import { shapeOfValues, writeValues } from '../build/kernels/values.js';
import { Random } from './support/random.js';

const compareNumbers = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
const compareFloats = (a, b) => Number.isNaN(a) - Number.isNaN(b) || compareNumbers(a, b);
const intervalLength = ({ months, days, nanos }) => BigInt(months * 30 + days) * 86_400_000_000_000n + nanos;
const SPECIAL_FLOATS = [0, -0, NaN, Infinity, -Infinity, 5e-324, -5e-324, 1, 1 + 2 ** -52];

function kindsOfKey(random) {
  const below = (bound) => random.integer(0, bound - 1);
  const pick = (items) => random.pick(items);
  const bits = (count) =>
    BigInt.asIntN(
      count,
      [0, 0, 0, 0, 0].reduce((all) => (all << 30n) | BigInt(below(2 ** 30)), 0n),
    );
  const letters = (length, alphabet) => Array.from({ length }, () => pick(alphabet)).join('');
  const key = (type, make, compare = compareNumbers) => ({ type, make, compare });
  return [
    key(BOOLEAN, () => below(2) === 0),
    key(INTEGER, () => 7n),
    key(INTEGER, () => bits(3)),
    key(INTEGER, () => bits(32)),
    key(INTEGER, () => bits(64)),
    key(INTEGER, () => bits(1 + below(64))),
    key(INTEGER, () => (below(100) === 0 ? bits(64) : 2n ** 40n)),
    key(HUGEINT, () => bits(128)),
    key(HUGEINT, () => 2n ** 100n + bits(10)),
    key(HUGEINT, () => (bits(2) << 64n) + bits(2)),
    key(FLOAT, () => pick(SPECIAL_FLOATS), compareFloats),
    key(FLOAT, () => (below(2 ** 30) - 2 ** 29) / 100, compareFloats),
    key(TEXT, () => letters(below(4), ['a', 'b', '\0'])),
    key(TEXT, () => letters(below(30), ['a', 'b'])),
    key(TEXT, () => `https://example.com/${pick(['', 'a/long/shared/path/'])}${below(5000)}`),
    key(TEXT, () => 'x'.repeat(below(60)) + '\0'.repeat(below(3))),
    key(BLOB, () => Uint8Array.from({ length: below(16) }, () => pick([0, 127, 128, 255])), Buffer.compare),
    key(
      INTERVAL,
      () => ({
        months: pick([0, 1, -1, 2 ** 31 - 1]),
        days: pick([0, 30, -30, -(2 ** 31)]),
        nanos: bits(pick([1, 64])),
      }),
      (a, b) => compareNumbers(intervalLength(a), intervalLength(b)),
    ),
  ];
}

function randomKey(arena, random, { type, make, compare }, count) {
  const nullable = random.chance(0.5);
  const isNull = () => nullable && random.chance(0.2);
  const direction = { descending: random.chance(0.5), nullsFirst: random.chance(0.5), compare };
  const write = (values, as) => writeValues(arena, values, shapeOfValues(values, as));
  if (type === BOOLEAN || random.chance(0.75)) {
    const values = Array.from({ length: count }, () => (isNull() ? null : make()));
    return { ...direction, values, column: write(values, type) };
  }
  const entries = [null, ...Array.from({ length: random.integer(1, 40) }, make)];
  const codes = Array.from({ length: count }, () => (isNull() ? 0 : random.integer(1, entries.length - 1)));
  const { shape, data } = write(entries, type);
  const dictionary = { shape: { ...shape, nullable: false }, values: data, count: entries.length };
  const column = { ...write(codes.map(BigInt), INTEGER), shape: dictionaryShape(dictionary, nullable) };
  return { ...direction, values: codes.map((code) => entries[code]), column };
}

function compareRows(keys, a, b) {
  for (const { values, compare, descending, nullsFirst } of keys) {
    const [x, y] = [values[a], values[b]];
    const order =
      x === null || y === null
        ? ((x === null) - (y === null)) * (nullsFirst ? -1 : 1)
        : compare(x, y) * (descending ? -1 : 1);
    if (order !== 0) return order;
  }
  return a - b;
}

describe('sorting rows', () => {
  let heap;
  before(async () => (heap = await createHeap()));

  function check(seed, count, chooseKinds) {
    const random = new Random(seed);
    const arena = new Arena(heap);
    const keys = chooseKinds(kindsOfKey(random), random).map((kind) => randomKey(arena, random, kind, count));
    const address = runSteps(heap.kernels, sortRows(arena, keys, count));
    const rowAt = (place) => (address === 0 ? place : heap.views.u32[(address >>> 2) + place]);
    for (let place = 1; place < count; place++) {
      const ordered = rowAt(place) < count && compareRows(keys, rowAt(place - 1), rowAt(place)) < 0;
      if (!ordered) assert.fail(`seed ${seed}: place ${place} of ${count} is out of order`);
    }
    arena.release();
  }

  it('orders any keys stably', () => {
    const some = (kinds, random) => random.several(1, 3, () => random.pick(kinds));
    for (let seed = 1; seed <= 600; seed++) check(seed, [0, 1, 2, 9, 33, 200, 1500][seed % 7], some);
  });

  it('orders rows that must be partitioned first', () => {
    for (const [seed, first] of [2, 4, 6, 10, 11, 12, 14, 15].entries()) {
      check(seed + 1, 140_000, (kinds) => [kinds[first], kinds[2]]);
    }
  });

  it('leaves sorted rows where they are', () => {
    const arena = new Arena(heap);
    const values = Array.from({ length: 140_000 }, (_, row) => BigInt(row >> 2));
    const column = writeValues(arena, values, shapeOfValues(values, INTEGER));
    assert.equal(
      runSteps(heap.kernels, sortRows(arena, [{ column, descending: false, nullsFirst: false }], values.length)),
      0,
    );
    arena.release();
  });
});
