import { BodkinError } from '../../core/errors.js';
import { FLOAT, INTEGER } from '../../core/types.js';
import type { Expr } from '../../expression/expr.js';
import { Lane, type Shape, shapeOf } from '../../kernels/shape.js';
import { readValue } from '../../kernels/values.js';
import type { Vector } from '../../kernels/vector.js';
import { reshape, strictVector } from '../../kernels/vectors.js';
import { lengthOf, marksBefore, shifted, subtracted } from './places.js';
import type { Position } from './position.js';

/** The shape of numbers from `min` up to the count of rows. */
export function countingShape(position: Position, min: bigint): Shape {
  return shapeOf(INTEGER, { range: { min, max: BigInt(position.rows.count) }, lane: Lane.I32, nullable: false });
}

function numbered(position: Position, numbers: Vector): Vector {
  return reshape(numbers, countingShape(position, 1n));
}

function ratios(a: Vector, b: Vector): Vector {
  const { frame } = a;
  return strictVector(frame, shapeOf(FLOAT), [a, b], (out, count) =>
    frame.kernels.windowRatios(a.data, b.data, out, count),
  );
}

function ntile(position: Position, [operand]: readonly Expr[]): Vector {
  const { cursor, row, partition } = position;
  const tiles = position.integer(operand);
  const befores = subtracted(row.start, partition.start);
  const sizes = lengthOf(partition);
  return strictVector(cursor, countingShape(position, 1n), [befores, sizes, tiles], (out, count, validity) => {
    const failed = cursor.kernels.windowTiles(befores.data, sizes.data, tiles.data, validity, out, count);
    if (failed < 0) return;
    throw new BodkinError(
      'FUNCTION',
      `The argument of ntile must be greater than zero, not ${readValue(cursor.heap, tiles, failed)}`,
    );
  });
}

interface Ranking {
  readonly usesPeers: boolean;
  compile(position: Position, args: readonly Expr[]): Vector;
}

/** The functions that need only a row's position, by name. */
export const RANKINGS: Readonly<Record<string, Ranking | undefined>> = {
  row_number: { usesPeers: false, compile: (at) => numbered(at, subtracted(at.row.end, at.partition.start)) },
  rank: { usesPeers: true, compile: (at) => numbered(at, shifted(subtracted(at.peers.start, at.partition.start), 1)) },
  dense_rank: {
    usesPeers: true,
    compile: (at) => numbered(at, subtracted(at.peers.number, marksBefore(at.rows.peers, at.partition.start))),
  },
  percent_rank: {
    usesPeers: true,
    compile: ({ peers, partition }) =>
      ratios(subtracted(peers.start, partition.start), shifted(lengthOf(partition), -1)),
  },
  cume_dist: {
    usesPeers: true,
    compile: ({ peers, partition }) => ratios(subtracted(peers.end, partition.start), lengthOf(partition)),
  },
  ntile: { usesPeers: false, compile: ntile },
};
