// Checks the kernels for numbers and times against BigInt and Date, in every lane, with garbage in the NULL rows.
import assert from 'node:assert/strict';
import { formatValue } from '../build/core/format.js';
import * as types from '../build/core/types.js';
import { compileCast } from '../build/functions/cast/cast.js';
import { findFunction } from '../build/functions/registry.js';
import { resolveCall } from '../build/functions/resolve.js';
import { Arena } from '../build/kernels/arena.js';
import { createHeap } from '../build/kernels/module.js';
import { flatShape, isIntegerLane, Lane, laneWidth } from '../build/kernels/shape.js';
import { readValues, shapeOfValues, writeValues } from '../build/kernels/values.js';
import { Frame, Vector } from '../build/kernels/vector.js';
import { constantVector } from '../build/kernels/vectors.js';
import { seededRandom } from './support/random.js';

const { BOOLEAN, DATE, decimalType, FLOAT, HUGEINT, INTEGER, TEXT, TIME, timestampType, typeName, typeRange } = types;

const ROUNDS = Number(process.env.BODKIN_NUMERIC_ROUNDS ?? 150);
const FAILS = Symbol('fails');
const DAY_MILLIS = 86_400_000;

let heap;
let random;

const below = (limit) => Math.floor(random() * limit);
const pick = (choices) => choices[below(choices.length)];
const abs = (value) => (value < 0n ? -value : value);
const tenTo = (exponent) => 10n ** BigInt(exponent);
const scaleOf = (type) => type.scale ?? 0;
const floorDivide = (a, b) => (a - (((a % b) + b) % b)) / b;
const roundDivide = (a, b) => (2n * a + (a < 0n ? -b : b)) / (2n * b);
const rescale = (value, digits) => (digits >= 0 ? value * tenTo(digits) : roundDivide(value, tenTo(-digits)));

function fitted(value, type) {
  const { min, max } = typeRange(type);
  return value === null || (value >= (type.unsigned ? 0n : min) && value <= max) ? value : FAILS;
}

function randomBits(bits) {
  let value = 0n;
  for (let made = 0; made < bits; made += 32) value = (value << 32n) | BigInt(below(2 ** 32));
  return BigInt.asUintN(bits, value);
}

function randomDecimal(maxScale = 38) {
  const precision = pick([1 + below(38), 9, 18, 19, 38]);
  return decimalType(precision, below(Math.min(precision, maxScale) + 1));
}

/** Values around a centre, with a spread of any size, that often touch the ends of a lane or of the type. */
function randomColumn(type, count) {
  const { min, max } = typeRange(type);
  const width = max.toString(2).length;
  const edge = 2n ** BigInt(pick([31, 32, 50, 53, 63, 64]));
  const centre = pick([0n, 0n, 0n, min, max, edge, -edge, randomBits(below(width + 1)), tenTo(below(20)) / 2n]);
  const bits = pick([0, 1, 4, below(32), below(width + 2)]);
  const sides = pick([[1n], [-1n], [1n, -1n]]);
  const nulls = pick([0, 0, 0.2]);
  const next = () => {
    const value = centre + pick(sides) * randomBits(pick([bits, below(bits + 1)]));
    return random() < nulls ? null : value < min ? min : value > max ? max : value;
  };
  const constant = random() < 0.3;
  return { type, constant, values: constant ? Array(count).fill(next()) : Array.from({ length: count }, next) };
}

function setting(type, value, count) {
  return { type, constant: true, values: Array(count).fill(value) };
}

function vectorOf(frame, { type, values, constant }) {
  if (constant) return constantVector(frame, values[0], type);
  let shape = shapeOfValues(values, type);
  if (isIntegerLane(shape.lane) && type.id !== 'BOOLEAN') {
    shape = { ...shape, lane: Math.max(shape.lane, pick([Lane.I32, Lane.I32, Lane.I64, Lane.I128])) };
  }
  const { data, validity } = writeValues(frame.space.keep, values, shape);
  const width = shape.lane === Lane.View ? 0 : laneWidth(shape.lane);
  values.forEach((value, row) => {
    if (value === null)
      heap.views.u8.fill(pick([0x80, 0xff, below(256)]), data + row * width, data + (row + 1) * width);
  });
  return new Vector(frame, shape, (out) => Object.assign(out, { data, validity }));
}

