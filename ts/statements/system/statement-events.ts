import type { BodkinError } from '../../core/errors.js';
import type * as ast from '../../sql/ast.js';
import { withoutLiterals } from '../../sql/text.js';
import type { Engine } from '../engine.js';

const DEFAULT_SLOW_MILLISECONDS = 1000;
/** Evictions come in bursts, so they are summed over this long. */
const PRESSURE_MILLISECONDS = 60_000;
const DEFINITION = /^\s*(create|alter|drop)/i;

function isDefinition(node: ast.Statement): boolean {
  return DEFINITION.test(node.kind === 'program' ? node.sql.slice(node.offset) : node.kind);
}

function about(node: ast.Statement | undefined): object {
  return node ? { statement: node.kind, sql: withoutLiterals(node.at) } : {};
}

/**
 * Logs what is worth it of the statements of users' connections. No value may reach the log, so a failure is logged by
 * its code and place, never by its message, and SQL without its literals.
 */
export class StatementEvents {
  private readonly logged = new WeakSet<BodkinError>();
  private evictedBytes = 0;
  private nextPressure = 0;

  constructor(private readonly engine: Engine) {}

  /** `node` is undefined for `db.insert`. */
  succeeded(node: ast.Statement | undefined, start: number): void {
    const { host, logs, heap } = this.engine;
    const now = host.elapsed();
    if (now - start > (logs.options.slowMilliseconds ?? DEFAULT_SLOW_MILLISECONDS)) {
      const milliseconds = Math.round(now - start);
      logs.logger('bodkin::query').warn('Slow statement', { statement: 'insert', ...about(node), milliseconds });
    }
    if (node && isDefinition(node)) logs.logger('bodkin::catalog').info('Schema change', about(node));
    const evictedBytes = (heap.cache?.evictedBytes ?? 0) - this.evictedBytes;
    if (evictedBytes === 0 || now < this.nextPressure) return;
    this.evictedBytes += evictedBytes;
    this.nextPressure = now + PRESSURE_MILLISECONDS;
    logs.logger('bodkin::memory').warn('Row groups were evicted', { evictedBytes, memoryLimit: heap.limit });
  }

  /** An error is logged once, by the first to tell of it. */
  failed(error: BodkinError, node?: ast.Statement): BodkinError {
    if (this.logged.has(error)) return error;
    this.logged.add(error);
    const { logs, heap } = this.engine;
    const { code, line, column } = error;
    const fields = { code, line, column, ...about(node) };
    if (code === 'CONFLICT') logs.logger('bodkin::transaction').warn('Conflict', fields);
    else if (code === 'OUT_OF_MEMORY')
      logs.logger('bodkin::memory').error('Out of memory', { ...fields, memoryLimit: heap.limit });
    else if (code === 'CANCELLED') logs.logger('bodkin::query').info('Statement cancelled', fields);
    else logs.logger('bodkin::query').error('Statement failed', fields);
    return error;
  }
}
