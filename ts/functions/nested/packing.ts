// Vectors that pack values into lists and structs, and that unpack them.
import { LIMITS } from '../../core/limits.js';
import { INTEGER, listType, type SqlType } from '../../core/types.js';
import { KIND_NESTED } from '../../kernels/layout/lanes.js';
import { Lane, type Shape, shapeOf } from '../../kernels/shape.js';
import { Vector } from '../../kernels/vector.js';
import { flatten, formOf, inLane, strictVector } from '../../kernels/vectors.js';
import { onOneBatch } from '../arithmetic/batches.js';
import type { ScalarCall } from '../declaration.js';
import { builtVector, partsTable } from '../text/results.js';
import { elementType } from './types.js';

/** The shape of the addresses of packed elements, where 0 stands for none. */
export const ADDRESSES: Shape = shapeOf(INTEGER, { lane: Lane.I32, nullable: false });

function kindOf({ type, lane }: Shape): number {
  return type.id === 'LIST' || type.id === 'STRUCT' ? KIND_NESTED : lane;
}

/** A list or struct of the arguments in each row. It is NULL only where one of `required` is. */
export function packedVector(call: ScalarCall, required: readonly Vector[] = []): Vector {
  const { frame, args } = call;
  const kinds = frame.space.scratch.write(Uint8Array.from(args, (arg) => kindOf(arg.shape)));
  const loadParts = partsTable(frame, args);
  return builtVector(call, required, (pool, data, count) =>
    frame.kernels.packedBuild(loadParts(), kinds, args.length, LIMITS.valueBytes, pool, data, count),
  );
}

/** Each value as a list of one. Its bytes order, compare and hash alike whatever the value's lane. */
export function singletonVector(vector: Vector): Vector {
  return formOf(vector, 'singleton', () =>
    packedVector({ frame: vector.frame, args: [vector], type: listType(vector.shape.type) }),
  );
}

/** Flat values as I64, F64 or views that order as they do. Read NULLs from the values, not from the keys. */
export function orderKey(vector: Vector): Vector {
  const { lane } = vector.shape;
  if (lane <= Lane.I64) return inLane(vector, Lane.I64);
  return lane === Lane.F64 || lane === Lane.View ? vector : singletonVector(vector);
}

/** The elements at some addresses. */
export function unpackedVector(addresses: Vector, type: SqlType): Vector {
  const { frame } = addresses;
  const shape = shapeOf(type);
  const own = frame.buffers(shape);
  const pool = frame.space.scratch.pool();
  return new Vector(frame, shape, (out, count) => {
    frame.kernels.resetPool(pool);
    frame.kernels.packedRead(kindOf(shape), addresses.load().data, pool, own.data, own.validity, count);
    out.data = own.data;
    out.validity = own.validity;
  });
}

/** The element or field at a position, from 1 or back from the end; NULL if there is none. */
export function elementVector(list: Vector, position: Vector, type: SqlType): Vector {
  const { frame } = list;
  const positions = inLane(position, Lane.I64);
  const addresses = strictVector(frame, ADDRESSES, [list, positions], (data, count, validity) =>
    frame.kernels.packedLocate(list.data, positions.data, validity, data, count),
  );
  return unpackedVector(addresses, type);
}

/** Lists with each element replaced. `map` is compiled for each batch, and gets all its elements as one vector. */
export function mappedLists(lists: Vector, type: SqlType, map: (elements: Vector) => Vector): Vector {
  const { frame } = lists;
  const { kernels } = frame;
  return builtVector({ frame, args: [lists], type }, [lists], (pool, data, count, validity) => {
    // A frame is never empty, so there is a NULL after the last element.
    const total = kernels.packedElements(lists.data, validity, 0, count) + 1;
    return onOneBatch(frame, total, (inner) => {
      const addresses = strictVector(inner, ADDRESSES, [], (out) => {
        kernels.packedElements(lists.data, validity, out, count);
        kernels.fillBytes(out + 4 * (total - 1), 0, 4);
      });
      const elements = singletonVector(flatten(map(unpackedVector(addresses, elementType(lists.shape.type)))));
      return kernels.packedRegroup(lists.data, validity, elements.load().data, LIMITS.valueBytes, pool, data, count);
    });
  });
}
