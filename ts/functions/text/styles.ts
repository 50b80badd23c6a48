// One value in the style of a field of printf or format.
import { BodkinError } from '../../core/errors.js';
import { formatValue } from '../../core/format.js';
import { LIMITS } from '../../core/limits.js';
import { FLOAT, INT64_RANGE, INTEGER, rangeContains, TEXT } from '../../core/types.js';
import { STYLE_SHORTEST } from '../../kernels/layout/numeric.js';
import type { Vector } from '../../kernels/vector.js';
import { constantVector } from '../../kernels/vectors.js';
import { MOST_DECIMALS, MOST_DIGITS, type NumberStyle, printedNumbers } from '../cast/printed-numbers.js';
import { textOf } from '../cast/text.js';
import { rowwise } from '../rowwise.js';
import { paddedVector } from './pad.js';
import { checkSize } from './results.js';

export type Printable = boolean | bigint | number | string;

export interface Style {
  readonly fill: string;
  /** One of < > ^, or = to fill after the sign; by default text goes left and numbers right. */
  readonly align: string | undefined;
  /** What stands before a number that is not negative. */
  readonly plus: string;
  readonly prefixed: boolean;
  readonly width: number;
  readonly thousands: string | undefined;
  readonly precision: number | undefined;
  readonly letter: string;
}

const RADIXES: Readonly<Record<string, number>> = { '': 10, d: 10, i: 10, u: 10, x: 16, o: 8, b: 2 };
const MAX_PRECISION = 70;
/** Enough further digits to tell an exact tie from a near one. */
const TIE_DIGITS = 25;
const EVEN_TIE = new RegExp(`(?<=[02468])\\.?50{${TIE_DIGITS - 1}}(?=e|$)`);

/** C rounds an exact tie to the even digit, where JavaScript rounds it up. */
function tiesToEven(print: (precision: number) => string, precision: number): string {
  const long = print(precision + TIE_DIGITS);
  return EVEN_TIE.test(long) ? long.replace(EVEN_TIE, '') : print(precision);
}

function fixed(value: number, precision: number): string {
  if (value >= 1e21) return `${BigInt(value)}${(0).toFixed(precision).slice(1)}`;
  return tiesToEven((digits) => value.toFixed(digits), precision);
}

function exponential(value: number, precision: number): string {
  return tiesToEven((digits) => value.toExponential(digits), precision).replace(/(?<=e.)\d$/, '0$&');
}

function floatDigits(value: number, letter: string, precision: number | undefined): string {
  if (!Number.isFinite(value) || (letter === '' && precision === undefined)) return formatValue(value, FLOAT);
  precision ??= 6;
  if (precision > MAX_PRECISION) throw new BodkinError('LIMIT', `A precision of ${precision} is past ${MAX_PRECISION}`);
  if (letter === 'f') return fixed(value, precision);
  if (letter === 'e') return exponential(value, precision);
  const significant = Math.max(precision, 1);
  const scientific = exponential(value, significant - 1);
  const exponent = Number(scientific.split('e')[1]);
  const small = exponent >= -4 && exponent < significant;
  const text = small ? fixed(value, significant - 1 - exponent) : scientific;
  return text.includes('.') ? text.replace(/\.?0*(?=e|$)/, '') : text;
}

/** The sign with any prefix, and the digits. */
function numberParts(value: bigint | number, style: Style): [string, string] {
  const letter = style.letter.toLowerCase();
  const negative = value < 0 || Object.is(value, -0);
  let sign = negative ? '-' : style.plus;
  let digits: string;
  if (typeof value === 'bigint' && letter in RADIXES) {
    checkSize(style.precision ?? 0);
    digits = (negative ? -value : value).toString(RADIXES[letter]).padStart(style.precision ?? 0, '0');
    if (style.prefixed && RADIXES[letter] !== 10) sign += letter === 'o' ? '0' : `0${style.letter}`;
  } else if ('efg'.includes(letter)) digits = floatDigits(Math.abs(Number(value)), letter, style.precision);
  else throw new BodkinError('FUNCTION', `The format '${style.letter}' cannot print ${value}`);
  const { thousands } = style;
  if (thousands) digits = digits.replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, thousands));
  return [sign, letter === style.letter ? digits : digits.toUpperCase()];
}

