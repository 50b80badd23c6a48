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
import { TopRows } from './top-rows.js';

export interface TopSinkSpec {
  readonly kind: 'top';
  readonly keys: readonly SortKey[];
  readonly payload: readonly Expr[];
  readonly limit: number;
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
    const vectors: Vector[] = [...keys.map((key) => key.expr), ...payload].map((expr) => scope.compile(expr));
    this.top = new TopRows(frame, [...vectors, morsels], keys, limit);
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
