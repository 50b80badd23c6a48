// What the coordinator and its worker threads say to each other.
import type { ErrorCode } from '../../core/errors.js';
import type { Job } from './work.js';

/** A reply has the id of its request. */
export interface Envelope<Content> {
  readonly id: number;
  readonly content: Content;
}

export type Request =
  | { readonly kind: 'attach'; readonly module: WebAssembly.Module; readonly memory: WebAssembly.Memory }
  | { readonly kind: 'job'; readonly job: Job; readonly control: Int32Array; readonly seat: number };

/** A part with buffers that are handed over to the coordinator, and not copied. */
export interface MovingPart {
  readonly moved: ArrayBuffer[];
}

export type Reply =
  | { readonly kind: 'ready' }
  | { readonly kind: 'done'; readonly part: unknown }
  | { readonly kind: 'failed'; readonly code: ErrorCode; readonly message: string };

// A job's control words lie in a buffer of their own, since a busy worker may look at them after the query has ended.
export const NEXT_UNIT = 0;
/** Set when the job has failed or been cancelled. */
export const STOPPED = 1;
/** From here, a word per worker. Whoever sets it first decides whether the worker takes part, and so must reply. */
export const SEATS = 2;

export const SEAT_OPEN = 0;
export const SEAT_TAKEN = 1;
export const SEAT_CLOSED = 2;
/** The worker's reply is on its way. */
export const SEAT_ANSWERED = 3;
