import { BodkinError } from '../../core/errors.js';
import { listType, TEXT, timestampType } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import type { Arena } from '../../kernels/arena.js';
import * as layout from '../../kernels/layout/time-format.js';
import { Lane, shapeOf } from '../../kernels/shape.js';
import { shapeOfValues, writeValues } from '../../kernels/values.js';
import type { Vector } from '../../kernels/vector.js';
import { byLateSetting } from '../arithmetic/batches.js';
import { fallibleVector, showValue, valueAt } from '../arithmetic/fallible.js';
import type { Argument, Resolution, ScalarCall, ScalarFunction } from '../declaration.js';
import { MICROSECOND_TIMESTAMP } from './calendar.js';
import { DAY_NAMES, MONTH_NAMES } from './parts.js';
import { DIGITS, MYSQL_SHORTHANDS, type Piece, readPattern, readTemplate } from './patterns.js';
import { abbreviated } from './strftime.js';

/** The field that each number goes to, with its least and greatest values. */
const NUMBERS: Readonly<Partial<Record<string, readonly [number, number, number]>>> = {
  Y: [layout.FIELD_YEAR, 0, 9999],
  y: [layout.FIELD_SHORT_YEAR, 0, 99],
  G: [layout.FIELD_ISO_YEAR, 0, 9999],
  m: [layout.FIELD_MONTH, 1, 12],
  d: [layout.FIELD_DAY, 1, 31],
  j: [layout.FIELD_DAY_OF_YEAR, 1, 366],
  U: [layout.FIELD_SUNDAY_WEEK, 0, 53],
  W: [layout.FIELD_MONDAY_WEEK, 0, 53],
  V: [layout.FIELD_ISO_WEEK, 1, 53],
  w: [layout.FIELD_WEEKDAY, 0, 6],
  u: [layout.FIELD_ISO_WEEKDAY, 1, 7],
  H: [layout.FIELD_HOUR, 0, 23],
  I: [layout.FIELD_SHORT_HOUR, 1, 12],
  M: [layout.FIELD_MINUTE, 0, 59],
  S: [layout.FIELD_SECOND, 0, 59],
};

/** The field that each word goes to, the value of the first, and the words. */
const WORDS: Readonly<Partial<Record<string, readonly [number, number, readonly string[]]>>> = {
  a: [layout.FIELD_WEEKDAY, 0, abbreviated(DAY_NAMES)],
  A: [layout.FIELD_WEEKDAY, 0, DAY_NAMES],
  b: [layout.FIELD_MONTH, 1, abbreviated(MONTH_NAMES)],
  B: [layout.FIELD_MONTH, 1, MONTH_NAMES],
  p: [layout.FIELD_AFTERNOON, 0, ['AM', 'PM']],
  Z: [layout.FIELD_IGNORED, 0, ['UTC', 'GMT', 'Z']],
};

/** The words of the kernel's steps for a piece. */
function stepsFor(piece: Piece, arena: Arena): number[] {
  if ('text' in piece) {
    const bytes = [...new TextEncoder().encode(piece.text.replace(/\s+/g, ' '))];
    return bytes.flatMap((byte) => [
      byte === 0x20 ? layout.READ_SPACES : layout.READ_BYTE,
      layout.FIELD_IGNORED,
      byte,
      0,
    ]);
  }
  const [digits, number, word] = [DIGITS[piece.specifier], NUMBERS[piece.specifier], WORDS[piece.specifier]];
  if (word) {
    const words = [...word[2].map((name) => name.toLowerCase()), ''];
    return [layout.READ_WORD, word[0], writeValues(arena, words, shapeOfValues(words, TEXT)).data, word[1]];
  }
  if (digits === undefined) return [layout.READ_OFFSET, layout.FIELD_OFFSET, 0, 0];
  if (!number) return [layout.READ_FRACTION, layout.FIELD_NANOS, digits, 0];
  return [layout.READ_NUMBER, number[0], digits, number[1] | (number[2] << 16)];
}

function readVector({ frame, args, type }: ScalarCall, formats: readonly Piece[][], lenient: boolean): Vector {
  const { scratch } = frame.space;
  const [text, given] = args;
  const words = formats.flatMap((pieces, index) => [
    ...pieces.flatMap((piece) => stepsFor(piece, scratch)),
    ...[layout.READ_END, 0, Number(index + 1 < formats.length), 0],
  ]);
  const steps = scratch.write(new Uint8Array(Uint32Array.from(words).buffer));
  const fields = scratch.values(Lane.I32, layout.FIELD_COUNT);
  const precision = type.id === 'TIMESTAMP' ? type.precision : 0;
  const failure = (row: number): BodkinError => {
    const [shown, format] = [text, given].map((arg) => showValue(valueAt(arg, row), arg.shape.type));
    return new BodkinError('CONVERSION', `Cannot read ${shown} as a timestamp in the format ${format}`);
  };
  return fallibleVector(shapeOf(type), [text], lenient ? 'null' : failure, (data, validity, first, count) =>
    frame.kernels.parseByFormats(steps, fields, text.data, precision, data, validity, first, count),
  );
}

/** Stands in for an empty list of formats. Text is trimmed before it is read. */
const NOTHING_FITS: Piece[] = [{ text: ' ' }];

function formatsOf(value: Value): string[] {
  return [value].flat().filter((format) => typeof format === 'string');
}

/** Only a constant format with `%n` gives nanoseconds. */
function resolve([, { type, value = null }]: readonly Argument[]): Resolution {
  const nanos = formatsOf(value).some((format) => format.replaceAll('%%', '').includes('%n'));
  return {
    args: [TEXT, type.id === 'LIST' ? listType(TEXT) : TEXT],
    returns: nanos ? timestampType(9) : MICROSECOND_TIMESTAMP,
  };
}

function reader(
  name: string,
  doc: string,
  lenient: boolean,
  read: (format: string) => Piece[] = readPattern,
): ScalarFunction {
  return {
    kind: 'scalar',
    names: [name],
    doc,
    signatures: [
      { args: ['TEXT', 'TEXT'], returns: resolve },
      { args: ['TEXT', 'LIST'], returns: resolve },
    ],
    canFail: true,
    compile: (outer) =>
      byLateSetting(outer, 1, (call, setting) => {
        const formats = formatsOf(setting).map((format) => read(format.trim()));
        return readVector(call, formats.length > 0 ? formats : [NOTHING_FITS], lenient);
      }),
  };
}

export const READERS: readonly ScalarFunction[] = [
  reader('strptime', 'The timestamp that text spells in a format, or in the first of a list that fits.', false),
  reader('try_strptime', 'As strptime, but NULL for text that does not fit.', true),
  reader('str_to_date', "As try_strptime, with MySQL's specifiers, such as %i for minutes.", true, (format) =>
    readPattern(format, MYSQL_SHORTHANDS),
  ),
  reader(
    'from_template',
    'As strptime, with the templates of to_char. to_timestamp and to_date of text mean this.',
    false,
    readTemplate,
  ),
];
