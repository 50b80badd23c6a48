import { BLOB, INT64_RANGE, INTEGER, TEXT } from '../../core/types.js';
import { SLICE_LEFT, SLICE_RIGHT, SLICE_SUBSTRING, TRIM_END, TRIM_START } from '../../kernels/layout/text.js';
import { Lane } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { constantVector, inLane } from '../../kernels/vectors.js';
import type { ScalarCall, ScalarFunction } from '../declaration.js';
import { compileListLength } from '../nested/search.js';
import { partVector, sizeVector } from './results.js';

/** Unicode's space separators. */
const SPACES = ' \xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000';

/** Cuts the first argument at the others. Without a third, the cut runs to the end. */
export function compileSlice(call: ScalarCall, mode: number): Vector {
  const { frame, args, type } = call;
  const [text, start, end = constantVector(frame, INT64_RANGE.max, INTEGER)] = args;
  const [first, second] = [inLane(start, Lane.I64), inLane(end, Lane.I64)];
  return partVector(call, [text, first, second], (data, count) =>
    frame.kernels.textSlice(mode, type.id === 'TEXT', text.data, first.data, second.data, data, count),
  );
}

export function compileLength(call: ScalarCall, unit: 'characters' | 'bytes'): Vector {
  const { kernels } = call.frame;
  const [text] = call.args;
  if (text.shape.type.id === 'LIST') return compileListLength(call);
  const kernel = unit === 'characters' && text.shape.type.id === 'TEXT' ? kernels.textLength : kernels.textByteLength;
  return sizeVector(call, (data, count) => kernel(text.data, data, count));
}

function trimFunction(names: readonly string[], sides: number, where: string): ScalarFunction {
  return {
    kind: 'scalar',
    names,
    doc: `Removes spaces, or the characters of the second argument, from ${where}.`,
    signatures: [
      { args: ['TEXT'], returns: TEXT },
      { args: ['TEXT', 'TEXT'], returns: TEXT },
    ],
    compile(call) {
      const [text, set = constantVector(call.frame, SPACES, TEXT)] = call.args;
      return partVector(call, [text, set], (data, count) =>
        call.frame.kernels.textTrim(sides, text.data, set.data, data, count),
      );
    },
  };
}

export const SLICE_FUNCTIONS: readonly ScalarFunction[] = [
  {
    kind: 'scalar',
    names: ['length', 'len', 'char_length', 'character_length'],
    doc: 'The number of characters in a text, bytes in a BLOB or elements in a list.',
    signatures: [
      { args: ['TEXT'], returns: INTEGER },
      { args: ['BLOB'], returns: INTEGER },
      { args: ['LIST'], returns: INTEGER },
    ],
    compile: (call) => compileLength(call, 'characters'),
  },
  {
    kind: 'scalar',
    names: ['octet_length', 'strlen'],
    doc: 'The number of bytes.',
    signatures: [
      { args: ['TEXT'], returns: INTEGER },
      { args: ['BLOB'], returns: INTEGER },
    ],
    compile: (call) => compileLength(call, 'bytes'),
  },
  {
    kind: 'scalar',
    names: ['substring', 'substr', 'mid'],
    doc: 'The part from a position (from 1, or back from the end if negative), of a length or to the end.',
    signatures: [
      { args: ['TEXT', 'INTEGER'], returns: TEXT },
      { args: ['TEXT', 'INTEGER', 'INTEGER'], returns: TEXT },
      { args: ['BLOB', 'INTEGER'], returns: BLOB },
      { args: ['BLOB', 'INTEGER', 'INTEGER'], returns: BLOB },
    ],
    compile: (call) => compileSlice(call, SLICE_SUBSTRING),
  },
  {
    kind: 'scalar',
    names: ['left'],
    doc: 'The first n characters, or all but the last -n.',
    signatures: [{ args: ['TEXT', 'INTEGER'], returns: TEXT }],
    compile: (call) => compileSlice(call, SLICE_LEFT),
  },
  {
    kind: 'scalar',
    names: ['right'],
    doc: 'The last n characters, or all but the first -n.',
    signatures: [{ args: ['TEXT', 'INTEGER'], returns: TEXT }],
    compile: (call) => compileSlice(call, SLICE_RIGHT),
  },
  trimFunction(['trim', 'btrim'], TRIM_START | TRIM_END, 'both ends'),
  trimFunction(['ltrim'], TRIM_START, 'the start'),
  trimFunction(['rtrim'], TRIM_END, 'the end'),
  {
    kind: 'scalar',
    names: ['split_part'],
    doc: 'The nth part between separators (from 1, or back from the end if negative); empty if there is none.',
    signatures: [{ args: ['TEXT', 'TEXT', 'INTEGER'], returns: TEXT }],
    compile(call) {
      const [text, separator] = call.args;
      const position = inLane(call.args[2], Lane.I64);
      return partVector(call, [text, separator, position], (data, count) =>
        call.frame.kernels.textSplitPart(text.data, separator.data, position.data, data, count),
      );
    },
  },
];
