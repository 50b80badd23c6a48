import { BodkinError } from '../core/errors.js';

export function calledFromInside(): BodkinError {
  const message = "A connection was called from inside its own transaction callback; use the callback's argument there";
  return new BodkinError('CONSTRAINT', message);
}
