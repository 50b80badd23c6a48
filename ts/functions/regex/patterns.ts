// Regular expressions have RE2's syntax and run in linear time. The engine is loaded when a statement first needs it.
import type { RE2JS } from 're2js';
import { BodkinError, internalError } from '../../core/errors.js';

export type Pattern = RE2JS;

let engine: typeof RE2JS | undefined;

export async function loadEngine(): Promise<void> {
  engine ??= (await import('re2js')).RE2JS;
}

export function quotePattern(text: string): string {
  return text.replace(/[^\w\u0080-\uffff]/g, (mark) => (mark === '\0' ? '\\x00' : `\\${mark}`));
}

function compilePattern(source: string, options: string, allowed: string): Pattern {
  if (!engine) throw internalError('regular expressions are used before they are loaded');
  let flags = 0;
  for (const option of options) {
    if (!allowed.includes(option)) {
      throw new BodkinError(
        'FUNCTION',
        `'${option}' is not an option here; the options are ${[...allowed].join(', ')}`,
      );
    }
    if (option === 'i') flags |= engine.CASE_INSENSITIVE;
    else if (option === 'c') flags &= ~engine.CASE_INSENSITIVE;
    else if (option === 's') flags |= engine.DOTALL;
    else if ('mnp'.includes(option)) flags &= ~engine.DOTALL;
  }
  try {
    return engine.compile(options.includes('l') ? quotePattern(source) : source, flags);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message.replace('error parsing regexp: ', '') : cause;
    throw new BodkinError('FUNCTION', `'${source}' is not a regular expression: ${reason}`, { cause });
  }
}

const CACHED_PATTERNS = 64;

/** A compiler that remembers its latest patterns, for one use of a function. */
export function patternCache(allowed: string): (source: string, options: string) => Pattern {
  const cache = new Map<string, { options: string; pattern: Pattern }>();
  return (source, options) => {
    let entry = cache.get(source);
    if (entry?.options !== options) {
      if (cache.size === CACHED_PATTERNS) cache.clear();
      cache.set(source, (entry = { options, pattern: compilePattern(source, options, allowed) }));
    }
    return entry.pattern;
  };
}
