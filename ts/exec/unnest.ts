import { LIMITS } from '../core/limits.js';
import { type NamedExpr, Scope } from '../expression/scope.js';
import { ADDRESSES, unpackedVector } from '../functions/nested/packing.js';
import { elementType } from '../functions/nested/types.js';
import { partsTable } from '../functions/text/results.js';
import { Selection } from '../kernels/selection.js';
import { Lane } from '../kernels/shape.js';
import { Vector } from '../kernels/vector.js';
import type { Unnest } from '../plan/plan.js';
import type { Stage } from './operator.js';
import { type Stream, withStep } from './stream.js';

export interface UnnestSpec {
  readonly kind: 'unnest';
  readonly lists: readonly NamedExpr[];
}

/** An element takes at least a byte, which bounds the rows that one list gives. */
export function unnestStream(input: Stream, { lists }: Unnest): Stream {
  return withStep(input, { kind: 'unnest', lists }, LIMITS.valueBytes);
}

/** Repeats each row once per element of its longest list. An element is unpacked only if a later operator reads it. */
export class UnnestStage implements Stage {
  readonly scope: Scope;
  private readonly selection: Selection;
  private readonly loadLists: () => number;
  private readonly width: number;
  private readonly outputs: number;
  private readonly progress: number;
  private readonly rows: number;

  constructor(input: Scope, { lists }: UnnestSpec) {
    const { frame } = input;
    const { scratch } = frame.space;
    const selection = (this.selection = new Selection(frame));
    const addresses = lists.map(() => frame.buffer(Lane.I32));
    this.loadLists = partsTable(
      frame,
      lists.map(({ expr }) => input.flat(expr)),
    );
    this.width = lists.length;
    this.outputs = scratch.write(new Uint8Array(Uint32Array.from(addresses).buffer));
    this.progress = scratch.allocate(4 * (1 + this.width));
    this.rows = frame.buffer(Lane.I32);

    const elements = new Map(
      lists.map(({ id, expr }, index) => {
        const located = new Vector(selection, ADDRESSES, (out) => (out.data = addresses[index]));
        return [id, unpackedVector(located, elementType(expr.type))];
      }),
    );
    const repeated = input.within(selection);
    this.scope = new Scope(selection, (id) => elements.get(id) ?? repeated.find(id), input.expectedRows);
  }

  open(): void {
    this.selection.kernels.fillBytes(this.progress, 0, 4 * (1 + this.width));
  }

  next(): boolean {
    const { selection, outputs, width, progress, rows } = this;
    const { kernels, space, count } = selection.parent;
    selection.moveToRows(
      rows,
      kernels.packedUnnest(this.loadLists(), outputs, width, progress, rows, space.capacity, count),
    );
    return selection.count > 0;
  }
}
