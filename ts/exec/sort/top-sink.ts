import { INT32_RANGE, INTEGER } from '../../core/types.js';
import type { Expr } from '../../expression/expr.js';
import type { Scope } from '../../expression/scope.js';
import type { Relation } from '../../kernels/column.js';
import { RelationBuilder } from '../../kernels/relation-builder.js';
import { shapeOf } from '../../kernels/shape.js';
import type { Frame, Vector } from '../../kernels/vector.js';
import { strictVector } from '../../kernels/vectors.js';
import type { SortKey } from '../../plan/plan.js';
import type { Sink } from '../operator.js';
import { rankCodes } from './keys.js';
import { runSteps } from '../../kernels/steps.js';
import { TopRows } from './top-rows.js';

export interface TopSinkSpec {
  readonly kind: 'top';
  readonly keys: readonly SortKey[];
  readonly payload: readonly Expr[];
  readonly limit: number;
}

/** Ranking a dictionary pays when there are this many rows for each entry. */
const ROWS_PER_RANKED_ENTRY = 32;

/** The key's values, or the ranks of its codes, which compare far faster than text. */
function compileKey(scope: Scope, key: SortKey): Vector {
  const vector = scope.compile(key.expr);
  const { dictionary } = vector.shape;
  if (!dictionary || dictionary.count * ROWS_PER_RANKED_ENTRY > scope.expectedRows) return vector;
  const { kernels, space } = scope.frame;
  const { ranks, max } = runSteps(kernels, rankCodes(space.scratch, dictionary, key));
  const shape = shapeOf(INTEGER, { range: { min: 0n, max: BigInt(max) } });
  return strictVector(scope.frame, shape, [], (out, count) => kernels.gather(4, ranks, vector.load().data, out, count));
}

/**
 * Gathers rows among which are the first `limit`. The columns are the keys, the payload, and last the morsel of each
 * row: as a last key, it puts the ties of different threads in the input's order.
 */
export class TopSink implements Sink<Relation, Relation> {
  private readonly frame: Frame;
  private readonly top: TopRows;
  private morsel = 0;

  constructor(scope: Scope, { keys, payload, limit }: TopSinkSpec) {
    const frame = (this.frame = scope.frame);
    const morsels = strictVector(frame, shapeOf(INTEGER, { range: INT32_RANGE }), [], (out, count) =>
      frame.kernels.sequence32(Math.min(this.morsel, Number(INT32_RANGE.max)), 0, out, count),
    );
    const vectors = [
      ...keys.map((key) => compileKey(scope, key)),
      ...payload.map((expr) => scope.compile(expr)),
      morsels,
    ];
    this.top = new TopRows(frame, vectors, keys, limit);
  }

  consume(morsel: number): void {
    this.morsel = morsel;
    this.top.add();
  }

  finish(): Relation {
    return this.top.rows();
  }

  combine(parts: Relation[]): Relation {
    const shapes = parts[0].columns.map((column) => column.shape);
    const builder = new RelationBuilder(this.frame.space.keep, shapes);
    for (const { columns, count } of parts) if (count > 0) builder.append(columns, count);
    return builder.finish();
  }
}
