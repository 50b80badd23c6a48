import type { Expr } from '../expression/expr.js';
import { truthOf } from '../expression/logic.js';
import type { Scope } from '../expression/scope.js';
import { Selection } from '../kernels/selection.js';
import { Lane } from '../kernels/shape.js';
import type { Stage } from './operator.js';

/** Passes on some rows of each batch. No column is copied until a later operator asks for it. */
abstract class SelectingStage implements Stage {
  readonly scope: Scope;
  protected readonly selection: Selection;
  private fresh = false;

  constructor(input: Scope) {
    this.selection = new Selection(input.frame);
    this.scope = input.within(this.selection);
  }

  protected abstract select(): void;

  open(): void {
    this.fresh = true;
  }

  next(): boolean {
    if (!this.fresh) return false;
    this.fresh = false;
    this.select();
    return true;
  }
}

export class FilterStage extends SelectingStage {
  private readonly truth: () => number;

  constructor(input: Scope, condition: Expr) {
    super(input);
    this.truth = truthOf(input.compile(condition));
  }

  protected select(): void {
    this.selection.choose(this.truth());
  }
}

export class LimitStage extends SelectingStage {
  private readonly rows: number;

  constructor(
    input: Scope,
    private toSkip: number,
    private toTake: number,
  ) {
    super(input);
    this.rows = input.frame.buffer(Lane.I32);
  }

  get satisfied(): boolean {
    return this.toTake === 0;
  }

  protected select(): void {
    const { selection } = this;
    const all = selection.parent.count;
    const skipped = Math.min(this.toSkip, all);
    const taken = Math.min(this.toTake, all - skipped);
    this.toSkip -= skipped;
    this.toTake -= taken;
    if (taken === all) return selection.moveToRun(0, all);
    selection.kernels.sequence32(skipped, 1, this.rows, taken);
    selection.moveToRows(this.rows, taken);
  }
}
