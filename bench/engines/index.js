/**
 * How to open each engine, in the order in which they are trusted: answers are checked against the first of a run.
 * An engine has `load(schema, folder)`, `run(sql)`, which gives a complete result in the engine's own form,
 * `arrays(result)`, `memory()` and `close()`. Each is imported on demand, so that a profile shows only its own work.
 */
export const ENGINES = {
  native1: async () => (await import('./native.js')).openNative(1),
  native2: async () => (await import('./native.js')).openNative(2),
  wasm: async () => (await import('./wasm.js')).openWasm(),
  sqljs: async () => (await import('./sqljs.js')).openSqlJs(),
  bodkin1: async () => (await import('./bodkin.js')).openBodkin(1),
  bodkin2: async () => (await import('./bodkin.js')).openBodkin(2),
};

/** Each pair is shown as how many times as fast the first is as the second. */
export const COMPARISONS = [
  ['bodkin1', 'wasm'],
  ['bodkin2', 'native2'],
  ['bodkin2', 'bodkin1'],
  // Shows how much the second core gives on this machine, at the time.
  ['native2', 'native1'],
  ['bodkin1', 'sqljs'],
];
