import type { Expr } from '../expression/expr.js';
import type { Scope } from '../expression/scope.js';
import type { Relation } from '../kernels/column.js';
import { type Gathered, joinPieces, RelationBuilder } from '../kernels/relation-builder.js';
import type { Frame, Vector } from '../kernels/vector.js';
import type { Sink } from './operator.js';
import { shareSteps } from './parallel/share-steps.js';
import type { Scheduler } from './scheduler.js';

/** So many values are copied in the time that a plain pipeline takes for a row. */
const COPIES_PER_ROW = 8;

export interface CollectSinkSpec {
  readonly kind: 'collect';
  readonly exprs: readonly Expr[];
}

/** Gathers the rows into a relation, in the order that one thread would give. Equal expressions share a column. */
export class CollectSink implements Sink<Gathered, Relation> {
  private readonly frame: Frame;
  private readonly outputs: Vector[];
  private readonly distinct: Vector[];
  private readonly builder: RelationBuilder;

  constructor(scope: Scope, { exprs }: CollectSinkSpec) {
    this.frame = scope.frame;
    this.outputs = exprs.map((expr) => scope.compile(expr));
    this.distinct = [...new Set(this.outputs)];
    this.builder = new RelationBuilder(
      scope.frame.space.keep,
      this.distinct.map((vector) => vector.shape),
    );
  }

  consume(morsel: number): void {
    for (const vector of this.distinct) vector.load();
    this.builder.append(this.distinct, this.frame.count, morsel);
  }

  finish(): Gathered {
    return this.builder.measured();
  }

  async combine(parts: Gathered[], scheduler: Scheduler): Promise<Relation> {
    const rows = parts.reduce((sum, { pieces }) => pieces.reduce((all, piece) => all + piece.count, sum), 0);
    const steps = joinPieces(this.frame.space.keep, this.builder.shapes, parts);
    const { count, columns } = await shareSteps(scheduler, rows / COPIES_PER_ROW, steps);
    const byVector = new Map(this.distinct.map((vector, index) => [vector, columns[index]]));
    return { count, columns: this.outputs.flatMap((vector) => byVector.get(vector) ?? []) };
  }
}
