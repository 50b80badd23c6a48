import type { Expr } from '../expression/expr.js';
import type { Scope } from '../expression/scope.js';
import type { Relation } from '../kernels/column.js';
import { joinPieces, type Piece, RelationBuilder } from '../kernels/relation-builder.js';
import type { Frame, Vector } from '../kernels/vector.js';
import type { Sink } from './operator.js';

export interface CollectSinkSpec {
  readonly kind: 'collect';
  readonly exprs: readonly Expr[];
}

/** Gathers the rows into a relation, in the order that one thread would give. Equal expressions share a column. */
export class CollectSink implements Sink<Piece[], Relation> {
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

  finish(): Piece[] {
    return this.builder.pieces;
  }

  combine(parts: Piece[][]): Relation {
    const { count, columns } = joinPieces(this.frame.space.keep, this.builder.shapes, parts.flat());
    const byVector = new Map(this.distinct.map((vector, index) => [vector, columns[index]]));
    return { count, columns: this.outputs.flatMap((vector) => byVector.get(vector) ?? []) };
  }
}
