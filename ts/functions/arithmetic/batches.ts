import { isCausedByValue } from '../../core/errors.js';
import type { SqlType } from '../../core/types.js';
import { type Value, valueKey } from '../../core/value.js';
import { Arena } from '../../kernels/arena.js';
import { readValues, shapeOfValues, writeValues } from '../../kernels/values.js';
import { Frame, Vector } from '../../kernels/vector.js';
import { constantVector } from '../../kernels/vectors.js';
import type { ScalarCall } from '../declaration.js';
import { batchwise } from '../rowwise.js';

/** Runs `work` on a frame of its own, with one batch of `count` rows, in memory that lasts only for the call. */
export function onOneBatch<Result>({ heap, space }: Frame, count: number, work: (frame: Frame) => Result): Result {
  const arena = new Arena(heap);
  try {
    const frame = new Frame({ ...space, scratch: arena, keep: arena, capacity: count });
    frame.advance(count);
    return work(frame);
  } finally {
    arena.release();
  }
}

/** Runs a vector computation over columns of values, all of one length. */
export function computeValues(
  outer: Frame,
  columns: readonly (readonly Value[])[],
  types: readonly SqlType[],
  compile: (args: Vector[]) => Vector,
): Value[] {
  const count = columns[0].length;
  if (count === 0) return [];
  return onOneBatch(outer, count, (frame) => {
    const args = columns.map((values, index) => {
      const { shape, data, validity } = writeValues(frame.space.keep, values, shapeOfValues(values, types[index]));
      return new Vector(frame, shape, (out) => Object.assign(out, { data, validity }));
    });
    return readValues(frame.heap, compile(args).load(), count);
  });
}

type SettingCompiler = (call: ScalarCall, setting: NonNullable<Value>) => Vector;

/**
 * Compiles a function whose kernels depend on the value of the argument at `position`, such as a part's name. When
 * that is no constant, each batch is split by its values, and each share is compiled and computed on its own.
 */
export function bySetting(call: ScalarCall, position: number, compile: SettingCompiler): Vector {
  const { frame, args, type } = call;
  const { constant } = args[position];
  if (constant === undefined) return byShares(call, position, compile);
  return constant === null ? constantVector(frame, null, type) : compile(call, constant);
}

/** As `bySetting`, but a bad constant is an error only for a row that needs it. */
export function byLateSetting(call: ScalarCall, position: number, compile: SettingCompiler): Vector {
  try {
    return bySetting(call, position, compile);
  } catch (error) {
    if (!isCausedByValue(error)) throw error;
    return byShares(call, position, compile);
  }
}

function byShares(call: ScalarCall, position: number, compile: SettingCompiler): Vector {
  const { frame, args, type } = call;
  const types = args.map((arg) => arg.shape.type);
  return batchwise(call, (columns, count) => {
    const shares = new Map<string, number[]>();
    for (const [row, setting] of columns[position].entries()) {
      if (columns.some((column) => column[row] === null)) continue;
      const key = valueKey(setting);
      if (!shares.get(key)?.push(row)) shares.set(key, [row]);
    }
    const results = Array<Value>(count).fill(null);
    for (const rows of shares.values()) {
      const share = columns.map((column) => rows.map((row) => column[row]));
      const values = computeValues(frame, share, types, (vectors) =>
        compile({ frame: vectors[0].frame, args: vectors, type }, share[position][0] as NonNullable<Value>),
      );
      rows.forEach((row, index) => (results[row] = values[index]));
    }
    return results;
  });
}
