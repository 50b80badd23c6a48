import { TEXT } from '../../core/types.js';
import { VIEW_BYTES } from '../../kernels/layout/memory.js';
import { Lane } from '../../kernels/shape.js';
import { readValue, storeValues } from '../../kernels/values.js';
import type { Vector } from '../../kernels/vector.js';
import { constantVector } from '../../kernels/vectors.js';
import type { ScalarFunction } from '../declaration.js';
import { builtVector } from './results.js';

const TABLE_CODES = 2 ** 16;

/** Letters that JavaScript maps to several, but that have a single counterpart. */
const SINGLE_UPPER: Readonly<Record<string, string>> = { ß: 'ẞ' };
const SINGLE_LOWER: Readonly<Record<string, string>> = { İ: 'i' };

/** Maps each character to one character, whatever its neighbours. */
export function changeCase(text: string, upper: boolean): string {
  const change = (part: string): string => (upper ? part.toUpperCase() : part.toLowerCase());
  const whole = change(text);
  if (whole.length === text.length && !text.includes('Σ')) return whole;
  return Array.from(text, (character) => {
    const changed = change(character);
    return changed.length === character.length
      ? changed
      : ((upper ? SINGLE_UPPER : SINGLE_LOWER)[character] ?? character);
  }).join('');
}

/** Notes, in a table by code, the counterpart of each of the text's characters that has one as long in UTF-8. */
function learnCases(table: Uint16Array, text: string, upper: boolean): void {
  for (const character of text) {
    const code = character.charCodeAt(0);
    if (character.length > 1 || table[code] !== 0) continue;
    const changed = changeCase(character, upper).charCodeAt(0);
    if (changed < 0x80 === code < 0x80 && changed < 0x800 === code < 0x800) table[code] = changed;
  }
}

/** Kernels change ASCII, and the other characters that they have been taught. TypeScript does the rest, and teaches. */
export function caseVector(text: Vector, upper: boolean): Vector {
  const { frame } = text;
  const { heap, kernels } = frame;
  if (typeof text.constant === 'string') return constantVector(frame, changeCase(text.constant, upper), TEXT);
  const others = frame.buffer(Lane.I32);
  let table = 0;
  return builtVector({ frame, args: [text], type: TEXT }, [text], (pool, data, count) => {
    const listed = kernels.textChangeCase(upper, text.data, pool, others, data, count);
    if (listed > 0) table ||= frame.space.scratch.allocateZeroed(2 * TABLE_CODES);
    const nextUnknown = (first: number): number => kernels.textMapCharacters(data, table, others, first, listed);
    for (let index = nextUnknown(0); index >= 0; index = nextUnknown(index + 1)) {
      const row = heap.views.u32[(others >>> 2) + index];
      const value = readValue(heap, text, row);
      if (typeof value !== 'string') continue;
      learnCases(new Uint16Array(heap.views.u8.buffer, table, TABLE_CODES), value, upper);
      storeValues(heap, [changeCase(value, upper)], text.shape, { data: data + row * VIEW_BYTES, validity: 0 }, pool);
    }
    return -1;
  });
}

export const CASE_FUNCTIONS: readonly ScalarFunction[] = [true, false].map((upper) => ({
  kind: 'scalar',
  names: upper ? ['upper', 'ucase'] : ['lower', 'lcase'],
  doc: `The text in ${upper ? 'upper' : 'lower'} case.`,
  signatures: [{ args: ['TEXT'], returns: TEXT }],
  compile: ({ args }) => caseVector(args[0], upper),
}));
