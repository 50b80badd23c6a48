import { AggregateStates } from '../../expression/aggregate-states.js';
import { boundFunction } from '../../functions/registry.js';
import type { Column } from '../../kernels/column.js';
import { RelationBuilder } from '../../kernels/relation-builder.js';
import { Cursor } from '../../kernels/selection.js';
import { Frame, type Vector, type Workspace } from '../../kernels/vector.js';
import { flatten } from '../../kernels/vectors.js';
import type { WindowCall } from '../../plan/plan.js';
import type { Steps } from '../../kernels/steps.js';
import { placesFrom } from './places.js';
import { type Rows, scopeOver } from './rows.js';

/** Each state that keeps its values may hold a whole partition, and a query cannot be cancelled within a batch. */
const LARGE_STATES_AT_ONCE = 32;

/** How many of a call's states to finish in one batch. */
export function statesAtOnce({ capacity }: Workspace, call: WindowCall): number {
  return boundFunction('aggregate', call.function).keepsValues ? LARGE_STATES_AT_ONCE : capacity;
}

/** One aggregate over counted rows, with states that lie in arrays. Every thread lays them out alike. */
export class Aggregator {
  /** Moves over the counted rows that `states` is to take. */
  readonly cursor: Cursor;
  readonly states: AggregateStates;
  readonly size: number;

  constructor(
    readonly space: Workspace,
    counted: Rows,
    readonly call: WindowCall,
  ) {
    this.cursor = new Cursor(space);
    const spec = { function: call.function, type: call.type, args: call.args };
    this.states = new AggregateStates(scopeOver(this.cursor, counted), [spec], {
      maxRows: counted.count,
      mayBeEmpty: true,
    });
    this.size = this.states.size;
  }

  /** Room for the states of one batch. */
  batchOfStates(): number {
    return this.space.scratch.allocate(this.space.capacity * this.size);
  }

  clear(states: number, count: number): void {
    this.cursor.kernels.fillBytes(states, 0, count * this.size);
  }

  /** The addresses of consecutive states, from where `first` says for each batch. */
  addresses(frame: Frame, first: () => number): Vector {
    return placesFrom(frame, [], (out, count) => frame.kernels.sequence32(first(), this.size, out, count));
  }

  finish(addresses: Vector): Vector {
    return flatten(this.states.finish(addresses)[0]);
  }
}

/** Collects the results of states into a column. */
export class Results {
  private readonly frame: Frame;
  private readonly values: Vector;
  private readonly builder: RelationBuilder;
  private next = 0;

  constructor(private readonly aggregator: Aggregator) {
    this.frame = new Frame(aggregator.space);
    this.values = aggregator.finish(aggregator.addresses(this.frame, () => this.next));
    this.builder = new RelationBuilder(aggregator.space.keep, [this.values.shape]);
  }

  *append(states: number, count: number): Steps<void> {
    const step = statesAtOnce(this.frame.space, this.aggregator.call);
    for (let done = 0; done < count; done += step) {
      this.next = states + done * this.aggregator.size;
      this.frame.advance(Math.min(step, count - done));
      this.builder.append([this.values.load()], this.frame.count);
      yield [];
    }
  }

  column(): Column {
    return this.builder.finish().columns[0];
  }
}
