// Lines as they lie in the file, with no regard for quotes.
import { LIMITS } from '../../core/limits.js';
import { checkLimit } from '../failures.js';
import { joinBytes } from '../source.js';
import type { Chunks } from '../text-stream.js';

export const LINE_FEED = 0x0a;
export const RETURN = 0x0d;
const SPACE = 0x20;

export function isLineEnd(byte: number): boolean {
  return byte === LINE_FEED || byte === RETURN;
}

export function countLineEnds(bytes: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === LINE_FEED || (bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED)) count++;
  }
  return count;
}

export async function* withoutFirstLines(chunks: Chunks, lines: number): Chunks {
  let previous = 0;
  for await (const chunk of chunks) {
    let at = 0;
    for (; at < chunk.length; at++) {
      const endsPair = previous === RETURN && chunk[at] === LINE_FEED;
      previous = lines > 0 ? chunk[at] : 0;
      if (endsPair) continue;
      if (lines === 0) break;
      if (isLineEnd(chunk[at])) lines--;
    }
    yield chunk.subarray(at);
  }
}

/** Leaves out the last lines that are not blank, and whatever lies among them. */
export async function* withoutLastLines(chunks: Chunks, lines: number): Chunks {
  let held: Uint8Array = new Uint8Array();
  for await (const chunk of chunks) {
    held = joinBytes([held, chunk]);
    let start = held.length;
    for (let found = 0; found < lines && start > 0; found++) {
      while (start > 0 && held[start - 1] <= SPACE) start--;
      while (start > 0 && !isLineEnd(held[start - 1])) start--;
    }
    yield held.subarray(0, start);
    held = held.slice(start);
    checkLimit('the size of the footer', held.length, LIMITS.csvRowBytes);
  }
}
