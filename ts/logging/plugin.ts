// The loglevel plugin: a `methodFactory` that captures INFO, WARN and ERROR.
import loglevel, { type Logger, type MethodFactory } from 'loglevel';
import { BodkinError } from '../core/errors.js';
import type { Level } from './entry.js';

export type { Logger };
export type LogLevel = 'info' | 'warn' | 'error' | 'silent';
export type Capture = (level: Level, target: string, args: readonly unknown[]) => void;

const CAPTURED: Readonly<Record<string, Level | undefined>> = { info: 'INFO', warn: 'WARN', error: 'ERROR' };

export function checkedLoggerName(name: unknown): string {
  if (typeof name === 'string' && name !== '') return name;
  throw new BodkinError('TYPE', "A logger's name must be a string that is not empty");
}

function capturing(inner: MethodFactory, capture: Capture): MethodFactory {
  return (method, threshold, name) => {
    const write = inner(method, threshold, name);
    const level = CAPTURED[method];
    if (!level) return write;
    const target = typeof name === 'symbol' ? (name.description ?? '') : (name ?? 'root');
    return (...args: unknown[]) => {
      capture(level, target, args);
      write(...args);
    };
  };
}

/**
 * A logger that only captures. It is not made by `getLogger`, which would share it with every other database, hand it
 * the application's plugins, and keep it for ever.
 */
export function createLogger(name: string, level: LogLevel, capture: Capture): Logger {
  const LoggerClass = loglevel.constructor as new (name: string, factory: MethodFactory) => Logger;
  const logger = new LoggerClass(
    name,
    capturing(() => () => undefined, capture),
  );
  logger.setLevel(level, false);
  return logger;
}

/** Captures what a logger writes, leaving its level and its output as they are. The result undoes that. */
export function attach(logger: Logger, capture: Capture): () => void {
  const inner = logger.methodFactory;
  let target: Capture | undefined = capture;
  const factory = (logger.methodFactory = capturing(inner, (level, name, args) => target?.(level, name, args)));
  logger.rebuild();
  return () => {
    // Another plugin may have wrapped this one since, and then it has to stay in the chain.
    target = undefined;
    if (logger.methodFactory !== factory) return;
    logger.methodFactory = inner;
    logger.rebuild();
  };
}
