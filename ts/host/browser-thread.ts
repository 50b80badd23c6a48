import type { Host, Thread, ThreadEntry, ThreadListener } from './host.js';

const REMEDY =
  "Add worker-src 'self' blob: to the Content Security Policy, " +
  'or copy the files of bodkin/dist/browser beside an ES module bundle';

/**
 * Starts a worker from its file. That is missing when a bundler has left it behind, and refused when it comes from
 * another origin; then the worker is started from its text, and hears again what it has been told so far.
 */
export function startThread(entry: ThreadEntry, listener: ThreadListener): Thread {
  let worker: Worker | undefined;
  let isStopped = false;
  /** Kept until the worker first speaks. */
  let unheard: unknown[] | undefined = [];

  function adopt(started: Worker, otherwise: (error: unknown) => void): void {
    worker = started;
    worker.onmessage = (event) => {
      unheard = undefined;
      listener.message(event.data);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      (unheard ? otherwise : listener.failure)(
        event.message ?? `${entry.path} could not be loaded, from its file or from a blob: URL. ${REMEDY}`,
      );
    };
    for (const message of unheard ?? []) worker.postMessage(message);
  }

  async function startFromText(): Promise<void> {
    worker?.terminate();
    worker = undefined;
    const { default: code } = await entry.text();
    if (isStopped) return;
    const url = URL.createObjectURL(new Blob([code], { type: 'text/javascript' }));
    adopt(new Worker(url, { type: 'module' }), listener.failure);
    URL.revokeObjectURL(url);
  }

  const fallBack = (): void => void startFromText().catch(listener.failure);
  try {
    adopt(entry.start(), fallBack);
  } catch {
    fallBack();
  }
  return {
    post(message) {
      worker?.postMessage(message);
      unheard?.push(message);
    },
    // A worker never keeps a page alive.
    hold: () => undefined,
    async stop() {
      isStopped = true;
      worker?.terminate();
    },
  };
}

export const joinCoordinator: Host['joinCoordinator'] = (receive) => {
  globalThis.onmessage = (event) => receive(event.data);
  return (message, transfer) => globalThis.postMessage(message, { transfer });
};

/** All that the caller of a worker needs of a host. */
export const host: Pick<Host, 'startThread' | 'runAs' | 'isInside'> = {
  startThread,
  runAs: (_, work) => work(),
  isInside: () => false,
};
