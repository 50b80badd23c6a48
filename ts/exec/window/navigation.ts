// Functions that give the value of another row.
import { BOOLEAN, INTEGER } from '../../core/types.js';
import { columnRef, constant, type Expr, isNull, not } from '../../expression/expr.js';
import { Scope } from '../../expression/scope.js';
import { Lane, shapeOf } from '../../kernels/shape.js';
import { Vector } from '../../kernels/vector.js';
import { flatten } from '../../kernels/vectors.js';
import type { WindowCall } from '../../plan/plan.js';
import type { Marks } from './marks.js';
import type { Ranking } from './ordered.js';
import {
  amongMarks,
  lengthOf,
  nullUnless,
  piecesTable,
  placesColumn,
  placesFrom,
  placesOfMarks,
  type Span,
  valuesAt,
} from './places.js';
import type { Position } from './position.js';
import { Selector } from './ranked.js';
import { columnOf } from './rows.js';

const ONE = constant(1n, INTEGER);

/** The sign of the offset of the functions that take no notice of the frame, by name. */
export const SHIFTS: Readonly<Record<string, number | undefined>> = { lag: -1, lead: 1 };

/** The value at each of `places` where its bit in `found` is set, and otherwise the fallback. */
function valueOrElse(position: Position, value: Expr, places: Vector, found: number, fallback?: Expr): Vector {
  const { cursor, scope, rows } = position;
  const values = value.kind === 'column' ? valuesAt(columnOf(rows, value), places) : scope.compile(value);
  const isFound = new Vector(cursor, shapeOf(BOOLEAN, { nullable: false }), (out) => {
    places.load();
    out.data = found;
  });
  return chosen(isFound, values, scope.compile(fallback ?? constant(null, value.type)));
}

/** CASE WHEN `condition` THEN `then` ELSE `otherwise` END */
function chosen(condition: Vector, then: Vector, otherwise: Vector): Vector {
  const vectors = [condition, then, otherwise];
  const args = vectors.map(({ shape, constant: value }, id) =>
    value === undefined ? columnRef({ id, type: shape.type }) : constant(value, shape.type),
  );
  return new Scope(condition.frame, (id) => vectors[id], 0).compile({ kind: 'case', type: then.shape.type, args });
}

/** lead and lag. `counted` marks the rows that are not ignored. */
export function compileShift(position: Position, call: WindowCall, sign: number, counted: Marks | undefined): Vector {
  const { cursor } = position;
  const [value, offset = ONE, fallback] = call.args;
  const steps = position.integer(offset);
  const { start, end } = amongMarks(counted, position.partition);
  const found = cursor.buffer(Lane.Bit);
  const places = placesFrom(cursor, [start, end], (out, count) => {
    const { index = 0, places: marked = 0 } = counted ?? {};
    cursor.kernels.windowNeighbours(
      index,
      marked,
      cursor.first,
      steps.load().data,
      sign,
      start.data,
      end.data,
      out,
      found,
      count,
    );
  });
  const result = valueOrElse(position, value, places, found, fallback);
  return steps.shape.nullable ? nullUnless(position.scope.flat(not(isNull(offset))), flatten(result)) : result;
}

/**
 * first_value, last_value and nth_value, over frames whose `pieces` are among the `counted` rows. With a
 * `ranking`, rows are counted in its order.
 */
export function compileNth(
  position: Position,
  call: WindowCall,
  pieces: readonly Span[],
  counted: Marks | undefined,
  ranking: Ranking | undefined,
): Vector {
  const { cursor } = position;
  const { kernels } = cursor;
  const [value, nth = ONE] = call.args;
  const nths = call.function === 'last_value' ? undefined : position.integer(nth);
  const selector = ranking?.count && new Selector(cursor, placesColumn(ranking.ranks), ranking.count, pieces);
  const zeros = placesFrom(cursor, [], (out, count) => kernels.sequence32(0, 0, out, count));
  const spans = selector ? [{ start: zeros, end: lengthOf(...pieces) }] : pieces;
  const table = piecesTable(spans);
  const found = cursor.buffer(Lane.Bit);
  const numbers = placesFrom(cursor, [], (out, count) => {
    kernels.bitsFill(found, false, count);
    kernels.windowNth(table(), spans.length, nths?.load().data ?? 0, nths?.validity ?? 0, out, found, count);
    if (selector) selector.select(out, out);
  });
  // With no marks at all, mark 0 would be the relation's end.
  return valueOrElse(position, value, counted?.count === 0 ? numbers : placesOfMarks(counted, numbers), found);
}
