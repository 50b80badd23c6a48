// The typing rules that list functions share.
import { BodkinError } from '../../core/errors.js';
import { listType, NULL_TYPE, type SqlType, typeName } from '../../core/types.js';
import { commonArgumentType } from '../coercion.js';
import type { Argument, Resolution, Signature } from '../declaration.js';

export function elementType(type: SqlType): SqlType {
  return type.id === 'LIST' ? type.element : NULL_TYPE;
}

function sharedType(args: readonly Argument[]): SqlType {
  const type = commonArgumentType(args);
  if (type) return type;
  throw new BodkinError('TYPE', `A list cannot mix ${args.map((arg) => typeName(arg.type)).join(' and ')}`);
}

/** Converts lists to one type. The result has that type unless `returns` is given. */
export function resolveLists(args: readonly Argument[], returns?: SqlType): Resolution {
  const type = sharedType(args);
  return { args: args.map(() => type), returns: returns ?? type };
}

/** As `resolveLists`, for a list and a value that could be its element. */
export function resolveWithElement([list, value]: readonly Argument[], returns?: SqlType): Resolution {
  const element = sharedType([{ type: elementType(list.type) }, value]);
  return { args: [listType(element), element], returns: returns ?? listType(element) };
}

export const TO_ELEMENT: readonly Signature[] = [{ args: ['LIST'], returns: ([list]) => elementType(list.type) }];
export const TO_LIST: readonly Signature[] = [{ args: ['LIST'], returns: ([list]) => list.type }];
