import { BodkinError } from '../core/errors.js';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file',
  EACCES: 'permission denied',
  EISDIR: 'it is a directory',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be too large',
  EROFS: 'the file system is read-only',
};

export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? '';
}

export function fileError(action: string, path: string, cause: unknown): BodkinError {
  if (cause instanceof BodkinError) return cause;
  const reason = REASONS[codeOf(cause)] ?? (cause as Error).message;
  return new BodkinError('IO', `Cannot ${action} '${path}': ${reason}`, { cause });
}
