// Turns conditions into tests that kernels run on encoded chunks.
import { INT64_RANGE, type Range, rangeIntersection } from '../../core/types.js';
import { type Compare, type Expr, mirrored } from '../../expression/expr.js';
import { truthOf } from '../../expression/logic.js';
import { isVolatile, soleColumn } from '../../expression/properties.js';
import type { Scope } from '../../expression/scope.js';
import { smallDomain, tabulate } from '../../expression/tabulate.js';
import { Lane, type Shape } from '../../kernels/shape.js';

/** Passes stored integers from `min` to `max` that, given a `set`, have their bit `value - min` set. Never NULL. */
export interface StoredTest extends Range {
  readonly set: number;
}

/** Whether a column's chunks all hold integers, which for text are codes and for floats are ordinals. */
export function holdsIntegers(shape: Shape): boolean {
  return shape.lane === Lane.I32 || shape.lane === Lane.I64 || shape.lane === Lane.F64;
}

/** The stored integers that are equal to a float. */
function ordinalsOf(value: number): Range {
  if (value === 0) return { min: -1n, max: 0n };
  const bits = Number.isNaN(value) ? 0x7ff8n << 48n : new BigInt64Array(Float64Array.of(value).buffer)[0];
  const ordinal = bits < 0n ? bits ^ INT64_RANGE.max : bits;
  return { min: ordinal, max: ordinal };
}

function rangeOf({ op, args }: Compare): Range | undefined {
  const [column, other] = args[0].kind === 'column' ? args : [args[1], args[0]];
  if (column.kind !== 'column' || other.kind !== 'constant') return undefined;
  const { value } = other;
  if (typeof value !== 'number' && typeof value !== 'bigint') return undefined;
  const equal = typeof value === 'number' ? ordinalsOf(value) : { min: value, max: value };
  switch (column === args[0] ? op : mirrored(op)) {
    case '=':
      return equal;
    case '<':
      return { min: INT64_RANGE.min, max: equal.min - 1n };
    case '<=':
      return { min: INT64_RANGE.min, max: equal.max };
    case '>':
      return { min: equal.max + 1n, max: INT64_RANGE.max };
    case '>=':
      return { min: equal.min, max: INT64_RANGE.max };
    default:
      return undefined;
  }
}

const NOTHING: StoredTest = { min: 1n, max: 0n, set: 0 };

export function rangeTest(a: Range, b: Range = INT64_RANGE): StoredTest {
  const { min, max } = rangeIntersection(a, b);
  return min <= max ? { min, max, set: 0 } : NOTHING;
}

/** The condition as a test of one column's stored integers, if it can be one. `scope` has the scan's columns. */
export function storedTest(scope: Scope, condition: Expr): StoredTest | undefined {
  const column = soleColumn(condition);
  if (typeof column === 'string' || isVolatile(condition)) return undefined;
  const input = scope.compile(column);
  if (!holdsIntegers(input.shape)) return undefined;
  const range = condition.kind === 'compare' && !input.shape.dictionary ? rangeOf(condition) : undefined;
  if (range) return rangeTest(range);
  const domain = smallDomain(scope, input);
  if (!domain) return undefined;
  return tabulate(scope, condition, column, input, domain, (results) => {
    const { kernels, heap, count, space } = results.frame;
    const truth = truthOf(results)();
    const passing = space.scratch.values(Lane.I32, count);
    const size = kernels.bitsToRows(truth, passing, count);
    if (size === 0) return NOTHING;
    const first = heap.views.u32[passing >>> 2];
    const last = heap.views.u32[(passing >>> 2) + size - 1];
    // A dictionary stores NULL as a code. Other chunks keep it in a bitmap, which tests do not let pass.
    if (first === 0 && input.shape.nullable && !input.shape.dictionary) return undefined;
    const span = last - first + 1;
    const set = size === span ? 0 : scope.frame.space.scratch.values(Lane.Bit, span);
    if (set !== 0) kernels.bitsCopy(set, 0, truth, first, span);
    return { min: domain.bias + BigInt(first), max: domain.bias + BigInt(last), set };
  });
}
