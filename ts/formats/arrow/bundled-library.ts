// What the browser build has in place of library.ts. A request of its own would hold up the start, so Arrow comes in
// the file of each entry that gives results. Workers give none, and go without.
import { internalError } from '../../core/errors.js';
import type { ArrowLibrary } from './library.js';

let library: ArrowLibrary | undefined;
let load: (() => ArrowLibrary) | undefined;

export function provideArrow(loader: () => ArrowLibrary): void {
  load = loader;
}

export async function prepareArrow(): Promise<void> {}

export function arrowLibrary(): ArrowLibrary {
  library ??= load?.();
  if (!library) throw internalError('apache-arrow was needed on a thread that does not have it');
  return library;
}
