// Functions that move a time, or measure the distance between two.
import { DAY_NANOS, floorDivide } from '../../core/calendar.js';
import { DATE, INTEGER, INTERVAL } from '../../core/types.js';
import { Lane, shapeOf } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { constantVector, inLane, strictVector } from '../../kernels/vectors.js';
import { bySetting } from '../arithmetic/batches.js';
import { divideBy } from '../arithmetic/division.js';
import { overflowIn } from '../arithmetic/fallible.js';
import {
  add,
  ANY_INTEGER,
  greatest,
  guarded,
  guardFor,
  least,
  multiply,
  sign,
  subtract,
  typed,
} from '../arithmetic/integers.js';
import { tabulated } from '../arithmetic/tables.js';
import type { ScalarCall, ScalarFunction, Signature } from '../declaration.js';
import { unitOfPart } from './buckets.js';
import { addMonths, changeUnit, clockOf, countOf, daysOf, finestUnit, monthsOf, unitOf } from './calendar.js';
import { addTimes, MOVE_SIGNATURES, subtractTimes } from './operators.js';
import { partNamed, partOf } from './parts.js';
import { FIELD_NANOS } from './units.js';

/** How many starts of the part lie after `start`, up to `end`. As in DuckDB, weeks are spans of seven days. */
function boundaries(part: string, start: Vector, end: Vector): Vector {
  const { field, size } = unitOfPart(part, start.shape.type);
  if (field === 'days') return divideBy(subtract(daysOf(end), daysOf(start)), size, 'trunc');
  const count = (moment: Vector): Vector => {
    if (part === 'isoyear') return partOf(part, moment);
    return field === 'nanos'
      ? countOf(moment, size)
      : tabulated(daysOf(moment), (days) => divideBy(monthsOf(days), size));
  };
  return subtract(count(end), count(start));
}

/** A month from the 31st is complete on the last day of a shorter month. */
function wholeMonths(start: Vector, end: Vector, perDay: bigint): Vector {
  const [early, late] = [least(start, end), greatest(start, end)];
  const [firstDay, lastDay] = [divideBy(early, perDay), divideBy(late, perDay)];
  const months = subtract(monthsOf(lastDay), monthsOf(firstDay));
  const moved = subtract(addMonths(firstDay, months, ANY_INTEGER.failure), firstDay);
  const shortfall = least(sign(subtract(late, add(early, multiply(moved, perDay)))), 0n);
  return multiply(add(months, shortfall), sign(subtract(end, start)));
}

function wholeParts(part: string, from: Vector, to: Vector): Vector {
  const { field, size } = unitOfPart(part, from.shape.type);
  const unit = finestUnit(from, to);
  const [start, end] = [countOf(from, unit), countOf(to, unit)];
  if (field === 'months') return divideBy(wholeMonths(start, end, DAY_NANOS / unit), size, 'trunc');
  return changeUnit(subtract(end, start), unit, size * FIELD_NANOS[field], ANY_INTEGER, 'trunc');
}

function measured(name: string, outer: ScalarCall, measure: typeof boundaries): Vector {
  return bySetting(outer, 0, (call, part) => {
    const result = measure(partNamed(part as string), call.args[1], call.args[2]);
    return typed(guarded(result, guardFor(INTEGER, overflowIn(name, call))), INTEGER);
  });
}

function compileAge({ frame, args }: ScalarCall): Vector {
  const today = constantVector(frame, floorDivide(frame.space.facts.now, DAY_NANOS), DATE);
  const moments = args.length === 1 ? [today, args[0]] : args;
  const [end, start] = moments.map((moment) => inLane(daysOf(moment), Lane.I32));
  const [endClock, startClock] = moments.map((moment) => multiply(clockOf(moment), unitOf(moment.shape.type)));
  const gap = inLane(subtract(endClock, startClock), Lane.I64);
  return strictVector(frame, shapeOf(INTERVAL), [end, start, gap], (data, count) =>
    frame.kernels.intervalAge(end.data, start.data, gap.data, data, count),
  );
}

const BETWEEN_TWO = (['TIMESTAMP', 'DATE', 'TIME'] as const).map((moment): Signature => ({
  args: ['TEXT', moment, moment],
  returns: INTEGER,
}));

export const DIFFERENCE_FUNCTIONS: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    names: ['date_add', 'adddate'],
    doc: 'The time moved forward by an interval, or the date by a number of days.',
    signatures: MOVE_SIGNATURES,
    canFail: true,
    compile: (call) => addTimes(call, guardFor(call.type, overflowIn('date_add', call))),
  },
  {
    kind: 'scalar',
    names: ['date_sub', 'datesub', 'subdate'],
    doc: 'With a part, how many whole ones lie between a start and an end. Otherwise, the time moved back.',
    signatures: [...BETWEEN_TWO, ...MOVE_SIGNATURES],
    canFail: true,
    compile: (call) =>
      call.args.length === 3
        ? measured('date_sub', call, wholeParts)
        : subtractTimes(call, guardFor(call.type, overflowIn('date_sub', call))),
  },
  {
    kind: 'scalar',
    names: ['date_diff', 'datediff'],
    doc: 'How many boundaries of a part lie between a start and an end. With no part, the first date minus the second.',
    signatures: [
      ...BETWEEN_TWO,
      { args: ['DATE', 'DATE'], returns: INTEGER },
      { args: ['TIMESTAMP', 'TIMESTAMP'], returns: INTEGER },
    ],
    canFail: true,
    compile: (call) =>
      call.args.length === 3
        ? measured('date_diff', call, boundaries)
        : typed(boundaries('day', call.args[1], call.args[0]), INTEGER),
  },
  {
    kind: 'scalar',
    names: ['age'],
    doc: 'The first timestamp minus the second, or today minus the only one, in years, months, days and time.',
    signatures: [
      { args: ['TIMESTAMP', 'TIMESTAMP'], returns: INTERVAL },
      { args: ['TIMESTAMP'], returns: INTERVAL },
    ],
    volatility: 'statement',
    compile: compileAge,
  },
];
