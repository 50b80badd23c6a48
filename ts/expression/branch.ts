import type { Buffers } from '../kernels/column.js';
import { Selection } from '../kernels/selection.js';
import { type Lane, laneWidth, type Shape } from '../kernels/shape.js';
import type { Vector } from '../kernels/vector.js';
import { inLane } from '../kernels/vectors.js';
import type { Expr } from './expr.js';
import { canFail, isCostly } from './properties.js';
import type { Scope } from './scope.js';

/** An expression that is wanted for only some rows of a batch. If it can fail or is costly, the others are left out. */
export class Branch {
  private readonly vector: Vector;
  private readonly selection: Selection | undefined;

  constructor(
    private readonly scope: Scope,
    expr: Expr,
    allRows = false,
  ) {
    this.selection = !allRows && (canFail(expr) || isCostly(expr)) ? new Selection(scope.frame) : undefined;
    this.vector = (this.selection ? scope.within(this.selection) : scope).flat(expr);
  }

  /** Undefined when every value is NULL. */
  get shape(): Shape | undefined {
    return this.vector.constant === null ? undefined : this.vector.shape;
  }

  /** A function that writes the values of the rows whose bit is set to their places in `into`, and leaves the rest. */
  writer(lane: Lane, into: Buffers): (wanted: number) => void {
    const { selection } = this;
    const { frame } = this.scope;
    const { kernels } = frame;
    const width = laneWidth(lane);
    const vector = inLane(this.vector, lane);
    return (wanted) => {
      const count = selection ? selection.choose(wanted) : frame.count;
      if (count === 0) return;
      const { data, validity } = vector.load();
      if (selection?.rows) {
        kernels.scatter(width, data, selection.rows, into.data, count);
        if (into.validity !== 0) kernels.scatter(0, validity, selection.rows, into.validity, count);
      } else {
        kernels.blend(width, wanted, data, into.data, into.data, count);
        if (into.validity !== 0) kernels.blend(0, wanted, validity, into.validity, into.validity, count);
      }
    };
  }
}
