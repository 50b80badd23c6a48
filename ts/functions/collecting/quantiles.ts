import { BodkinError } from '../../core/errors.js';
import { FLOAT, INTEGER, listType, type SqlType, structType, timestampType, typeName } from '../../core/types.js';
import type { Interval, Value } from '../../core/value.js';
import * as layout from '../../kernels/layout/collecting.js';
import { Lane, laneFor, type Shape, shapeOf } from '../../kernels/shape.js';
import { Vector } from '../../kernels/vector.js';
import { constantVector, inLane, nullableVector, strictVector } from '../../kernels/vectors.js';
import type {
  AggregateFunction,
  AggregateUse,
  Argument,
  Finisher,
  RankedUse,
  Resolution,
  ScalarCall,
} from '../declaration.js';
import { elementVector, packedVector } from '../nested/packing.js';
import { rowwise } from '../rowwise.js';
import { valuesState } from './bags.js';

const MICROS_PER_DAY = 86_400_000_000;

/** For each type with values between its values: what it is converted to, if anything, and the type of a quantile. */
function continuousTypes(type: SqlType): [SqlType, SqlType] | undefined {
  switch (type.id) {
    case 'INTEGER':
      return [type.huge ? FLOAT : type, FLOAT];
    case 'NULL':
      return [FLOAT, FLOAT];
    case 'DATE':
      return [timestampType(6), timestampType(6)];
    case 'FLOAT':
    case 'DECIMAL':
    case 'TIME':
    case 'TIMESTAMP':
    case 'INTERVAL':
      return [type, type];
    default:
      return undefined;
  }
}

function resolveQuantile([{ type }, fraction]: readonly Argument[], continuous: boolean): Resolution {
  const types = continuous ? continuousTypes(type) : [type, type];
  if (!types) throw new BodkinError('TYPE', `quantile_cont cannot interpolate ${typeName(type)}; use quantile_disc`);
  const [arg, result] = types;
  if (!fraction) return { args: [arg], returns: result };
  const many = fraction.type.id === 'LIST';
  return { args: [arg, many ? listType(FLOAT) : FLOAT], returns: many ? listType(result) : result };
}

function checkFraction(value: Value | undefined): number {
  if (typeof value === 'number' && Math.abs(value) <= 1) return value;
  throw new BodkinError('FUNCTION', `The fraction of a quantile must be between -1 and 1, not ${value ?? 'NULL'}`);
}

function hasMeanMedian(type: SqlType): boolean {
  return type.id !== 'INTERVAL' && continuousTypes(type) !== undefined;
}

function modeFor(type: SqlType): number {
  if (type.id === 'INTEGER') return layout.QUANTILE_FLOAT;
  return type.id === 'DECIMAL' ? layout.QUANTILE_TRUNCATED : layout.QUANTILE_ROUNDED;
}

function medianMode({ args }: ScalarCall): number {
  const { type } = args[0].shape;
  return hasMeanMedian(type) ? modeFor(type) : layout.QUANTILE_DISCRETE;
}

function intervalMicros({ months, days, nanos }: Interval): number {
  return (months * 30 + days) * MICROS_PER_DAY + Number(nanos) / 1000;
}

/** Interpolates the types that are too wide for the kernel. */
function between([bounds]: Value[]): Value {
  const [low, high, weight] = bounds as [bigint, bigint, number] | [Interval, Interval, number];
  if (weight === 0) return low;
  if (typeof low === 'bigint') return low + ((((high as bigint) - low) * BigInt(Math.round(weight * 2 ** 60))) >> 60n);
  const micros = Math.round(intervalMicros(low) * (1 - weight) + intervalMicros(high as Interval) * weight);
  const days = Math.trunc(micros / MICROS_PER_DAY);
  return { months: Math.trunc(days / 30), days: days % 30, nanos: BigInt(micros % MICROS_PER_DAY) * 1000n };
}

