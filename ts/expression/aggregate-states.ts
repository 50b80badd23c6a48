import type { SqlType } from '../core/types.js';
import type { Accumulator, Finisher } from '../functions/declaration.js';
import { boundFunction } from '../functions/registry.js';
import { Selection } from '../kernels/selection.js';
import { amended, Lane } from '../kernels/shape.js';
import type { Frame, Vector } from '../kernels/vector.js';
import { jointValidity, reshape } from '../kernels/vectors.js';
import { type Expr, exprKey } from './expr.js';
import { fuseUpdates, type Update } from './fused-updates.js';
import { truthOf } from './logic.js';
import type { Scope } from './scope.js';

export interface AggregateSpec {
  readonly function: string;
  readonly type: SqlType;
  readonly args: readonly Expr[];
  readonly filter?: Expr;
}

export interface StateOptions {
  /** No state gets more rows than this. */
  readonly maxRows: number;
  /** Whether a state may be finished without having had a row. */
  readonly mayBeEmpty: boolean;
  /** Bytes at the start of each state that belong to the caller. */
  readonly reserved?: number;
  /** For ordered functions, if threads share the rows. */
  readonly rank?: () => number;
}

interface Part {
  readonly name: string;
  readonly inputs: readonly Vector[];
  readonly accumulator: Accumulator;
  readonly offset: number;
}

/** Some of a batch's rows, and the accumulators that take them. */
class Feed {
  readonly parts: Part[] = [];
  updates: Update[] | undefined;
  readonly narrower: { key: unknown[]; selection: Selection; mask: () => number; feed: Feed }[] = [];

  constructor(readonly scope: Scope) {}

  /** The feed of those rows for which `mask` gives a set bit. Equal keys share one. */
  narrow(key: unknown[], createMask: () => () => number): { selection: Selection; feed: Feed } {
    let found = this.narrower.find((other) => sameItems(other.key, key));
    if (!found) {
      const selection = new Selection(this.scope.frame);
      this.narrower.push(
        (found = { key, selection, mask: createMask(), feed: new Feed(this.scope.within(selection)) }),
      );
    }
    return found;
  }
}

function sameItems(a: readonly unknown[], b: readonly unknown[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

/** Lays out the state of some aggregate calls, and drives their accumulators. A state starts as zero bytes. */
export class AggregateStates {
  /** Bytes per state, with the reserved ones. */
  size: number;
  private readonly root: Feed;
  private readonly parts: Part[] = [];
  private readonly finishers: Finisher[];
  private readonly notNull = new Map<Vector, Vector>();
  private repeated = { state: 0, addresses: 0 };

  constructor(scope: Scope, calls: readonly AggregateSpec[], options: StateOptions) {
    this.size = options.reserved ?? 0;
    this.root = new Feed(scope);
    this.finishers = calls.map((call) => this.compile(call, options));
  }

  /** Adds the current batch: row i to the i-th state of `states`, an I32 vector of addresses on the scope's frame. */
  update(states: Vector, feed = this.root): void {
    const { count } = feed.scope.frame;
    for (const update of (feed.updates ??= fuseUpdates(feed.scope.frame, feed.parts)))
      update(states.load().data, count);
    for (const { selection, mask, feed: inner } of feed.narrower) {
      if (selection.choose(mask()) > 0) this.update(selection.select(states), inner);
    }
  }

  /** Adds the current batch to one state. */
  updateOne(state: number, feed = this.root): void {
    const { frame } = feed.scope;
    for (const { accumulator, offset } of feed.parts) {
      if (accumulator.updateOne) accumulator.updateOne(state + offset, frame.count);
      else accumulator.update(this.repeat(frame, state), offset, frame.count);
    }
    for (const { selection, mask, feed: inner } of feed.narrower) {
      if (selection.choose(mask()) > 0) this.updateOne(state, inner);
    }
  }

  /** Adds each source state to its target. Both are lists of addresses. */
  merge(targets: number, sources: number, count: number): void {
    for (const { accumulator, offset } of this.parts) accumulator.merge(targets, sources, offset, count);
  }

  /** The result of each call, for an I32 vector of state addresses. */
  finish(states: Vector): Vector[] {
    return this.finishers.map((finisher) => finisher(states));
  }

  private repeat(frame: Frame, state: number): number {
    const addresses = this.repeated.addresses || frame.buffer(Lane.I32);
    if (this.repeated.state !== state) frame.kernels.sequence32(state, 0, addresses, frame.space.capacity);
    this.repeated = { state, addresses };
    return addresses;
  }

  private compile({ function: name, type, args: exprs, filter }: AggregateSpec, options: StateOptions): Finisher {
    const declaration = boundFunction('aggregate', name);
    let { root: feed } = this;
    if (filter) feed = feed.narrow([exprKey(filter)], () => truthOf(this.root.scope.compile(filter))).feed;
    let args = exprs.map((expr) => feed.scope.flat(expr));
    const nullable = declaration.nulls === 'handled' ? [] : args.filter((arg) => arg.shape.nullable);
    if (nullable.length > 0) {
      const { frame } = feed.scope;
      const narrowed = feed.narrow(nullable, () => jointValidity(frame, nullable));
      args = args.map((arg) => this.withoutNulls(narrowed.selection.select(arg)));
      feed = narrowed.feed;
    }
    return declaration.compile({
      frame: feed.scope.frame,
      args,
      type,
      maxRows: options.maxRows,
      mayBeEmpty: options.mayBeEmpty || feed !== this.root,
      rank: declaration.ordered ? options.rank : undefined,
      state: (partName, inputs, create) => {
        let part = feed.parts.find((other) => other.name === partName && sameItems(other.inputs, inputs));
        if (!part) {
          part = { name: partName, inputs, accumulator: create(), offset: this.size };
          this.size += part.accumulator.size;
          feed.parts.push(part);
          this.parts.push(part);
        }
        return part.offset;
      },
    });
  }

  private withoutNulls(vector: Vector): Vector {
    if (!vector.shape.nullable || vector.constant !== undefined) return vector;
    let result = this.notNull.get(vector);
    if (!result) this.notNull.set(vector, (result = reshape(vector, amended(vector.shape, { nullable: false }))));
    return result;
  }
}