/** The values of a compiled call, once they are seen to keep the promises of its shape. */
function evaluate(columns, type, compile) {
  const arena = new Arena(heap);
  const count = columns[0].values.length;
  try {
    const frame = new Frame({ scratch: arena, keep: arena, capacity: count, facts: { now: 0n, seed: 0 } });
    const result = compile({ frame, args: columns.map((column) => vectorOf(frame, column)), type });
    frame.advance(count);
    const values = readValues(heap, result.load(), count);
    const shape = flatShape(result.shape);
    assert.equal(typeName(shape.type), typeName(type));
    assert.ok(shape.nullable || !values.includes(null), 'a NULL in a shape that has none');
    for (const value of values) {
      if (typeof value === 'bigint') assert.ok(shape.min <= value && value <= shape.max, `${value} is out of range`);
    }
    return values;
  } finally {
    arena.release();
  }
}

/** `expect` gives FAILS for a row that must be an error. The other rows must then work without those. */
function check(columns, type, compile, expect, code) {
  const rows = columns[0].values.map((_, row) => columns.map(({ values }) => values[row]));
  const expected = rows.map((row) => (row.includes(null) ? null : expect(...row)));
  const context = `${columns.map((column) => typeName(column.type))} to ${typeName(type)} of ${rows.join(' ')}`;
  if (expected.includes(FAILS)) assert.throws(() => evaluate(columns, type, compile), { code }, context);
  const kept = (_, row) => expected[row] !== FAILS;
  if (!expected.some(kept)) return;
  const rest = columns.map((column) => ({ ...column, values: column.values.filter(kept) }));
  const label = (values) => values.map((value, row) => [rows.filter(kept)[row], value, typeName(type)]);
  assert.deepEqual(label(evaluate(rest, type, compile)), label(expected.filter(kept)));
}

function checkCall(name, columns, expect) {
  const declaration = findFunction(name);
  const args = columns.map(({ type, values, constant }) => ({ type, value: constant ? values[0] : undefined }));
  const { returns } = resolveCall(declaration, args);
  const fit = (value) => (typeof value === 'bigint' ? fitted(value, returns) : value);
  check(columns, returns, declaration.compile, (...row) => fit(expect(...row)), 'OVERFLOW');
}

function checkCast(column, type, expect) {
  check([column], type, (call) => compileCast(call, false), expect, 'CONVERSION');
  const lenient = (value) => (expect(value) === FAILS ? null : expect(value));
  check([column], type, (call) => compileCast(call, true), lenient);
}

function property(title, body) {
  it(title, () => {
    random = seededRandom(title.length);
    for (let round = 0; round < ROUNDS; round++) body(1 + below(40));
    assert.equal(heap.used, 0);
  });
}

const randomExactType = () => pick([INTEGER, HUGEINT, randomDecimal(), randomDecimal()]);
const randomMomentType = () => pick([DATE, ...[0, 3, 6, 9].map(timestampType)]);
const nanosOf = (type) => (type.id === 'DATE' ? 86_400n * tenTo(9) : tenTo(9 - type.precision));
const dateOf = (value, type) => new Date(Number(floorDivide(value * nanosOf(type), tenTo(6))));
const textsOf = ({ type, values }) => ({
  type: TEXT,
  values: values.map((value) => (value === null ? null : formatValue(value, type))),
});

