// The operators that programs use most, computed without SQL: those of NUMBER, which SQL does not have, and of text.
import { LIMITS, valueTooLarge } from '../core/limits.js';
import { NULL } from '../plan/bind/conversion.js';
import { text } from '../plan/bind/operations.js';
import type { Binary } from '../sql/ast.js';
import { boolean, type Datum, exactOf, isScalar, textOf } from './data.js';
import type { Shortcut } from './embedded.js';
import type { ExactNumber } from './number.js';

function exact(compute: (a: ExactNumber, b: ExactNumber) => Datum | undefined): Shortcut {
  return ([left, right]) => {
    const a = exactOf(left);
    const b = a && exactOf(right);
    return a && b && (compute(a, b) ?? NULL);
  };
}

function ordered(test: (order: number) => boolean): Shortcut {
  return exact((a, b) => boolean(test(a.compare(b))));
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
  '+': exact((a, b) => a.plus(b)),
  '-': exact((a, b) => a.plus(b.negated())),
  '*': exact((a, b) => a.times(b)),
  '/': exact((a, b) => a.dividedBy(b)),
  '%': exact((a, b) => a.remainder(b)),
  '=': equality(true),
  '<>': equality(false),
  '<': ordered((order) => order < 0),
  '<=': ordered((order) => order <= 0),
  '>': ordered((order) => order > 0),
  '>=': ordered((order) => order >= 0),
  '||': concatenate,
};
