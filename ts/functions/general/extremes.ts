import { rangeUnion } from '../../core/types.js';
import { CHOOSE_GREATEST, CHOOSE_LEAST } from '../../kernels/layout/collecting.js';
import { Lane, laneWidth, type Shape } from '../../kernels/shape.js';
import { Vector } from '../../kernels/vector.js';
import { inLane } from '../../kernels/vectors.js';
import type { ScalarFunction } from '../declaration.js';
import { jsonKeys } from '../../kernels/keys.js';
import { orderKey } from '../nested/packing.js';

function chooseBetween(rule: number, first: Vector, second: Vector): Vector {
  const { frame } = first;
  const lane = Math.max(first.shape.lane, second.shape.lane) as Lane;
  const [a, b] = [inLane(first, lane), inLane(second, lane)];
  const [aKey, bKey] = [a, b].map(a.shape.type.id === 'JSON' ? jsonKeys : orderKey);
  const shape: Shape = {
    ...a.shape,
    ...rangeUnion(a.shape, b.shape),
    nullable: a.shape.nullable && b.shape.nullable,
    transient: a.shape.transient || b.shape.transient,
  };
  const own = frame.buffers(shape);
  const chosen = frame.buffer(Lane.Bit);
  const { choiceBits, blend } = frame.kernels;
  return new Vector(frame, shape, (out, count) => {
    choiceBits(
      rule,
      aKey.shape.lane,
      aKey.load().data,
      a.load().validity,
      bKey.load().data,
      b.load().validity,
      chosen,
      count,
    );
    blend(laneWidth(lane), chosen, b.data, a.data, own.data, count);
    if (own.validity !== 0) blend(0, chosen, b.validity, a.validity, own.validity, count);
    out.data = own.data;
    out.validity = own.validity;
  });
}

/** Halves the arguments, so that thousands of them do not nest thousands deep. */
function chooseAmong(rule: number, args: readonly Vector[]): Vector {
  if (args.length === 1) return args[0];
  const half = args.length >> 1;
  return chooseBetween(rule, chooseAmong(rule, args.slice(0, half)), chooseAmong(rule, args.slice(half)));
}

export const EXTREME_FUNCTIONS: readonly ScalarFunction[] = (['greatest', 'least'] as const).map((name) => ({
  kind: 'scalar',
  names: [name],
  doc: `The ${name} of the arguments that are not NULL.`,
  signatures: [{ args: ['SAME'], variadic: true, returns: ([arg]) => arg.type }],
  nulls: 'handled',
  compile: ({ args }) => chooseAmong(name === 'least' ? CHOOSE_LEAST : CHOOSE_GREATEST, args),
}));
