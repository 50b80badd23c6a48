// Bounds on the results of exact arithmetic, by which the optimiser rules out overflow.
import { DAY_NANOS } from '../../core/calendar.js';
import type { Range, SqlType } from '../../core/types.js';
import type { BoundedArgument, CallFacts } from '../declaration.js';

/** How many units of the type's integer make one whole number, or one day. */
function unitsOf(type: SqlType): { readonly of: 'number' | 'day'; readonly count: bigint } | undefined {
  switch (type.id) {
    case 'INTEGER':
      return { of: 'number', count: 1n };
    case 'DECIMAL':
      return { of: 'number', count: 10n ** BigInt(type.scale) };
    case 'DATE':
      return { of: 'day', count: 1n };
    case 'TIMESTAMP':
      return { of: 'day', count: 86_400n * 10n ** BigInt(type.precision) };
    default:
      return undefined;
  }
}

/** What a cast multiplies the stored integer by, when it does nothing else. */
export function scaleFactor(from: SqlType, to: SqlType): bigint | undefined {
  const source = unitsOf(from);
  const target = unitsOf(to);
  return source && source.of === target?.of && target.count >= source.count ? target.count / source.count : undefined;
}

function product(a: Range, b: Range): Range {
  const corners = [a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max];
  return { min: corners.reduce((x, y) => (x < y ? x : y)), max: corners.reduce((x, y) => (x > y ? x : y)) };
}

export function scaled(range: Range | undefined, factor: bigint | undefined): Range | undefined {
  return range && factor !== undefined ? product(range, { min: factor, max: factor }) : undefined;
}

function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** Bounds on one term of a sum, in the units of the sum's type. */
function termRange({ type: own, value, range }: BoundedArgument, type: SqlType): Range | undefined {
  if (typeof value === 'object' && value && 'nanos' in value) {
    const reach = BigInt(Math.abs(value.months) * 31 + Math.abs(value.days) + 1) + magnitude(value.nanos) / DAY_NANOS;
    return type.id === 'TIMESTAMP' ? scaled({ min: -reach, max: reach }, unitsOf(type)?.count) : undefined;
  }
  const countsDays = [own, type].every(({ id }) => id === 'DATE' || id === 'INTEGER');
  return scaled(range, countsDays ? 1n : scaleFactor(own, type));
}

/** Of the first argument plus `sign` times the second. */
export function sumRange({ args, type }: CallFacts, sign: bigint): Range | undefined {
  const [a, b] = [termRange(args[0], type), scaled(termRange(args[1], type), sign)];
  return a && b && { min: a.min + b.min, max: a.max + b.max };
}

export function productRange({ args: [a, b], type }: CallFacts): Range | undefined {
  const [first, second, result] = [a.type, b.type, type].map((each) => unitsOf(each)?.count);
  return a.range && b.range && first && second && first * second === result ? product(a.range, b.range) : undefined;
}

/** Of a quotient or a remainder of whole numbers, which is no larger than the argument at `limit`. */
export function divisionRange({ args, type }: CallFacts, limit: number): Range | undefined {
  const ranges = args.flatMap(({ range }) => range ?? []);
  if (ranges.length < 2 || [...args, { type }].some((each) => unitsOf(each.type)?.count !== 1n)) return undefined;
  const [low, high] = [magnitude(ranges[limit].min), magnitude(ranges[limit].max)];
  const max = low > high ? low : high;
  return { min: ranges.every(({ min }) => min >= 0n) ? 0n : -max, max };
}

/** Floats overflow to infinity, and not to an error. */
export function isExact({ type }: CallFacts): boolean {
  return type.id !== 'FLOAT';
}
