// Tracks, for this thread, the functions whose `load` has finished.
import type { ScalarFunction } from './declaration.js';
import { boundFunction } from './registry.js';

const loaded = new Set<string>();

export function isLoaded({ names, load }: ScalarFunction): boolean {
  return !load || loaded.has(names[0]);
}

/** What a worker must load before it compiles this thread's plans. */
export function loadedFunctions(): string[] {
  return [...loaded];
}

export async function loadFunctions(names: readonly string[]): Promise<void> {
  for (const name of names) {
    await boundFunction('scalar', name).load?.();
    loaded.add(name);
  }
}
