import { TEXT } from '../../core/types.js';
import { VIEW_BYTES } from '../../kernels/layout/memory.js';
import { Lane } from '../../kernels/shape.js';
import { readValue, storeValues } from '../../kernels/values.js';
import type { Vector } from '../../kernels/vector.js';
import { constantVector } from '../../kernels/vectors.js';
import type { ScalarFunction } from '../declaration.js';
import { builtVector } from './results.js';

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

/** The kernel changes ASCII, and TypeScript finishes the rows that hold anything else. */
export function caseVector(text: Vector, upper: boolean): Vector {
  const { frame } = text;
  const { heap, kernels } = frame;
  if (typeof text.constant === 'string') return constantVector(frame, changeCase(text.constant, upper), TEXT);
  const others = frame.buffer(Lane.I32);
  return builtVector({ frame, args: [text], type: TEXT }, [text], (pool, data, count) => {
    const listed = kernels.textChangeCase(upper, text.data, pool, others, data, count);
    for (let index = 0; index < listed; index++) {
      const row = heap.views.u32[(others >>> 2) + index];
      const value = readValue(heap, text, row);
      if (typeof value !== 'string') continue;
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
