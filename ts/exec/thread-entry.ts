import type { ThreadEntry } from '../host/host.js';

/** The module that worker threads run. */
export const THREAD_ENTRY: ThreadEntry = {
  path: './thread-main.js',
  base: import.meta.url,
  start: () => new Worker(new URL('./thread-main.js', import.meta.url), { type: 'module' }),
  text: () => import('./thread-main.js?text'),
};
