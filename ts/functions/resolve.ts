import { BodkinError } from '../core/errors.js';
import { holdsJson, INTEGER, type SqlType, typeName } from '../core/types.js';
import { commonArgumentType, conversionCost, convertedType, convertExactly, sameRepresentation } from './coercion.js';
import type { Argument, FunctionDeclaration, Parameter, Resolution, Signature } from './declaration.js';

/** A signature that names the argument's type wins over one that takes any, which wins over a conversion. */
const GENERIC_COST = 2;

interface Match {
  readonly signature: Signature;
  readonly types: readonly SqlType[];
  readonly cost: number;
}

/** Picks the signature that needs the cheapest conversions. Throws a TYPE error if none fits. */
export function resolveCall(declaration: FunctionDeclaration, args: readonly Argument[]): Resolution {
  let best: Match | undefined;
  for (const signature of declaration.signatures) {
    const match = matchSignature(signature, args);
    if (match && (!best || match.cost < best.cost)) best = match;
  }
  if (!best) throw noSignature(declaration, args);
  const { signature, types } = best;
  if (declaration.compares !== undefined && holdsJson(types[declaration.compares])) {
    throw new BodkinError(
      'UNSUPPORTED',
      `${declaration.names[0]} cannot compare JSON values; cast them to another type`,
    );
  }
  if (typeof signature.returns !== 'function') return { args: types, returns: signature.returns };
  const result = signature.returns(args.map((arg, index) => converted(arg, types[index])));
  return 'returns' in result ? result : { args: types, returns: result };
}

function parameterAt({ args }: Signature, index: number): Parameter {
  return args[Math.min(index, args.length - 1)];
}

function matchSignature(signature: Signature, args: readonly Argument[]): Match | undefined {
  if (signature.variadic ? args.length < signature.args.length : args.length !== signature.args.length) {
    return undefined;
  }
  const shared = signature.args.includes('SAME')
    ? commonArgumentType(args.filter((_, index) => parameterAt(signature, index) === 'SAME'))
    : undefined;
  const types: SqlType[] = [];
  let cost = 0;
  for (const [index, arg] of args.entries()) {
    const parameter = parameterAt(signature, index);
    if (parameter === 'ANY' || parameter === 'SAME') {
      const type = parameter === 'ANY' ? arg.type : shared;
      if (!type) return undefined;
      types.push(type);
      cost += GENERIC_COST;
    } else {
      const step = conversionCost(arg, parameter);
      if (step === undefined) return undefined;
      const narrows = parameter === 'INTEGER' && arg.type.id === 'INTEGER' && arg.type.huge;
      types.push(narrows && typeof signature.returns !== 'function' ? INTEGER : convertedType(arg, parameter));
      cost += step;
    }
  }
  return { signature, types, cost };
}

/** A constant keeps its value where the conversion is plain. */
function converted({ type, value }: Argument, to: SqlType): Argument {
  if (value === undefined || sameRepresentation(type, to)) return { type: to, value };
  return { type: to, value: convertExactly(value, type, to) };
}

function noSignature({ names: [name], signatures }: FunctionDeclaration, args: readonly Argument[]): BodkinError {
  const given = args.map((arg) => typeName(arg.type));
  if (!/^\w/.test(name)) return new BodkinError('TYPE', `The operator ${name} cannot take ${given.join(' and ')}`);
  const forms = signatures.map(({ args, variadic }) => `(${args.join(', ')}${variadic ? ', ...' : ''})`);
  return new BodkinError('TYPE', `${name} cannot take (${given.join(', ')}); it takes ${forms.join(' or ')}`);
}
