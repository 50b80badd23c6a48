import js from '@eslint/js';
import tseslint from 'typescript-eslint';

/** Lowest first. A folder of ts/ imports only from its own layer and those before it. */
const LAYERS = [
  ['core', 'logging', 'host'],
  ['kernels'],
  ['sql'],
  ['catalog', 'storage'],
  ['functions', 'formats'],
  ['expression'],
  ['plan'],
  ['exec'],
  ['statements', 'pl'],
  ['api'],
  ['cli', 'mosaic', 'worker'],
];

const NODE_IMPORTS = { regex: '^node:', message: 'Reach the runtime through the Host interface.' };

const layering = LAYERS.flatMap((folders, level) => {
  const above = LAYERS.slice(level + 1).flat();
  const upward = { regex: `^(\\.\\./)+(${above.join('|')})/`, message: 'A layer imports only from those below it.' };
  return folders.map((folder) => ({
    files: [`ts/${folder}/**/*.ts`],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [...(above.length ? [upward] : []), ...(['host', 'cli'].includes(folder) ? [] : [NODE_IMPORTS])] },
      ],
    },
  }));
});

export default tseslint.config(
  { ignores: ['build', 'dist', '**/generated'] },
  js.configs.recommended,
  { files: ['**/*.js'], rules: { 'no-undef': 'off' } },
  {
    files: ['**/*.ts'],
    extends: [tseslint.configs.recommended],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  // AssemblyScript has exact 64-bit literals.
  { files: ['wasm/**/*.ts'], rules: { 'no-loss-of-precision': 'off' } },
  ...layering,
);