function valueParts(value: Printable, style: Style): [string, string] {
  const { letter, precision } = style;
  if (letter === 's' || (letter === '' && (typeof value === 'string' || typeof value === 'boolean'))) {
    const text = typeof value === 'number' ? formatValue(value, FLOAT) : String(value);
    return ['', precision === undefined ? text : [...text].slice(0, precision).join('')];
  }
  if (typeof value === 'string') throw new BodkinError('FUNCTION', `The format '${letter}' cannot print '${value}'`);
  if (letter === 'c' && typeof value === 'bigint' && value >= 0n && value < 0xd800n) {
    return ['', String.fromCharCode(Number(value))];
  }
  return numberParts(typeof value === 'boolean' ? BigInt(value) : value, style);
}

function alignOf({ align }: Style, isNumber: boolean): string {
  return align ?? (isNumber ? '>' : '<');
}

export function render(value: Printable, style: Style): string {
  const [sign, body] = valueParts(value, style);
  checkSize(style.width);
  const missing = Math.max(style.width - sign.length - [...body].length, 0);
  const align = alignOf(style, typeof value !== 'string' && typeof value !== 'boolean');
  if (align === '=') return sign + style.fill.repeat(missing) + body;
  const before = align === '<' ? 0 : align === '^' ? missing >> 1 : missing;
  return style.fill.repeat(before) + sign + body + style.fill.repeat(missing - before);
}

/** The style as the kernel takes it, if it can write these numbers so. */
function numberStyle({ shape }: Vector, style: Style): NumberStyle | undefined {
  const { fill, align, plus, prefixed, thousands, precision, letter } = style;
  const width = align === '=' ? style.width : 0;
  if (prefixed || (align === '=' && fill !== '0') || Math.max(width, precision ?? 0) > MOST_DIGITS) return undefined;
  if (shape.type.id === 'FLOAT') {
    const decimals =
      letter === 'f' ? (precision ?? 6) : letter === '' && precision === undefined ? STYLE_SHORTEST : Infinity;
    return decimals <= MOST_DECIMALS ? { plus, thousands, width, precision: decimals } : undefined;
  }
  const radix = RADIXES[letter.toLowerCase()];
  const fits =
    shape.type.id === 'INTEGER' && rangeContains(INT64_RANGE, shape) && radix && (radix === 10 || !thousands);
  return fits ? { plus, thousands, width, radix, precision: precision ?? 0, upperCase: letter === 'X' } : undefined;
}

/** Kernels write the usual styles, and `render` the rest. */
export function styledVector(source: Vector, style: Style): Vector {
  const { frame, shape } = source;
  const isNumber = shape.type.id === 'INTEGER' || shape.type.id === 'FLOAT';
  const align = alignOf(style, isNumber);
  const plain = style.precision === undefined && (style.letter === 's' || (style.letter === '' && !isNumber));
  const numbers = numberStyle(source, style);
  const renderOne = (value: unknown): string => render(value as Printable, style);
  if (align === '^' || !(plain || numbers) || style.width > LIMITS.valueBytes)
    return rowwise({ frame, args: [source], type: TEXT }, ([value]) => renderOne(value));
  const text = numbers ? printedNumbers(source, numbers, renderOne) : textOf(source);
  if (style.width === 0) return text;
  const [size, filler] = [constantVector(frame, BigInt(style.width), INTEGER), constantVector(frame, style.fill, TEXT)];
  return paddedVector(text, size, filler, align === '<' ? 'right' : 'left', false);
}
