// printf and format, which read different templates into one kind of Style.
import { BodkinError } from '../../core/errors.js';
import { formatValue } from '../../core/format.js';
import { FLOAT, TEXT } from '../../core/types.js';
import type { Argument, Resolution, ScalarFunction, Signature } from '../declaration.js';
import { fallible, simpleFunction } from '../simple.js';
import { checkSize } from './results.js';

type Printable = boolean | bigint | number | string;

interface Style {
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

function render(values: readonly Printable[], index: number, style: Style): string {
  const value = values[index];
  if (value === undefined) {
    throw new BodkinError('FUNCTION', `The template needs value number ${index + 1}, but has ${values.length}`);
  }
  const [sign, body] = valueParts(value, style);
  checkSize(style.width);
  const missing = Math.max(style.width - sign.length - [...body].length, 0);
  const align = style.align ?? (typeof value === 'string' || typeof value === 'boolean' ? '<' : '>');
  if (align === '=') return sign + style.fill.repeat(missing) + body;
  const before = align === '<' ? 0 : align === '^' ? missing >> 1 : missing;
  return style.fill.repeat(before) + sign + body + style.fill.repeat(missing - before);
}

/** Replaces each match of `field`, minding the size of the whole. */
function fillIn(template: string, field: RegExp, replace: (groups: (string | undefined)[]) => string): string {
  let size = 0;
  return template.replace(field, (...groups: (string | undefined)[]) => {
    const text = replace(groups);
    checkSize((size += text.length));
    return text;
  });
}

function malformed(field: string | undefined): BodkinError {
  return new BodkinError('FUNCTION', `The template has a malformed field at '${field}'`);
}

const PRINTF_FIELD = /%(?:(\d+)\$)?([-+ #0,_]*)(\*|\d*)(?:\.(\*|\d*))?[hlLz]*([a-zA-Z%])?/g;

function printf(template: string, ...values: Printable[]): string {
  let next = 0;
  const size = (text: string): number => Number(text === '*' ? values[next++] : text) || 0;
  return fillIn(template, PRINTF_FIELD, ([field, position, flags = '', width = '', precision, letter]) => {
    if (letter === '%') return '%';
    if (!letter) throw malformed(field);
    const signedWidth = size(width);
    const left = flags.includes('-') || signedWidth < 0;
    const zeros = flags.includes('0') && !left;
    const style: Style = {
      fill: zeros ? '0' : ' ',
      align: left ? '<' : zeros ? '=' : '>',
      plus: flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '',
      prefixed: flags.includes('#'),
      width: Math.abs(Math.trunc(signedWidth)),
      thousands: /[,_]/.exec(flags)?.[0],
      precision: precision === undefined ? undefined : Math.max(Math.trunc(size(precision)), 0),
      letter,
    };
    return render(values, position ? Number(position) - 1 : next++, style);
  });
}

const FORMAT_FIELD =
  /\{\{|\}\}|\{(\d*)(?::(?:([^{}])?([<>^=]))?([-+ ])?(#)?(0)?(\d*)([,_])?(?:\.(\d+))?([a-zA-Z])?)?\}|[{}]/gu;

function format(template: string, ...values: Printable[]): string {
  let next = 0;
  return fillIn(template, FORMAT_FIELD, (groups) => {
    const [field, position, fill, align, sign = '-', hash, zero, width, thousands, precision, letter = ''] = groups;
    if (field === '{{' || field === '}}') return field[0];
    if (position === undefined) throw malformed(field);
    return render(values, position ? Number(position) : next++, {
      fill: fill ?? zero ?? ' ',
      align: align ?? (zero && '='),
      plus: sign === '-' ? '' : sign,
      prefixed: hash !== undefined,
      width: Number(width ?? 0),
      thousands,
      precision: precision === undefined ? undefined : Number(precision),
      letter,
    });
  });
}

function resolveTemplate(args: readonly Argument[]): Resolution {
  const printable = args.map(({ type }) =>
    type.id === 'INTEGER' || type.id === 'BOOLEAN' ? type : type.id === 'FLOAT' || type.id === 'DECIMAL' ? FLOAT : TEXT,
  );
  return { args: printable, returns: TEXT };
}

const SIGNATURES: readonly Signature[] = [
  { args: ['TEXT'], returns: TEXT },
  { args: ['TEXT', 'ANY'], variadic: true, returns: resolveTemplate },
];

export const TEMPLATE_FUNCTIONS: readonly ScalarFunction[] = [
  simpleFunction(['printf'], 'Fills a template with fields such as %s, %05d and %.2f.', SIGNATURES, printf),
  simpleFunction(['format'], 'Fills a template with fields such as {}, {1}, {:>8} and {:,.2f}.', SIGNATURES, format),
].map(fallible);
