import type { Kernels } from './heap.js';

/** A kernel and its arguments, as plain data that any thread can run. */
export type KernelCall = { [Name in keyof Kernels]: readonly [Name, ...Parameters<Kernels[Name]>] }[keyof Kernels];

/**
 * Long work, written once for both ways of running it. It yields calls that are independent of each other, each of
 * bounded length, and is resumed when all have run. Yielding none offers a pause.
 */
export type Steps<Result> = Generator<readonly KernelCall[], Result, void>;

export function runCall(kernels: Kernels, [name, ...args]: KernelCall): void {
  (kernels[name] as (...values: readonly unknown[]) => unknown)(...args);
}

/** Runs all the steps on this thread, without a pause. */
export function runSteps<Result>(kernels: Kernels, steps: Steps<Result>): Result {
  for (let step = steps.next(); ; step = steps.next()) {
    if (step.done) return step.value;
    for (const call of step.value) runCall(kernels, call);
  }
}

/** Rows that one call of a simple kernel covers. A multiple of any word of a bitmap. */
export const STRETCH_ROWS = 1 << 17;

/** A call for each stretch of `count` rows. */
export function stretches(
  count: number,
  call: (first: number, size: number, index: number) => KernelCall,
): KernelCall[] {
  const calls: KernelCall[] = [];
  for (let first = 0; first < count; first += STRETCH_ROWS) {
    calls.push(call(first, Math.min(STRETCH_ROWS, count - first), calls.length));
  }
  return calls;
}

/** Runs steps that are independent of each other side by side, so that their calls are shared out together. */
export function* abreast(all: readonly Steps<void>[]): Steps<void> {
  for (;;) {
    const steps = all.map((one) => one.next());
    if (steps.every((step) => step.done)) return;
    yield steps.flatMap((step) => step.value ?? []);
  }
}

/** Calls that must not run at the same time. */
export function* inTurn(calls: readonly KernelCall[]): Steps<void> {
  for (const call of calls) yield [call];
}
