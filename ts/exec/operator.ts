import type { Expr } from '../expression/expr.js';
import type { Scope } from '../expression/scope.js';
import type { Work } from './parallel/work.js';
import type { Scheduler } from './scheduler.js';

/** The start of a pipeline. Its rows come in morsels, which threads claim one at a time. */
export interface Source {
  readonly scope: Scope;
  readonly morsels: number;
  /** Conditions that the source was given and leaves to filters after it. */
  readonly residual?: readonly Expr[];
  /** Fetches what only the coordinator can. False if the source must stay on the coordinator. */
  preload?(coordinator: Coordinator): Promise<boolean>;
  open(morsel: number): void;
  /** Moves the scope's frame to the morsel's next batch, which may be empty. False when there is none. */
  next(): boolean;
}

/** Turns each batch of the operator before it into any number of batches. */
export interface Stage {
  readonly scope: Scope;
  /** A new batch has come in. */
  open(): void;
  /** Moves the scope's frame on, in bounded time: the batch may be empty. False when the input batch is used up. */
  next(): boolean;
  /** The stage wants no more input. */
  readonly satisfied?: boolean;
  /** Called on one thread after all have seen all input. `next` then gives the rows that had to wait for that. */
  drain?(): void;
}

/** Has the threads' sinks do a sequel that is as much work as `rows` rows are, and gives their parts. */
export type Team<Sequel> = (sequel: Sequel, rows: number) => Promise<unknown[]>;

/** The end of a pipeline, on one thread. */
export interface Sink<Part, Result, Sequel = unknown> {
  /** Takes the current batch of the scope that the sink was made for. A thread's morsels come in ascending order. */
  consume(morsel: number): void;
  /** Plain data that leads to what this thread has gathered, which must lie in the workspace's `keep`. */
  finish(): Part;
  /** Runs on the coordinator, with every thread's part; its own is the first. */
  combine(parts: Part[], scheduler: Scheduler, team: Team<Sequel>): Result | Promise<Result>;
  /** This thread's share in a sequel, which is plain data. */
  carryOn?(sequel: Sequel): Work;
}

/** What long work on the coordinator calls between its bounded steps. */
export interface Coordinator {
  /** Whether it is time to `pause`. */
  due(): boolean;
  /** Lets the event loop run, and throws if the query has been cancelled. */
  pause(): Promise<void>;
}
