// The operators that programs use most, which would cost microseconds each through SQL. NUMBER has only these.
import { LIMITS, valueTooLarge } from '../core/limits.js';
import { FLOAT } from '../core/types.js';
import { constant } from '../expression/expr.js';
import { NULL } from '../plan/bind/conversion.js';
import { text } from '../plan/bind/operations.js';
import type { Binary } from '../sql/ast.js';
import { boolean, type Datum, exactOf, isScalar, textOf } from './data.js';
import type { Shortcut } from './embedded.js';
import type { ExactNumber } from './number.js';

/** A finite FLOAT, or a whole number that one holds exactly. */
function floatOf(datum: Datum): number | undefined {
  const value = isScalar(datum) ? datum.value : undefined;
  if (typeof value === 'number') return Number.isFinite(value) ? value : undefined;
  const number = exactOf(datum);
  return number?.scale === 0 && Number.isSafeInteger(Number(number.units)) ? Number(number.units) : undefined;
}

function numeric(
  exactly: (a: ExactNumber, b: ExactNumber) => Datum | undefined,
  inFloat?: (a: number, b: number) => Datum | undefined,
): Shortcut {
  return ([left, right]) => {
    const a = exactOf(left);
    const b = a && exactOf(right);
    if (a && b) return exactly(a, b) ?? NULL;
    const x = floatOf(left);
    const y = floatOf(right);
    return x === undefined || y === undefined ? undefined : inFloat?.(x, y);
  };
}

/** SQL has rules for the results that are not finite. */
function finite(value: number): Datum | undefined {
  return Number.isFinite(value) ? constant(value, FLOAT) : undefined;
}

function ordered(test: (order: number) => boolean): Shortcut {
  return numeric(
    (a, b) => boolean(test(a.compare(b))),
    (a, b) => boolean(test(a - b)),
  );
}

function plainText(datum: Datum): string | undefined {
  return isScalar(datum) && datum.type.id === 'TEXT' && datum.value !== null ? (datum.value as string) : undefined;
}

function equality(wanted: boolean): Shortcut {
  const numbers = ordered((order) => (order === 0) === wanted);
  return (operands) => {
    const a = plainText(operands[0]);
    const b = plainText(operands[1]);
    return a === undefined || b === undefined ? numbers(operands) : boolean((a === b) === wanted);
  };
}

const concatenate: Shortcut = (operands) => {
  if (operands.some((datum) => isScalar(datum) && (datum.type.id === 'LIST' || datum.type.id === 'BLOB'))) return;
  const [a, b] = operands.map(textOf);
  if (a === null || b === null) return NULL;
  if (a.length + b.length > LIMITS.valueBytes) throw valueTooLarge();
  return text(a + b);
};

export const negate: Shortcut = ([operand]) => exactOf(operand)?.negated();

export const OPERATORS: Partial<Record<Binary['operator'], Shortcut>> = {
  '+': numeric(
    (a, b) => a.plus(b),
    (a, b) => finite(a + b),
  ),
  '-': numeric(
    (a, b) => a.plus(b.negated()),
    (a, b) => finite(a - b),
  ),
  '*': numeric(
    (a, b) => a.times(b),
    (a, b) => finite(a * b),
  ),
  '/': numeric(
    (a, b) => a.dividedBy(b),
    (a, b) => finite(a / b),
  ),
  '%': numeric((a, b) => a.remainder(b)),
  '=': equality(true),
  '<>': equality(false),
  '<': ordered((order) => order < 0),
  '<=': ordered((order) => order <= 0),
  '>': ordered((order) => order > 0),
  '>=': ordered((order) => order >= 0),
  '||': concatenate,
};
