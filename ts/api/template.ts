import { BodkinError } from '../core/errors.js';
import type { Queryable } from './queryable.js';
import type { Result } from './result.js';

/** Runs a tagged template, with its values as parameters. */
export function queryTemplate(target: Queryable, parts: TemplateStringsArray, values: unknown[]): Promise<Result> {
  if (!Array.isArray(parts)) return Promise.reject(new BodkinError('TYPE', 'sql is a template tag: write db.sql`…`'));
  return target.query(
    parts.reduce((text, part, index) => `${text}$${index} ${part}`),
    values,
  );
}
