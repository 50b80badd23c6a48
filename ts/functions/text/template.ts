// printf and format, which read different templates into one kind of Style.
import { BodkinError } from '../../core/errors.js';
import { FLOAT, TEXT } from '../../core/types.js';
import type { Vector } from '../../kernels/vector.js';
import { constantVector } from '../../kernels/vectors.js';
import type { Argument, Resolution, ScalarCall, ScalarFunction, Signature } from '../declaration.js';
import { rowwise } from '../rowwise.js';
import { concatVector } from './concat.js';
import { checkSize } from './results.js';
import { type Printable, render, type Style, styledVector } from './styles.js';

/** Plain text, one of the values in a style, or what is wrong at this point. */
type Piece = string | { readonly index: number; readonly style: Style } | BodkinError;

/** `values` are only read for the sizes that a template gives as `*`. */
type Reader = (template: string, values: readonly (Printable | undefined)[]) => Piece[];

/** The matches of `field`, as `read` takes their groups, and the text between them. */
function piecesOf(
  template: string,
  field: RegExp,
  count: number,
  read: (groups: (string | undefined)[]) => Piece,
): Piece[] {
  const pieces: Piece[] = [];
  let copied = 0;
  for (const match of template.matchAll(field)) {
    const piece = read(match);
    const isMissing = typeof piece === 'object' && 'index' in piece && (piece.index < 0 || piece.index >= count);
    pieces.push(template.slice(copied, match.index), isMissing ? missing(piece.index, count) : piece);
    copied = match.index + match[0].length;
  }
  return [...pieces, template.slice(copied)].filter((piece) => piece !== '');
}

function missing(index: number, count: number): BodkinError {
  return new BodkinError('FUNCTION', `The template needs value number ${index + 1}, but has ${count}`);
}

function malformed(field: string | undefined): BodkinError {
  return new BodkinError('FUNCTION', `The template has a malformed field at '${field}'`);
}

const PRINTF_FIELD = /%(?:(\d+)\$)?([-+ #0,_]*)(\*|\d*)(?:\.(\*|\d*))?[hlLz]*([a-zA-Z%])?/g;

const printf: Reader = (template, values) => {
  let next = 0;
  const size = (text: string): number => Number(text === '*' ? values[next++] : text) || 0;
  return piecesOf(
    template,
    PRINTF_FIELD,
    values.length,
    ([field, position, flags = '', width = '', precision, letter]) => {
      if (letter === '%') return '%';
      if (!letter) return malformed(field);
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
      return { index: position ? Number(position) - 1 : next++, style };
    },
  );
};

const FORMAT_FIELD =
  /\{\{|\}\}|\{(\d*)(?::(?:([^{}])?([<>^=]))?([-+ ])?(#)?(0)?(\d*)([,_])?(?:\.(\d+))?([a-zA-Z])?)?\}|[{}]/gu;

const format: Reader = (template, values) => {
  let next = 0;
  return piecesOf(template, FORMAT_FIELD, values.length, (groups) => {
    const [field, position, fill, align, sign = '-', hash, zero, width, thousands, precision, letter = ''] = groups;
    if (field === '{{' || field === '}}') return field[0];
    if (position === undefined) return malformed(field);
    const style: Style = {
      fill: fill ?? zero ?? ' ',
      align: align ?? (zero && '='),
      plus: sign === '-' ? '' : sign,
      prefixed: hash !== undefined,
      width: Number(width ?? 0),
      thousands,
      precision: precision === undefined ? undefined : Number(precision),
      letter,
    };
    return { index: position ? Number(position) : next++, style };
  });
};

function fillIn(pieces: readonly Piece[], values: readonly Printable[]): string {
  let text = '';
  for (const piece of pieces) {
    if (piece instanceof BodkinError) throw piece;
    text += typeof piece === 'string' ? piece : render(values[piece.index], piece.style);
    checkSize(text.length);
  }
  return text;
}

/** A constant template is read once, and its fields become vectors. */
function compileTemplate(call: ScalarCall, read: Reader): Vector {
  const { frame, args } = call;
  const [{ constant }, ...values] = args;
  const byRow = (): Vector =>
    rowwise(call, ([template, ...row]) => fillIn(read(template as string, row as Printable[]), row as Printable[]));
  if (typeof constant !== 'string' || (read === printf && /%[^a-z%]*\*/i.test(constant))) return byRow();
  const parts: Vector[] = [];
  for (const piece of read(constant, Array<undefined>(values.length))) {
    if (piece instanceof BodkinError) return byRow();
    parts.push(
      typeof piece === 'string' ? constantVector(frame, piece, TEXT) : styledVector(values[piece.index], piece.style),
    );
  }
  return concatVector(call, parts, args);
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

function templateFunction(name: string, doc: string, read: Reader): ScalarFunction {
  const compile = (call: ScalarCall): Vector => compileTemplate(call, read);
  return { kind: 'scalar', names: [name], doc, signatures: SIGNATURES, canFail: true, compile };
}

export const TEMPLATE_FUNCTIONS: readonly ScalarFunction[] = [
  templateFunction('printf', 'Fills a template with fields such as %s, %05d and %.2f.', printf),
  templateFunction('format', 'Fills a template with fields such as {}, {1}, {:>8} and {:,.2f}.', format),
];