/** What the kernel writes for each quantile of a bag. */
function outputShape({ type, lane, min, max }: Shape, mode: number): Shape {
  if (lane === Lane.View) return shapeOf(structType([type, type, FLOAT].map((field) => ({ name: '', type: field }))));
  if (lane === Lane.F64 || mode === layout.QUANTILE_FLOAT) return shapeOf(FLOAT);
  return shapeOf(type, { lane: Lane.I64, range: { min, max } });
}

/** One vector per fraction. They share a pass over the bags, whose values have the shape `held`. */
function selectQuantiles(states: Vector, offset: number, held: Shape, mode: number, fractions: number[]): Vector[] {
  const { frame } = states;
  const { kernels, space } = frame;
  const shape = outputShape(held, mode);
  const outputs = fractions.map(() => frame.buffer(shape.lane));
  const table = new Float64Array(fractions.flatMap((fraction, index) => [fraction, outputs[index]]));
  const targets = space.scratch.write(new Uint8Array(table.buffer));
  const [work, pool] = [space.scratch.pool(), space.scratch.pool()];
  const [least, span] = [Number(held.min), Math.min(Number(held.max - held.min) + 1, 2 ** 32 - 1)];
  const pass = nullableVector(frame, shape, [states], (_, count, validity) => {
    kernels.resetPool(pool);
    const { lane } = held;
    kernels.bagQuantiles(
      lane,
      mode,
      least,
      span,
      targets,
      outputs.length,
      work,
      pool,
      states.data,
      offset,
      validity,
      count,
    );
  });
  return outputs.map(
    (data) =>
      new Vector(frame, shape, (out) => {
        out.validity = pass.load().validity;
        out.data = data;
      }),
  );
}

function fractionsOf({ args: [, fraction] }: ScalarCall): number[] {
  const wanted = fraction ? fraction.constant : 0.5;
  const fractions = (Array.isArray(wanted) ? wanted : [wanted]).map(checkFraction);
  if (fractions.length === 0) throw new BodkinError('FUNCTION', 'A quantile needs at least one fraction');
  return fractions;
}

/** The one quantile, or the list of them if a list was asked for. */
function asAsked({ args: [, fraction], type }: ScalarCall, results: Vector[]): Vector {
  const [first] = results;
  return Array.isArray(fraction?.constant) ? packedVector({ frame: first.frame, args: results, type }, [first]) : first;
}

function quantileFromRanks(use: Pick<RankedUse, 'frame' | 'counts' | 'nth'>, mode: number, fraction: number): Vector {
  const { frame, counts } = use;
  const { kernels } = frame;
  const discrete = mode === layout.QUANTILE_DISCRETE;
  const [lowerRanks, upperRanks] = [frame.buffer(Lane.I32), frame.buffer(Lane.I32)];
  const weights = strictVector(frame, shapeOf(FLOAT), [counts], (data, count) =>
    kernels.quantileRanks(discrete, fraction, counts.data, lowerRanks, upperRanks, data, count),
  );
  const valuesAt = (ranks: number): Vector =>
    use.nth(
      new Vector(frame, counts.shape, (out) => {
        weights.load();
        out.data = ranks;
      }),
    );
  if (discrete) return valuesAt(lowerRanks);
  const bounds = [valuesAt(lowerRanks), valuesAt(upperRanks)];
  const { shape } = bounds[0];
  if (shape.lane === Lane.Interval || laneFor(shape) === Lane.I128) {
    return rowwise({ frame, args: [...bounds, weights], type: shape.type }, (args) => between([args]));
  }
  const lane = shape.lane === Lane.F64 ? Lane.F64 : Lane.I64;
  const [lower, upper] = bounds.map((bound) => inLane(bound, lane));
  return strictVector(frame, outputShape(shape, mode), [lower, upper], (data, count) =>
    kernels.quantilesBetween(lane, mode, lower.data, upper.data, weights.data, data, count),
  );
}

function quantilesFromRanks(use: RankedUse, mode: number): Vector {
  const results = fractionsOf(use).map((fraction) => quantileFromRanks(use, mode, fraction));
  return asAsked(use, results);
}

