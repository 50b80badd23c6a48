import { BodkinError } from '../../core/errors.js';
import { BOOLEAN, FLOAT, INTEGER, type SqlType } from '../../core/types.js';
import * as layout from '../../kernels/layout/statistics.js';
import { Lane, shapeOf } from '../../kernels/shape.js';
import { readValue } from '../../kernels/values.js';
import { inLane, nullableVector } from '../../kernels/vectors.js';
import type { Accumulator, AggregateFunction, AggregateUse } from '../declaration.js';

function foldAccumulator({ frame, args: [arg] }: AggregateUse, op: number, lane: Lane): Accumulator {
  const { heap, kernels } = frame;
  const values = inLane(arg, lane);
  const accumulator: Accumulator = {
    size: layout.FOLD_BYTES,
    update(states, offset, count) {
      const failed = kernels.foldUpdate(op, values.load().data, states, offset, count);
      if (failed < 0) return;
      throw new BodkinError('FUNCTION', `geomean needs positive values, not ${readValue(heap, values, failed)}`);
    },
    merge: (targets, sources, offset, count) => kernels.foldMerge(op, targets, sources, offset, count),
  };
  if (op !== layout.FOLD_SUM) return accumulator;
  const bits = inLane(arg, Lane.Bit);
  return {
    ...accumulator,
    updateOne: (state, count) => kernels.foldAdd(state, kernels.bitsCount(bits.load().data, count), count),
  };
}

function foldFunction(names: readonly string[], op: number, of: SqlType, doc: string): AggregateFunction {
  const lane = of === FLOAT ? Lane.F64 : Lane.I64;
  return {
    kind: 'aggregate',
    names,
    doc,
    signatures: [{ args: [of.id], returns: op === layout.FOLD_SUM ? INTEGER : of }],
    ignoresDuplicates: op === layout.FOLD_AND || op === layout.FOLD_OR,
    compile(use) {
      const offset = use.state(`fold ${op}`, use.args, () => foldAccumulator(use, op, lane));
      return (states) => {
        const result = nullableVector(states.frame, shapeOf(use.type, { lane }), [states], (data, count, validity) =>
          states.frame.kernels.foldFinish(op, states.data, offset, data, validity, count),
        );
        return inLane(result, shapeOf(use.type).lane);
      };
    },
  };
}

export const FOLD_FUNCTIONS: readonly AggregateFunction[] = [
  foldFunction(['product'], layout.FOLD_PRODUCT, FLOAT, 'The product.'),
  foldFunction(['geomean', 'geometric_mean'], layout.FOLD_LOGARITHMS, FLOAT, 'The geometric mean of positive values.'),
  foldFunction(['count_if', 'countif'], layout.FOLD_SUM, BOOLEAN, 'The number of TRUE values.'),
  foldFunction(['bool_and', 'every'], layout.FOLD_AND, BOOLEAN, 'Whether every value is TRUE.'),
  foldFunction(['bool_or'], layout.FOLD_OR, BOOLEAN, 'Whether any value is TRUE.'),
  foldFunction(['bit_and'], layout.FOLD_AND, INTEGER, 'The bits set in every value.'),
  foldFunction(['bit_or'], layout.FOLD_OR, INTEGER, 'The bits set in any value.'),
  foldFunction(['bit_xor'], layout.FOLD_XOR, INTEGER, 'The bits set in an odd number of values.'),
];
