import type { Expr } from '../expression/expr.js';
import type { Scope } from '../expression/scope.js';
import { buffersOf, type CopiedRows, RowCopier } from '../formats/copied-rows.js';
import { ColumnBuffer } from '../kernels/column-buffer.js';
import type { Frame, Vector } from '../kernels/vector.js';
import type { Sink } from './operator.js';
import type { MovingPart } from './parallel/protocol.js';
import { BATCHES_PER_MORSEL } from './sources.js';

export interface CopySinkSpec {
  readonly kind: 'copy';
  readonly exprs: readonly Expr[];
  /** How many rows there are in all. */
  readonly count: number;
}

interface Copies extends MovingPart {
  readonly pieces: readonly (CopiedRows & { readonly morsel: number })[];
}

/** Copies the rows out of linear memory while they are in the cache: in order, and a morsel to a piece. */
export class CopySink implements Sink<Copies, CopiedRows[]> {
  private readonly frame: Frame;
  private readonly vectors: Vector[];
  private readonly columns: ColumnBuffer[];
  private readonly copier: RowCopier;
  private readonly size: number;
  private readonly pieces: Copies['pieces'][number][] = [];
  private morsel = 0;
  private count = 0;

  constructor(scope: Scope, { exprs, count }: CopySinkSpec) {
    const { scratch, capacity } = (this.frame = scope.frame).space;
    this.size = BATCHES_PER_MORSEL * capacity;
    this.vectors = exprs.map((expr) => scope.compile(expr));
    this.columns = this.vectors.map(({ shape }) => new ColumnBuffer(scratch, shape, this.size));
    this.copier = new RowCopier(scratch.heap, count);
  }

  consume(morsel: number): void {
    const { count } = this.frame;
    if (morsel !== this.morsel || this.count + count > this.size) this.flush();
    this.morsel = morsel;
    this.columns.forEach((column, at) => column.write(this.count, this.vectors[at].load(), 0, count));
    this.count += count;
  }

  finish(): Copies {
    this.flush();
    return { pieces: this.pieces, moved: [...new Set(this.pieces.flatMap(buffersOf))] };
  }

  combine(parts: Copies[]): CopiedRows[] {
    return parts.flatMap((part) => part.pieces).sort((a, b) => a.morsel - b.morsel);
  }

  private flush(): void {
    const { count, columns, morsel } = this;
    if (count > 0) this.pieces.push({ ...this.copier.copy({ count, columns }), morsel });
    this.count = 0;
  }
}
