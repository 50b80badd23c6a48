// Bounds of RANGE frames, which are found by searching the order key for the current row's key plus or minus an offset.
import { BodkinError } from '../../core/errors.js';
import { DATE, HUGEINT, rangeUnion, sameType, type SqlType, typeName } from '../../core/types.js';
import { constant, type Expr } from '../../expression/expr.js';
import { commonType } from '../../functions/coercion.js';
import { boundFunction } from '../../functions/registry.js';
import { resolveCall } from '../../functions/resolve.js';
import type { Column } from '../../kernels/column.js';
import { floatOrdinals, hashable } from '../../kernels/keys.js';
import { isIntegerLane, Lane, laneFor } from '../../kernels/shape.js';
import type { Vector, Workspace } from '../../kernels/vector.js';
import type { SortKey } from '../../plan/plan.js';
import type { Direction } from '../sort/fields.js';
import type { Steps } from '../../kernels/steps.js';
import { placesFrom } from './places.js';
import type { Position } from './position.js';
import { type Rows, scopeOver, wholeColumn } from './rows.js';

/** Plain data. */
export interface RangeSearch extends Direction {
  /** The sorted keys, as I64 or I128 values that compare as they do. */
  readonly keys: Column;
  readonly target: Expr;
}

function castTo(expr: Expr, type: SqlType): Expr {
  return sameType(expr.type, type) ? expr : { kind: 'cast', type, lenient: false, args: [expr] };
}

function operation(name: '+' | '-', operands: readonly Expr[]): Expr {
  const known = operands.map((operand) => ({ type: operand.type }));
  const { args, returns } = resolveCall(boundFunction('scalar', name), known);
  return { kind: 'call', name, type: returns, args: operands.map((operand, index) => castTo(operand, args[index])) };
}

/** The key in a type in which an offset neither overflows nor wraps around midnight. */
function withRoom(key: Expr): Expr {
  if (key.type.id === 'INTEGER') return castTo(key, HUGEINT);
  return key.type.id === 'TIME' ? operation('+', [constant(0n, DATE), key]) : key;
}

function ordinals(values: Vector, wide: boolean): Vector {
  const canonical = hashable(values, wide);
  return canonical.shape.lane === Lane.F64 ? floatOrdinals(canonical) : canonical;
}

export function* prepareSearch(
  space: Workspace,
  rows: Rows,
  order: SortKey,
  offset: Expr,
  preceding: boolean,
): Steps<RangeSearch> {
  const { descending, nullsFirst } = order;
  const key = withRoom(order.expr);
  const moved = operation(preceding === descending ? '+' : '-', [key, offset]);
  const type = commonType(key.type, moved.type);
  if (!type)
    throw new BodkinError(
      'TYPE',
      `A RANGE over ${typeName(key.type)} cannot have an offset of ${typeName(offset.type)}`,
    );
  const target = castTo(moved, type);
  const keys = yield* wholeColumn(space, rows.count, (cursor) => {
    const scope = scopeOver(cursor, rows);
    const values = scope.flat(castTo(key, type));
    const wide =
      isIntegerLane(values.shape.lane) && laneFor(rangeUnion(values.shape, scope.flat(target).shape)) === Lane.I128;
    return ordinals(values, wide);
  });
  return { keys, target, descending, nullsFirst };
}

/** The start of each frame, or with `isEnd` its end. A row whose key is NULL reaches only its peers. */
export function searchedBound(position: Position, search: RangeSearch, isEnd: boolean): Vector {
  const { cursor, partition, peers } = position;
  const { keys, descending, nullsFirst } = search;
  const wide = keys.shape.lane === Lane.I128;
  const targets = ordinals(position.scope.flat(search.target), wide);
  const ofNulls = isEnd ? peers.end : peers.start;
  return placesFrom(cursor, [partition.start, partition.end], (out, count) => {
    const { data, validity } = targets.load();
    if (validity !== 0) cursor.kernels.copyBytes(out, ofNulls.load().data, 4 * count);
    cursor.kernels.windowSearch(
      wide,
      keys.data,
      keys.validity,
      descending,
      nullsFirst,
      isEnd,
      data,
      validity,
      partition.start.data,
      partition.end.data,
      out,
      count,
    );
  });
}
