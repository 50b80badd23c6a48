// The path parser and the functions on trees are loaded when a statement first needs them.
import { internalError } from '../../core/errors.js';
import type { PathStep } from '../../core/json-path.js';
import type { SqlType } from '../../core/types.js';
import type { Argument } from '../declaration.js';

type Library = typeof import('./trees.js');

let loaded: Library | undefined;

export async function load(): Promise<void> {
  loaded ??= await import('./trees.js');
}

export function library(): Library {
  if (!loaded) throw internalError('JSON paths are used before they are loaded');
  return loaded;
}

export function pathOf(text: string): readonly PathStep[] {
  return library().parsePath(text);
}

/** For a signature whose arguments after the first are paths: a constant one is checked while the call is bound. */
export function afterPaths(returns: SqlType): (args: readonly Argument[]) => SqlType {
  return ([, ...paths]) => {
    for (const { value } of paths) if (typeof value === 'string') pathOf(value);
    return returns;
  };
}