describe('numeric kernels', function () {
  this.timeout(60_000);

  before(async () => {
    heap = await createHeap();
  });

  const ARITHMETIC = {
    '+': (a, b) => a + b,
    '-': (a, b) => a - b,
    '//': (a, b) => (b === 0n ? null : a / b),
    '%': (a, b) => (b === 0n ? null : a % b),
  };

  property('compute integers exactly', (count) => {
    const [a, b] = [0, 1].map(() => randomColumn(pick([INTEGER, INTEGER, HUGEINT]), count));
    const others = { '*': (x, y) => x * y, '&': (x, y) => x & y, '|': (x, y) => x | y, xor: (x, y) => x ^ y };
    for (const [name, expect] of Object.entries({ ...ARITHMETIC, ...others })) checkCall(name, [a, b], expect);
    const unary = { negate: (x) => -x, '~': (x) => ~x, abs, sign: (x) => (x === 0n ? 0n : x / abs(x)) };
    for (const [name, expect] of Object.entries(unary)) checkCall(name, [a], expect);
    const bits = { ...setting(INTEGER, BigInt(below(64)), count), constant: random() < 0.5 };
    checkCall('<<', [a, bits], (x, y) => (x < 0n ? FAILS : x << y));
    checkCall('>>', [a, bits], (x, y) => x >> y);
  });

  property('compute decimals exactly, at any scale', (count) => {
    const [a, b] = [0, 1].map(() => randomColumn(randomDecimal(19), count));
    const scale = Math.max(a.type.scale, b.type.scale);
    checkCall('*', [a, b], (x, y) => x * y);
    const align = (value, { type }) => rescale(value, scale - type.scale);
    const alignable = [a, b].every((side) => side.values.every((x) => fitted(align(x ?? 0n, side), HUGEINT) !== FAILS));
    for (const [name, expect] of alignable ? Object.entries(ARITHMETIC) : []) {
      checkCall(name, [a, b], (x, y) => expect(align(x, a), align(y, b)));
    }
    const one = tenTo(a.type.scale);
    checkCall('floor', [a], (x) => floorDivide(x, one));
    checkCall('ceil', [a], (x) => -floorDivide(-x, one));
    checkCall('trunc', [a], (x) => x / one);
    const digits = below(a.type.scale + 4) - 3;
    checkCall('round', [a, setting(INTEGER, BigInt(digits), count)], (x) =>
      rescale(rescale(x, digits - a.type.scale), Math.max(0, -digits)),
    );
  });

  property('cast between numbers', (count) => {
    const column = randomColumn(randomExactType(), count);
    const to = pick([randomExactType(), randomExactType(), { id: 'INTEGER', unsigned: true }]);
    const cast = (value) => fitted(rescale(value, scaleOf(to) - scaleOf(column.type)), to);
    checkCast(column, to, cast);
    checkCast(textsOf(column), to, (text) => cast(BigInt(text.replace('.', ''))));
    checkCast(column, BOOLEAN, (value) => value !== 0n);
    checkCast(column, TEXT, (value) => formatValue(value, column.type));
    checkCast(textsOf(column), FLOAT, Number);
    if (scaleOf(column.type) <= 27) checkCast(column, FLOAT, (value) => Number(formatValue(value, column.type)));
  });

  property('read floats back from their text', (count) => {
    const values = Array.from({ length: count }, () => (random() - 0.5) * 10 ** (below(pick([30, 600])) - 15));
    const texts = values.map((value) => pick([formatValue(value, FLOAT), value.toPrecision(1 + below(21))]));
    checkCast({ type: TEXT, values: texts }, FLOAT, (text) => Number(text.replace('inf', 'Infinity')));
  });

  property('cast between times', (count) => {
    const column = randomColumn(randomMomentType(), count);
    const from = nanosOf(column.type);
    const to = randomMomentType();
    const divide = to.precision < 6 ? roundDivide : floorDivide;
    checkCast(column, to, (value) => fitted(divide(value * from, nanosOf(to)), to));
    for (const moments of [column, randomColumn(TIME, count)]) {
      const texts = textsOf(moments);
      checkCast(moments, TEXT, (value) => formatValue(value, moments.type));
      checkCast(texts, moments.type, (text) => moments.values[texts.values.indexOf(text)]);
    }
  });

  property('follow the calendar', (count) => {
    const column = randomColumn(randomMomentType(), count);
    const { type } = column;
    const parts = { year: 'FullYear', month: 'Month', day: 'Date', dow: 'Day', hour: 'Hours', second: 'Seconds' };
    for (const [part, name] of Object.entries(parts)) {
      checkCall(part, [column], (value) => BigInt(dateOf(value, type)[`getUTC${name}`]() + Number(part === 'month')));
    }
    const unit = type.id === 'DATE' ? 1000n : nanosOf(type);
    checkCall('date_trunc', [setting(TEXT, 'month', count), column], (_, value) => {
      const day = Math.floor(dateOf(value, type).setUTCDate(1) / DAY_MILLIS);
      return (BigInt(day * DAY_MILLIS) * tenTo(6)) / unit;
    });
    if (type.id === 'DATE') return;
    const seconds = BigInt(1 + below(pick([10, 100_000])));
    checkCall('time_trunc', [setting(TEXT, `${seconds}s`, count), column], (_, value) => {
      const width = seconds * tenTo(9);
      return (floorDivide(value * unit, width) * width) / (type.precision === 9 ? 1n : 1000n);
    });
  });
});
