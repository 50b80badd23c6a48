// Most of a program never waits, and a promise for every step would make it many times as slow. So a step gives its
// result at once where it can, and a promise where it ran a query or let the event loop run.

export type Eventual<T> = T | Promise<T>;

export function after<A, B>(first: Eventual<A>, next: (value: A) => Eventual<B>): Eventual<B> {
  return first instanceof Promise ? first.then(next) : next(first);
}

/** try and catch. */
export function attempt<T>(body: () => Eventual<T>, recover: (error: unknown) => Eventual<T>): Eventual<T> {
  try {
    const result = body();
    return result instanceof Promise ? result.catch(recover) : result;
  } catch (error) {
    return recover(error);
  }
}

type Step<T> = (index: number) => Eventual<T | undefined>;

async function resume<T>(
  pending: Promise<T | undefined>,
  from: number,
  count: number,
  step: Step<T>,
): Promise<T | undefined> {
  let result: T | undefined = await pending;
  for (let index = from; index < count && result === undefined; index++) {
    const next = step(index);
    result = next instanceof Promise ? await next : next;
  }
  return result;
}

/** Runs up to `count` steps, until one gives a result. */
export function firstResult<T>(count: number, step: Step<T>): Eventual<T | undefined> {
  for (let index = 0; index < count; index++) {
    const result = step(index);
    if (result instanceof Promise) return resume(result, index + 1, count, step);
    if (result !== undefined) return result;
  }
  return undefined;
}

/** The results of `count` steps, run one after another. */
export function collect<T>(count: number, step: (index: number) => Eventual<T>): Eventual<T[]> {
  const results: T[] = [];
  const done = firstResult(count, (index) => after(step(index), (result) => void results.push(result)));
  return after(done, () => results);
}

/** try and finally. */
export function ensuring<T>(body: () => Eventual<T>, cleanUp: () => void): Eventual<T> {
  let result: Eventual<T> | undefined;
  try {
    result = body();
    return result instanceof Promise ? result.finally(cleanUp) : result;
  } finally {
    if (!(result instanceof Promise)) cleanUp();
  }
}
