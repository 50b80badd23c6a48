import type { SqlType } from '../core/types.js';
import type { Value } from '../core/value.js';
import type { Buffers } from './column.js';
import { amended, flatShape, Lane, laneFor, laneWidth, type Shape } from './shape.js';
import { shapeOfValues, writeValues } from './values.js';
import { type Frame, Vector } from './vector.js';

/** The same value in every row. It is written out only if something loads it, so kernels need no constant form. */
export function constantVector(frame: Frame, value: Value, type: SqlType, lane?: Lane): Vector {
  const natural = shapeOfValues([value], type);
  const shape = lane === undefined ? natural : amended(natural, { lane });
  const { kernels, space } = frame;
  const vector = new Vector(frame, shape, (out) => {
    if (out.data !== 0) return;
    const one = writeValues(space.keep, [value], shape);
    const { data, validity } = frame.buffers(shape);
    kernels.repeat(laneWidth(shape.lane), one.data, data, space.capacity);
    if (validity !== 0) kernels.bitsFill(validity, false, space.capacity);
    space.keep.free(one.data);
    space.keep.free(one.validity);
    out.data = data;
    out.validity = validity;
  });
  vector.constant = value;
  return vector;
}

/** A form of `vector` that is made once, however many ask for it. */
export function formOf(vector: Vector, name: string, create: () => Vector): Vector {
  let form = vector.forms?.get(name);
  if (!form) (vector.forms ??= new Map()).set(name, (form = create()));
  return form;
}

/** The values themselves, if `vector` holds dictionary codes. */
export function flatten(vector: Vector): Vector {
  const { frame, shape } = vector;
  const { dictionary } = shape;
  if (!dictionary) return vector;
  return formOf(vector, 'flat', () => {
    const flat = flatShape(shape);
    let own: Buffers | undefined;
    return new Vector(frame, flat, (out, count) => {
      own ??= frame.buffers(flat);
      const codes = vector.load().data;
      frame.kernels.gather(laneWidth(flat.lane), dictionary.values, codes, own.data, count);
      if (own.validity !== 0) frame.kernels.changeLane(Lane.I32, Lane.Bit, codes, own.validity, count);
      out.data = own.data;
      out.validity = own.validity;
    });
  });
}

/** The flat values in `lane`. Only integers change lane, and the caller knows that they fit. */
export function inLane(source: Vector, lane: Lane): Vector {
  const vector = flatten(source);
  const { frame, shape } = vector;
  if (shape.lane === lane) return vector;
  return formOf(vector, `lane ${lane}`, () => {
    if (vector.constant !== undefined) return constantVector(frame, vector.constant, shape.type, lane);
    const data = frame.buffer(lane);
    return new Vector(frame, amended(shape, { lane }), (out, count) => {
      frame.kernels.changeLane(shape.lane, lane, vector.load().data, data, count);
      out.data = data;
      out.validity = vector.validity;
    });
  });
}

/** Flat integers in the narrowest of I32, I64 and I128 that their range allows. */
export function narrowest(vector: Vector): Vector {
  return inLane(vector, laneFor(flatShape(vector.shape)));
}

/** The same buffers under another shape of the same lane, and perhaps on a frame that moves in step with its own. */
export function reshape(vector: Vector, shape: Shape, frame = vector.frame): Vector {
  return new Vector(
    frame,
    shape,
    (out) => {
      out.data = vector.load().data;
      out.validity = vector.validity;
    },
    (rows, count, into) => vector.take(rows, count, into),
  );
}

/** A function that loads flat vectors and returns the bitmap of rows in which none is NULL, or 0 for all rows. */
export function jointValidity(frame: Frame, vectors: readonly Vector[]): () => number {
  const joint = vectors.filter((vector) => vector.shape.nullable).length > 1 ? frame.buffer(Lane.Bit) : 0;
  return () => {
    let validity = 0;
    for (const vector of vectors) {
      if (vector.load().validity === 0 || !vector.shape.nullable) continue;
      if (validity === 0) validity = vector.validity;
      else {
        frame.kernels.bitsAnd(validity, vector.validity, joint, frame.count);
        validity = joint;
      }
    }
    return validity;
  };
}

/**
 * A result that is NULL exactly where one of the flat `inputs` is. `run` finds the inputs loaded and fills `data`.
 * It gets the result's validity (0 for no NULLs), since the slots of NULLs hold anything and must not cause an error.
 */
export function strictVector(
  frame: Frame,
  shape: Shape,
  inputs: readonly Vector[],
  run: (data: number, count: number, validity: number) => void,
): Vector {
  const validityOf = jointValidity(frame, inputs);
  const nullable = inputs.some((input) => input.shape.nullable);
  let data = 0;
  return new Vector(frame, amended(shape, { nullable }), (out, count) => {
    out.validity = validityOf();
    out.data = data ||= frame.buffer(shape.lane);
    run(data, count, out.validity);
  });
}

/** As `strictVector`, for a result with NULLs of its own: `run` gets a bitmap in which it may clear more bits. */
export function nullableVector(
  frame: Frame,
  shape: Shape,
  inputs: readonly Vector[],
  run: (data: number, count: number, validity: number) => void,
): Vector {
  const validityOf = jointValidity(frame, inputs);
  const nullable = amended(shape, { nullable: true });
  let own: Buffers | undefined;
  return new Vector(frame, nullable, (out, count) => {
    own ??= frame.buffers(nullable);
    frame.kernels.bitsCopy(own.validity, 0, validityOf(), 0, count);
    run(own.data, count, own.validity);
    out.data = own.data;
    out.validity = own.validity;
  });
}
