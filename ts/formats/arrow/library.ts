// Importing apache-arrow costs Node about 100 ms, and its modules import one another, so that `apache-arrow/table`
// alone costs nearly as much. Yet `toArrow()` is synchronous. So where the runtime can load an ES module synchronously,
// the library is loaded on first use; elsewhere, while the database opens. Either way it is the very module that the
// user's own `import` gives, so that `instanceof` holds.
import { internalError } from '../../core/errors.js';
import type * as Arrow from './classes.js';

export type ArrowLibrary = typeof Arrow;

const PACKAGE = 'apache-arrow';

let library: ArrowLibrary | undefined;

/** A way to load the library synchronously, if there is one. */
function synchronousLoader(): (() => ArrowLibrary) | undefined {
  const runtime = globalThis.process as NodeJS.Process | undefined;
  if (!runtime?.features?.require_module || !runtime.getBuiltinModule) return undefined;
  try {
    const path = runtime.getBuiltinModule('url').fileURLToPath(import.meta.resolve(PACKAGE));
    const load = runtime.getBuiltinModule('module').createRequire(import.meta.url);
    return () => {
      try {
        return load(path) as ArrowLibrary;
      } catch {
        // A module cannot be required while an `import()` of it is under way. Its CommonJS twin can.
        return load(PACKAGE) as ArrowLibrary;
      }
    };
  } catch {
    // In a bundle the package has no file of its own.
    return undefined;
  }
}

/** Makes sure that `arrowLibrary` can answer. A database awaits this as it opens. */
export async function prepareArrow(): Promise<void> {
  if (!library && !synchronousLoader()) library = await import('./classes.js');
}

export function arrowLibrary(): ArrowLibrary {
  library ??= synchronousLoader()?.();
  if (!library) throw internalError('apache-arrow was needed before it was loaded');
  return library;
}
