import assert from 'node:assert/strict';
import { pack, unpack } from '../build/core/packed.js';
import * as types from '../build/core/types.js';
import { packedVector, elementVector } from '../build/functions/nested/packing.js';
import { Arena } from '../build/kernels/arena.js';
import { createHeap } from '../build/kernels/module.js';
import { Cursor } from '../build/kernels/selection.js';
import { readValues, shapeOfValues, writeValues } from '../build/kernels/values.js';
import { constantVector } from '../build/kernels/vectors.js';

const { listType, structType, typeName } = types;
const interval = (months, days, nanos) => ({ months, days, nanos });
const integers = (bits) => {
  const positive = bits.flatMap((bit) => [2n ** bit - 1n, 2n ** bit]);
  return [...positive.map((value) => ~value).reverse(), ...positive];
};
const PAIR = structType([
  { name: 'a', type: types.TEXT },
  { name: 'b', type: types.INTEGER },
]);

/** Values of each type, in ascending order. */
const SAMPLES = [
  [types.BOOLEAN, [false, true]],
  [types.DATE, integers([0n, 7n, 8n, 16n])],
  [types.INTEGER, [-(2n ** 63n), ...integers([0n, 8n, 31n, 32n, 56n]), 2n ** 63n - 1n]],
  [types.HUGEINT, [-(2n ** 127n), ...integers([0n, 63n, 64n, 72n, 120n]), 2n ** 127n - 1n]],
  [types.FLOAT, [-Infinity, -1.5, -5e-324, 0, 5e-324, 2, Infinity, NaN]],
  [types.TEXT, ['', '\0', '\0\0', '\x01', '\x02', 'a', 'a\0', `${'a'.repeat(16)}\x01b`, 'a'.repeat(40), 'é', '😀']],
  [types.BLOB, [[], [0], [1, 255], [255], [255, 0]].map((bytes) => Uint8Array.from(bytes))],
  [
    types.INTERVAL,
    [interval(-1, 0, -1n), interval(0, 0, -1n), interval(0, 29, 5n), interval(1, 0, 0n), interval(0, 31, 0n)],
  ],
  [listType(types.INTEGER), [[], [-1n], [0n], [0n, 0n], [0n, null], [1n], [null]]],
  [listType(listType(types.TEXT)), [[], [[]], [[], ['a']], [['']], [['a'], []], [null]]],
  [
    PAIR,
    [
      ['', 5n],
      ['a', 1n],
      ['a', null],
      ['ab', 0n],
      [null, 0n],
    ],
  ],
];

describe('packed lists and structs', () => {
  for (const [type, sample] of SAMPLES) {
    const values = [...sample, null];

    it(`keep the values and the order of ${typeName(type)}`, () => {
      assert.deepEqual(unpack(pack(values), listType(type)), values);
      for (let at = 1; at < values.length; at++) {
        assert.equal(Buffer.compare(pack([values[at - 1], null]), pack([values[at]])), -1, `position ${at}`);
      }
    });

    it(`are the same in kernels for ${typeName(type)}`, async () => {
      const heap = await createHeap();
      const arena = new Arena(heap);
      const frame = new Cursor({ scratch: arena, keep: arena, capacity: 64 });
      const column = frame.column(writeValues(arena, values, shapeOfValues(values, type)));
      const bytes = packedVector({ frame, args: [column, column], type: types.BLOB });
      const second = elementVector(bytes, constantVector(frame, 2n, types.INTEGER), type);
      frame.moveToRun(0, values.length);
      assert.deepEqual(
        readValues(heap, bytes.load(), values.length),
        values.map((value) => pack([value, value])),
      );
      assert.deepEqual(readValues(heap, second.load(), values.length), values);
    });
  }

  it('give equal floats equal bytes', () => {
    assert.deepEqual(pack([-0, -NaN]), pack([0, NaN]));
  });
});
