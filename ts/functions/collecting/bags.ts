// Aggregates that keep every value of a group.
import { LIMITS, valueTooLarge } from '../../core/limits.js';
import { FLOAT, listType, type SqlType, TEXT } from '../../core/types.js';
import { BAG_BYTES } from '../../kernels/layout/collecting.js';
import { isIntegerLane, Lane, laneWidth, shapeOf } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { constantVector, narrowest, nullableVector, strictVector } from '../../kernels/vectors.js';
import type { Accumulator, AggregateFunction, AggregateUse, Argument, Finisher, Resolution } from '../declaration.js';
import { ADDRESSES, singletonVector, unpackedVector } from '../nested/packing.js';
import { concatVector } from '../text/concat.js';

/** Where a state has a bag, and the lane of its numbers: or View for packed elements, or other bytes. */
export interface Bag {
  readonly offset: number;
  readonly lane: Lane;
}

/** Collects values of 4 or 8 bytes, or the bytes that views stand for. */
function bagAccumulator(values: Vector, rank = () => 0): Accumulator {
  const { kernels, space } = values.frame;
  const pool = space.keep.pool();
  const width = laneWidth(values.shape.lane);
  const accumulator: Accumulator = {
    size: BAG_BYTES,
    update: (states, offset, count) =>
      kernels.bagAppend(width, values.load().data, rank(), pool, states, offset, count),
    merge: (targets, sources, offset, count) => kernels.bagMerge(pool, targets, sources, offset, count),
  };
  if (values.shape.lane === Lane.View) return accumulator;
  return {
    ...accumulator,
    updateOne: (state, count) => kernels.bagAppendBytes(state, values.load().data, width * count, rank(), pool),
  };
}

/** A bag of what `values` makes of the `inputs`. Uses share it as they do any state. */
export function bagState(
  use: AggregateUse,
  name: string,
  inputs: readonly Vector[],
  values: () => Vector,
  lane: Lane = Lane.View,
): Bag {
  return {
    offset: use.state(use.rank ? `ranked ${name}` : name, inputs, () => bagAccumulator(values(), use.rank)),
    lane,
  };
}

/** A bag of the first argument's values: as they are if they are numbers of up to 8 bytes, and else as elements. */
export function valuesState(use: AggregateUse, mayBeNull = false): Bag {
  const [arg] = use.args;
  const values = isIntegerLane(arg.shape.lane) ? narrowest(arg) : arg;
  const { lane } = values.shape;
  return !mayBeNull && (lane === Lane.I32 || lane === Lane.I64 || lane === Lane.F64)
    ? bagState(use, 'values', [arg], () => values, lane)
    : bagState(use, 'elements', [arg], () => singletonVector(arg));
}

/** Gives each bag's bytes, less the first `skipped`, as one value; or its numbers as a list. */
export function contentsFinisher({ offset, lane }: Bag, skipped: number, type: SqlType): Finisher {
  return (states) => {
    const { kernels, space } = states.frame;
    const [work, pool] = [space.scratch.pool(), space.scratch.pool()];
    return nullableVector(states.frame, shapeOf(type), [states], (data, count, validity) => {
      kernels.resetPool(pool);
      const failed = kernels.bagViews(
        lane,
        work,
        skipped,
        LIMITS.valueBytes,
        pool,
        states.data,
        offset,
        data,
        validity,
        count,
      );
      if (failed >= 0) throw valueTooLarge();
    });
  };
}

function allText(args: readonly Argument[]): Resolution {
  return { args: args.map(() => TEXT), returns: TEXT };
}

export const BAG_FUNCTIONS: readonly AggregateFunction[] = [
  {
    kind: 'aggregate',
    names: ['list', 'array_agg'],
    doc: 'A list of the values, NULLs included.',
    signatures: [{ args: ['ANY'], returns: ([arg]) => listType(arg.type) }],
    nulls: 'handled',
    ordered: true,
    keepsValues: true,
    compile: (use) => contentsFinisher(valuesState(use, use.args[0].shape.nullable), 0, use.type),
  },
  {
    kind: 'aggregate',
    names: ['string_agg', 'group_concat', 'listagg'],
    doc: 'The values as text, with a separator between them; a comma by default.',
    signatures: [
      { args: ['ANY'], returns: allText },
      { args: ['ANY', 'TEXT'], returns: allText },
    ],
    ordered: true,
    constantsFrom: 1,
    keepsValues: true,
    compile(use) {
      const [values, separator = constantVector(use.frame, ',', TEXT)] = use.args;
      const text = String(separator.constant);
      // Every value follows a separator, so that bags merge by joining; the first separator is dropped at the end.
      const bag = bagState(use, `joined by ${text}`, [values], () => concatVector(use, [separator, values], []));
      return contentsFinisher(bag, new TextEncoder().encode(text).length, TEXT);
    },
  },
  {
    kind: 'aggregate',
    names: ['mode'],
    compares: 0,
    doc: 'The commonest value; of several, the first to appear.',
    signatures: [{ args: ['ANY'], returns: ([arg]) => arg.type }],
    ordered: true,
    keepsValues: true,
    picksCommonest: true,
    compile(use) {
      const { offset, lane } = valuesState(use);
      return (states) => {
        const { kernels, space } = states.frame;
        const [work, pool] = [space.scratch.pool(), space.scratch.pool()];
        const addresses = strictVector(states.frame, ADDRESSES, [states], (data, count) => {
          kernels.resetPool(pool);
          kernels.bagModes(lane, work, pool, states.data, offset, data, count);
        });
        return unpackedVector(addresses, use.type);
      };
    },
  },
  {
    kind: 'aggregate',
    names: ['entropy'],
    compares: 0,
    doc: 'The Shannon entropy of the values, in bits; 0 if there are none.',
    signatures: [{ args: ['ANY'], returns: FLOAT }],
    keepsValues: true,
    compile(use) {
      const { offset, lane } = valuesState(use);
      return (states) => {
        const { kernels, space } = states.frame;
        const work = space.scratch.pool();
        return strictVector(states.frame, shapeOf(FLOAT, { nullable: false }), [states], (data, count) =>
          kernels.bagEntropies(lane, work, states.data, offset, data, count),
        );
      };
    },
  },
];
