import { BodkinError } from '../core/errors.js';
import { host as callerHost, joinCoordinator } from './browser-thread.js';
import type { Host } from './host.js';
import { secureRandom } from './random.js';

/** A message is the quickest way to a new task: timers are slowed to 4 ms and more. */
function pause(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}

export const host: Host = {
  ...callerHost,
  cores: navigator.hardwareConcurrency || 1,
  canShareMemory: globalThis.crossOriginIsolated === true,
  now: () => Date.now(),
  elapsed: () => performance.now(),
  random: secureRandom,
  pause,
  openUrl: async (name, url, signal) => (await import('./http.js')).openHttp(name, url, signal),
  listFolder: async () => undefined,

  async startExport(path) {
    throw new BodkinError('UNSUPPORTED', `Cannot write '${path}': a browser has no such files`);
  },

  async openFile(path) {
    throw new BodkinError('IO', `Cannot read '${path}': in a browser, give it to db.registerFile first`);
  },

  async openDatabase(path, readOnly) {
    const opfs = await ('FileSystemSyncAccessHandle' in globalThis ? import('./opfs.js') : import('./opfs-page.js'));
    return opfs.openDatabase(path, readOnly);
  },

  print: (stream, line) => (stream === 'stdout' ? console.log(line) : console.error(line)),

  after(milliseconds, callback) {
    const timer = setTimeout(callback, milliseconds);
    return () => clearTimeout(timer);
  },

  joinCoordinator,
};
