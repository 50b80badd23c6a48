import { BodkinError } from '../../core/errors.js';
import { INTEGER, NULL_TYPE, structType, TEXT, typeName } from '../../core/types.js';
import { VERSION } from '../../core/version.js';
import { constantVector } from '../../kernels/vectors.js';
import type { ScalarFunction } from '../declaration.js';
import { packedVector } from '../nested/packing.js';
import { simpleFunction } from '../simple.js';
import { digestVector } from '../statistics/sketch.js';
import { toDigits } from '../text/encode.js';
import { EXTREME_FUNCTIONS } from './extremes.js';

/** Version 4. The statement's seed has too few bits to keep identifiers apart, so these come from the runtime. */
function randomUuid(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  bytes[6] = (bytes[6] & 0x0f) | 0x40;
  bytes[8] = (bytes[8] & 0x3f) | 0x80;
  return toDigits(bytes, 4).replace(/(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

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
  {
    ...simpleFunction(
      ['uuid', 'gen_random_uuid', 'uuidv4'],
      'A random UUID, as text.',
      [{ args: [], returns: TEXT }],
      randomUuid,
    ),
    volatility: 'row',
  },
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
