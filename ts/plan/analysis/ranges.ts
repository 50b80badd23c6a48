import { type Range, rangeContains, type SqlType, typeRange } from '../../core/types.js';
import { argsOf, type Call, type ColumnId, columnRef, type Expr, mapArgs } from '../../expression/expr.js';
import { canFail } from '../../expression/properties.js';

/** Gives bounds on a column's values, where they are narrower than its type's. */
export type RangeLookup = (id: ColumnId) => { readonly range: Range | undefined };

const NANOS_PER_DAY = 86_400_000_000_000n;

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

function scaled(range: Range | undefined, factor: bigint | undefined): Range | undefined {
  return range && factor !== undefined ? product(range, { min: factor, max: factor }) : undefined;
}

function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

/** Bounds on the values of exact arithmetic. There are none when any step might overflow or is not understood. */
export function rangeOf(expr: Expr, lookup: RangeLookup): Range | undefined {
  const bounds = typeRange(expr.type);
  if (!bounds) return undefined;
  if (expr.kind === 'column') return lookup(expr.id).range ?? bounds;
  let range: Range | undefined;
  if (expr.kind === 'constant' && typeof expr.value === 'bigint') range = { min: expr.value, max: expr.value };
  if (expr.kind === 'cast') range = scaled(rangeOf(expr.args[0], lookup), scaleFactor(expr.args[0].type, expr.type));
  if (expr.kind === 'call') range = callRange(expr, lookup);
  if (!range || (expr.type.id === 'INTEGER' && expr.type.unsigned && range.min < 0n)) return undefined;
  return rangeContains(bounds, range) ? range : undefined;
}

function callRange({ name, args, type }: Call, lookup: RangeLookup): Range | undefined {
  if (name === 'negate') return scaled(rangeOf(args[0], lookup), -1n);
  if (args.length !== 2) return undefined;
  if (name === '+' || name === '-') {
    const [a, b] = args.map((arg) => termRange(arg, type, lookup));
    const added = name === '+' ? b : scaled(b, -1n);
    return a && added && { min: a.min + added.min, max: a.max + added.max };
  }
  if (name !== '*' && name !== '%' && name !== '//') return undefined;
  const [a, b] = args.map((arg) => rangeOf(arg, lookup));
  const [first, second, result] = [args[0].type, args[1].type, type].map((each) => unitsOf(each)?.count);
  if (!a || !b || !first || !second) return undefined;
  if (name === '*') return first * second === result ? product(a, b) : undefined;
  if (first !== 1n || second !== 1n || result !== 1n) return undefined;
  const limit = name === '%' ? b : a;
  const max = magnitude(limit.min) > magnitude(limit.max) ? magnitude(limit.min) : magnitude(limit.max);
  return { min: a.min >= 0n && b.min >= 0n ? 0n : -max, max };
}

/** Bounds on one term of a sum, in the units of the sum's type. */
function termRange(term: Expr, type: SqlType, lookup: RangeLookup): Range | undefined {
  if (term.kind === 'constant' && typeof term.value === 'object' && term.value && 'nanos' in term.value) {
    const { months, days, nanos } = term.value;
    const reach = BigInt(Math.abs(months) * 31 + Math.abs(days) + 1) + magnitude(nanos) / NANOS_PER_DAY;
    return type.id === 'TIMESTAMP' ? scaled({ min: -reach, max: reach }, unitsOf(type)?.count) : undefined;
  }
  const countsDays = [term.type, type].every(({ id }) => id === 'DATE' || id === 'INTEGER');
  return scaled(rangeOf(term, lookup), countsDays ? 1n : scaleFactor(term.type, type));
}

/** Whether a function that is declared able to fail cannot do so on any row, for the way in which it is called. */
function isHarmless({ name, args, type }: Call, lookup: RangeLookup): boolean {
  switch (name) {
    case '+':
    case '-':
    case '*':
    case '/':
    case 'negate':
    case 'abs':
      return type.id === 'FLOAT';
    case 'date_part':
      return args[0].kind === 'constant' && args[1].type.id !== 'INTERVAL';
    case 'date_trunc': {
      // Only a value near the start of its type's range can be cut to one before it.
      const reachesYearOne = type.id === 'DATE' || (type.id === 'TIMESTAMP' && type.precision < 9);
      return args[0].kind === 'constant' && reachesYearOne && (rangeOf(args[1], lookup)?.min ?? -1n) >= 0n;
    }
    case 'regexp_matches':
    case 'regexp_full_match':
      return args.slice(1).every((arg) => arg.kind === 'constant');
    default:
      return false;
  }
}

/** `canFail`, less what the types and ranges of the arguments rule out. */
export function mayFail(expr: Expr, lookup: RangeLookup): boolean {
  if (!canFail(expr) || rangeOf(expr, lookup)) return false;
  if (argsOf(expr).some((arg) => mayFail(arg, lookup))) return true;
  if (expr.kind === 'call' && isHarmless(expr, lookup)) return false;
  return canFail(mapArgs(expr, (arg) => (arg.kind === 'constant' ? arg : columnRef({ id: 0, type: arg.type }))));
}
