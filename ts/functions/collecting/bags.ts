// Aggregates that keep every value of a group.
import { LIMITS, valueTooLarge } from '../../core/limits.js';
import { FLOAT, listType, type SqlType, TEXT } from '../../core/types.js';
import { BAG_BYTES } from '../../kernels/layout/collecting.js';
import { Lane, laneWidth, shapeOf } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { constantVector, nullableVector, strictVector } from '../../kernels/vectors.js';
import type { Accumulator, AggregateFunction, AggregateUse, Argument, Finisher, Resolution } from '../declaration.js';
import { ADDRESSES, singletonVector, unpackedVector } from '../nested/packing.js';
import { concatVector } from '../text/concat.js';

/** Collects values of 4 or 8 bytes, or the bytes that views stand for. */
export function bagAccumulator(values: Vector): Accumulator {
  const { kernels, space } = values.frame;
  const pool = space.keep.pool();
  const width = laneWidth(values.shape.lane);
  const accumulator: Accumulator = {
    size: BAG_BYTES,
    update: (states, offset, count) => kernels.bagAppend(width, values.load().data, pool, states, offset, count),
    merge: (targets, sources, offset, count) => kernels.bagMerge(pool, targets, sources, offset, count),
  };
  if (values.shape.lane === Lane.View) return accumulator;
  return {
    ...accumulator,
    updateOne: (state, count) => kernels.bagAppendBytes(state, values.load().data, width * count, pool),
  };
}

/** The offset of a bag of the first argument's values as packed elements. */
export function elementsState(use: AggregateUse): number {
  const [values] = use.args;
  return use.state('elements', [values], () => bagAccumulator(singletonVector(values)));
}

/** Gives each bag's bytes, less the first `skipped`, as one value. */
export function contentsFinisher(offset: number, skipped: number, type: SqlType): Finisher {
  return (states) => {
    const { kernels, space } = states.frame;
    const pool = space.scratch.pool();
    return nullableVector(states.frame, shapeOf(type), [states], (data, count, validity) => {
      kernels.resetPool(pool);
      const failed = kernels.bagViews(skipped, LIMITS.valueBytes, pool, states.data, offset, data, validity, count);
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
    compile: (use) => contentsFinisher(elementsState(use), 0, use.type),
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
      const offset = use.state(`joined by ${text}`, [values], () =>
        bagAccumulator(concatVector(use, [separator, values], [])),
      );
      return contentsFinisher(offset, new TextEncoder().encode(text).length, TEXT);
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
      const offset = elementsState(use);
      return (states) => {
        const { kernels, space } = states.frame;
        const [work, pool] = [space.scratch.pool(), space.scratch.pool()];
        const addresses = strictVector(states.frame, ADDRESSES, [states], (data, count) => {
          kernels.resetPool(pool);
          kernels.bagModes(work, pool, states.data, offset, data, count);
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
      const offset = elementsState(use);
      return (states) => {
        const { kernels, space } = states.frame;
        const work = space.scratch.pool();
        return strictVector(states.frame, shapeOf(FLOAT, { nullable: false }), [states], (data, count) =>
          kernels.bagEntropies(work, states.data, offset, data, count),
        );
      };
    },
  },
];
