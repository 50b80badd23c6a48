// The one place where a name in SQL becomes a file.
import { BodkinError } from '../../core/errors.js';
import { LIMITS } from '../../core/limits.js';
import { listAmong, matchingFiles } from '../../formats/sets/patterns.js';
import type { OpenSource } from '../../formats/source.js';
import type { ByteSource, Export, ExportKind } from '../../host/host.js';
import type { StatementContext } from '../context.js';

const SCHEME = /^[a-z][a-z\d+.-]+:\/\//i;

function checkExternalAccess({ engine }: StatementContext, action: string, name: string): void {
  if (engine.externalAccess) return;
  throw new BodkinError('IO', `Cannot ${action} '${name}': with externalAccess off, SQL only reads registered files`);
}

/** Reading a file can be long, so it lets the event loop run, and hears cancellation even while it waits. */
function paced({ pacer }: StatementContext, open: OpenSource): OpenSource {
  const aborter = new AbortController();
  const waiting = async <T>(work: () => Promise<T>): Promise<T> => {
    if (pacer.due()) await pacer.pause();
    pacer.check();
    try {
      return await pacer.waitFor(work(), () => aborter.abort());
    } catch (error) {
      pacer.check();
      throw error;
    }
  };
  return async () => {
    const source = await waiting(() => open(aborter.signal));
    return { ...source, read: (...range) => waiting(() => source.read(...range)) };
  };
}

function externalFile({ engine: { host } }: StatementContext, name: string): OpenSource {
  if (!SCHEME.test(name)) return () => host.openFile(name);
  if (!/^(https?|file):/i.test(name)) {
    throw new BodkinError('UNSUPPORTED', `Cannot read '${name}': a URL must start with http, https or file`);
  }
  if (/^file:/i.test(name)) return () => host.openUrl(name, name);
  // One statement sees one version of the file, and asks for its size once.
  let opened: Promise<ByteSource> | undefined;
  return (signal) => (opened ??= host.openUrl(name, name, signal));
}

async function matching(context: StatementContext, pattern: string): Promise<OpenSource[]> {
  const { files, host } = context.engine;
  const registered = files.has(pattern) ? [pattern] : await matchingFiles(listAmong([...files.keys()]), pattern);
  if (registered.length > 0) return registered.flatMap((name) => files.get(name) ?? []);
  checkExternalAccess(context, 'read', pattern);
  const isGlob = /[*?[]/.test(pattern);
  if (SCHEME.test(pattern) || (!isGlob && !(await host.listFolder(pattern)))) return [externalFile(context, pattern)];
  const names = await matchingFiles(async (folder) => {
    if (context.pacer.due()) await context.pacer.pause();
    return host.listFolder(folder || '.');
  }, pattern);
  if (names.length === 0) throw new BodkinError('IO', `Cannot read '${pattern}': no file matches it`);
  return (names.includes(pattern) ? [pattern] : names).map((name) => () => host.openFile(name));
}

/** The files that some names, globs and folders stand for. Registered files come before those of the host. */
export async function findFiles(context: StatementContext, patterns: readonly string[]): Promise<OpenSource[]> {
  let found: OpenSource[] = [];
  for (const pattern of patterns) {
    if (pattern === '') throw new BodkinError('IO', 'A file name cannot be empty');
    found = found.concat(await matching(context, pattern));
    if (found.length > LIMITS.files)
      throw new BodkinError('LIMIT', `One table can be read from at most ${LIMITS.files} files`);
  }
  return found.map((open) => paced(context, open));
}

export function startExport(context: StatementContext, path: string, kind: ExportKind): Promise<Export> {
  checkExternalAccess(context, 'write', path);
  if (path === '') throw new BodkinError('IO', 'A file name cannot be empty');
  if (SCHEME.test(path))
    throw new BodkinError('UNSUPPORTED', `Cannot write '${path}': COPY writes to paths, not to URLs`);
  if (context.engine.files.has(path)) throw new BodkinError('IO', `Cannot write '${path}': it is a registered file`);
  return context.engine.host.startExport(path, kind);
}
