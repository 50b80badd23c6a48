import { readFile } from 'node:fs/promises';
import type { Database } from '../api/index.js';
import type { Result } from '../api/result.js';
import { BodkinError } from '../core/errors.js';
import { splitScript } from '../sql/split.js';
import { TextPosition } from '../sql/tokens.js';
import type { Output } from './output.js';
import { ProgressBar } from './progress.js';

/** Turns a position within the statement at `offset` into one within the whole script. */
function placeInScript(error: unknown, script: string, offset: number): unknown {
  if (!(error instanceof BodkinError) || error.line === undefined || error.column === undefined) return error;
  const start = new TextPosition(script, offset);
  const position = {
    line: start.line + error.line - 1,
    column: error.line === 1 ? start.column + error.column - 1 : error.column,
  };
  const message = error.message.replace(/ \(line \d+, column \d+\)$/, '');
  return new BodkinError(error.code, message, { position, cause: error });
}

export function readScriptFile(path: string): Promise<string> {
  return readFile(path, 'utf8').catch((cause: Error) => {
    throw new BodkinError('IO', `Cannot read the script "${path}": ${cause.message}`, { cause });
  });
}

/** Runs statement after statement, as their results are asked for. The first failure ends the script. */
export async function* runScript(
  db: Database,
  script: string,
  output: Output,
  signal?: AbortSignal,
): AsyncGenerator<{ result: Result; milliseconds: number }> {
  for (const { text, offset } of splitScript(script)) {
    const start = performance.now();
    const bar = new ProgressBar(output.errors);
    const result = await db
      .query(text, [], { signal, onProgress: bar.update })
      .catch((error: unknown) => Promise.reject(placeInScript(error, script, offset)))
      .finally(() => bar.clear());
    yield { result, milliseconds: performance.now() - start };
  }
}
