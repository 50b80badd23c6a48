import { BodkinError } from '../core/errors.js';
import { type SqlType, typeName } from '../core/types.js';
import type { Argument, Resolution, Signature } from '../functions/declaration.js';
import { counted } from '../plan/bind/errors.js';

/** Signatures that cast each argument to the type that `typeFor` gives it. */
export function castingSignatures(
  name: string,
  parameters: readonly SqlType[],
  returns: SqlType,
  typeFor: (given: SqlType, index: number) => SqlType = (_, index) => parameters[index],
): Signature[] {
  const resolve = (args: readonly Argument[]): Resolution => {
    if (args.length === parameters.length)
      return { args: args.map(({ type }, index) => typeFor(type, index)), returns };
    const types = parameters.map((type) => typeName(type)).join(', ');
    throw new BodkinError(
      'TYPE',
      `${name}(${types}) takes ${counted(parameters.length, 'argument')}, not ${args.length}`,
    );
  };
  return [
    { args: [], returns: resolve },
    { args: ['ANY'], variadic: true, returns: resolve },
  ];
}
