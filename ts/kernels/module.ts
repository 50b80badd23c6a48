import { internalError } from '../core/errors.js';
import { MODULE_BASE64 } from './generated/module.js';

const compiled = new Map<boolean, Promise<WebAssembly.Module>>();

/** The name, kind and flags that start the memory import. The last byte says "shared, with a maximum". */
const MEMORY_IMPORT = '\x06memory\x02\x03';
const UNSHARED_WITH_MAXIMUM = 1;

/** Compiles the kernels, once per process. One binary serves both kinds of memory: they differ in a single flag. */
export function compileKernels(shared: boolean): Promise<WebAssembly.Module> {
  let module = compiled.get(shared);
  if (!module) {
    const text = atob(MODULE_BASE64);
    const bytes = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
    if (!shared) {
      const at = text.indexOf(MEMORY_IMPORT);
      if (at < 0) throw internalError('the kernels import no shared memory');
      bytes[at + MEMORY_IMPORT.length - 1] = UNSHARED_WITH_MAXIMUM;
    }
    compiled.set(shared, (module = WebAssembly.compile(bytes)));
  }
  return module;
}
