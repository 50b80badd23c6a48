import { BodkinError } from '../../core/errors.js';
import { INTEGER, NULL_TYPE, structType, TEXT, typeName } from '../../core/types.js';
import { VERSION } from '../../core/version.js';
import { constantVector } from '../../kernels/vectors.js';
import type { ScalarFunction } from '../declaration.js';
import { UUID } from '../math/random.js';
import { packedVector } from '../nested/packing.js';
import { simpleFunction } from '../simple.js';
import { digestVector } from '../statistics/sketch.js';
import { EXTREME_FUNCTIONS } from './extremes.js';

function raise(message: string): never {
  throw new BodkinError('FUNCTION', message);
}

export const GENERAL_FUNCTIONS: readonly ScalarFunction[] = [
  ...EXTREME_FUNCTIONS,
  {
    kind: 'scalar',
    names: ['typeof', 'pg_typeof'],
    doc: "The name of the argument's type.",
    signatures: [{ args: ['ANY'], returns: TEXT }],
    nulls: 'handled',
    cheap: true,
    compile: ({ frame, args }) => constantVector(frame, typeName(args[0].shape.type), TEXT),
  },
  {
    kind: 'scalar',
    names: ['hash'],
    doc: 'An integer from 0 up that is the same for equal arguments of the same types. It is not cryptographic.',
    signatures: [{ args: ['ANY'], variadic: true, returns: INTEGER }],
    nulls: 'handled',
    compile({ frame, args }) {
      const type = structType(args.map(({ shape }) => ({ name: '', type: shape.type })));
      return digestVector(packedVector({ frame, args, type }));
    },
  },
  UUID,
  simpleFunction(['version'], "Bodkin's version.", [{ args: [], returns: TEXT }], () => `v${VERSION}`),
  {
    ...simpleFunction(
      ['error'],
      'Fails the statement with a message.',
      [{ args: ['TEXT'], returns: NULL_TYPE }],
      raise,
    ),
    volatility: 'row',
    canFail: true,
  },
];
