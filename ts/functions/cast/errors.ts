import { BodkinError } from '../../core/errors.js';
import { type SqlType, typeName } from '../../core/types.js';
import type { Value } from '../../core/value.js';
import { showValue } from '../arithmetic/fallible.js';

export function conversionError(value: Value, from: SqlType, to: SqlType): BodkinError {
  const outOfRange = from.id !== 'TEXT' && from.id !== 'JSON' ? ': it is out of range' : '';
  const reason = to.id === 'TEXT' ? ': it is too long' : outOfRange;
  return new BodkinError('CONVERSION', `Cannot convert ${showValue(value, from)} to ${typeName(to)}${reason}`);
}