/** The distance from each group's centre that has `ranks` lesser ones. */
function nthDistance({ frame, counts, read }: RankedUse, centres: Vector, ranks: Vector): Vector {
  const { kernels } = frame;
  const [firstRanks, lastRanks] = [0, 1].map(() => frame.buffer(Lane.I32));
  const [searches, firsts, lasts] = [0, 1, 2].map(() => frame.buffer(Lane.F64));
  return strictVector(frame, shapeOf(FLOAT), [centres, counts, ranks], (data, count) => {
    kernels.deviationStart(counts.data, ranks.data, searches, data, count);
    while (kernels.deviationProbe(searches, ranks.data, firstRanks, lastRanks, count)) {
      read(firstRanks, firsts);
      read(lastRanks, lasts);
      kernels.deviationNarrow(searches, centres.data, firsts, lasts, data, count);
    }
  });
}

function deviationFromRanks(use: RankedUse): Vector {
  const centres = quantileFromRanks(use, layout.QUANTILE_FLOAT, 0.5);
  return quantileFromRanks({ ...use, nth: (ranks) => nthDistance(use, centres, ranks) }, layout.QUANTILE_FLOAT, 0.5);
}

function compileQuantiles(use: AggregateUse, mode: number): Finisher {
  const [arg] = use.args;
  const { type } = arg.shape;
  const fractions = fractionsOf(use);
  const { offset, lane } = valuesState(use);
  const held = { ...arg.shape, lane };

  return (states) => {
    const { frame } = states;
    const results = selectQuantiles(states, offset, held, mode, fractions).map((selected) => {
      if (lane !== Lane.View) return type.id === 'BOOLEAN' ? inLane(selected, Lane.Bit) : selected;
      if (mode === layout.QUANTILE_DISCRETE) return elementVector(selected, constantVector(frame, 1n, INTEGER), type);
      return rowwise({ frame, args: [selected], type }, between);
    });
    return asAsked(use, results);
  };
}

export const QUANTILE_FUNCTIONS: readonly AggregateFunction[] = [
  {
    kind: 'aggregate',
    names: ['median'],
    compares: 0,
    doc: 'The middle value. Between two, their mean for numbers, dates and times, and the lower for other types.',
    signatures: [{ args: ['ANY'], returns: (args) => resolveQuantile(args, hasMeanMedian(args[0].type)) }],
    keepsValues: true,
    compile: (use) => compileQuantiles(use, medianMode(use)),
    fromRanks: (use) => quantilesFromRanks(use, medianMode(use)),
  },
  {
    kind: 'aggregate',
    names: ['quantile_cont', 'percentile_cont'],
    doc: 'The interpolated quantile at a fraction, or at each of a list. A negative fraction counts from the top.',
    signatures: [{ args: ['ANY', 'ANY'], returns: (args) => resolveQuantile(args, true) }],
    constantsFrom: 1,
    keepsValues: true,
    compile: (use) => compileQuantiles(use, modeFor(use.args[0].shape.type)),
    fromRanks: (use) => quantilesFromRanks(use, modeFor(use.args[0].shape.type)),
  },
  {
    kind: 'aggregate',
    names: ['quantile_disc', 'quantile', 'percentile_disc', 'approx_quantile'],
    compares: 0,
    doc: 'The first value at or past a fraction of the way through the sorted values, or one for each of a list.',
    signatures: [{ args: ['ANY', 'ANY'], returns: (args) => resolveQuantile(args, false) }],
    constantsFrom: 1,
    keepsValues: true,
    compile: (use) => compileQuantiles(use, layout.QUANTILE_DISCRETE),
    fromRanks: (use) => quantilesFromRanks(use, layout.QUANTILE_DISCRETE),
  },
  {
    kind: 'aggregate',
    names: ['mad'],
    doc: 'The median of the distances from the median.',
    signatures: [{ args: ['FLOAT'], returns: FLOAT }],
    keepsValues: true,
    compile: (use) => compileQuantiles(use, layout.QUANTILE_DEVIATION),
    fromRanks: deviationFromRanks,
  },
];
