// Casts to TEXT.
import { formatValue } from '../../core/format.js';
import { INTEGER, TEXT, type TextType } from '../../core/types.js';
import { PRINT_BUFFER_BYTES, STYLE_SHORTEST } from '../../kernels/layout/numeric.js';
import { Lane, shapeOf } from '../../kernels/shape.js';
import type { Vector } from '../../kernels/vector.js';
import { flatten, inLane, reshape, strictVector } from '../../kernels/vectors.js';
import { type Failure, screened } from '../arithmetic/fallible.js';
import { scaleOf } from '../arithmetic/integers.js';
import { namesFor } from '../arithmetic/tables.js';
import { rowwise } from '../rowwise.js';
import { momentFormat } from './moments.js';
import { printedNumbers } from './printed-numbers.js';

type Where = [buffer: number, pool: number, out: number, validity: number, count: number];

function printed(source: Vector, print: (...where: Where) => void): Vector {
  const { frame } = source;
  const buffer = frame.space.scratch.allocate(PRINT_BUFFER_BYTES);
  const pool = frame.space.scratch.pool();
  return strictVector(frame, shapeOf(TEXT), [source], (data, count, validity) => {
    frame.kernels.resetPool(pool);
    print(buffer, pool, data, validity, count);
  });
}

export function textOf(source: Vector): Vector {
  const { frame, shape } = source;
  const { type } = shape;
  const { kernels } = frame;
  switch (type.id) {
    case 'TEXT':
    case 'JSON':
      return source;
    case 'BOOLEAN':
      return flatten(namesFor(inLane(reshape(source, { ...shape, type: INTEGER }), Lane.I32), 0n, ['false', 'true']));
    case 'INTEGER':
    case 'DECIMAL':
      return printed(source, (...where) => kernels.printExact(shape.lane, source.data, scaleOf(type), ...where));
    case 'FLOAT':
      return printedNumbers(source, { precision: STYLE_SHORTEST }, (value) => formatValue(value, type));
    case 'DATE':
    case 'TIME':
    case 'TIMESTAMP': {
      const { kind, precision } = momentFormat(type);
      const values = inLane(source, Lane.I64);
      return printed(values, (...where) => kernels.printMoments(kind, values.data, precision, ...where));
    }
    case 'INTERVAL':
      return printed(source, (...where) => kernels.printIntervals(source.data, ...where));
    default:
      return rowwise({ frame, args: [source], type: TEXT }, ([value]) => formatValue(value, type));
  }
}

export function castToText(source: Vector, type: TextType, failure: Failure): Vector {
  const text = textOf(source);
  const shape = { ...text.shape, type };
  if (type.maxLength === undefined) return reshape(text, shape);
  const limit = Math.min(type.maxLength, 2 ** 31 - 1);
  return screened(text, shape, failure, (validity, first, count) =>
    text.frame.kernels.castFindLonger(text.data, limit, validity, first, count),
  );
}
