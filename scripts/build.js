import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { buildGrammar } from './build-grammar.js';
import { buildKernels } from './build-kernels.js';
import { listFiles, ROOT } from './files.js';
import { buildFunctionReference } from './function-reference.js';

/** One module per source file in build/, which lets tests import internals. */
async function buildModules() {
  rmSync(join(ROOT, 'build'), { recursive: true, force: true });
  await build({
    absWorkingDir: ROOT,
    entryPoints: listFiles('ts', '.ts'),
    outbase: 'ts',
    outdir: 'build',
    format: 'esm',
    target: 'es2022',
  });
}

await buildGrammar();
await buildKernels();
await buildFunctionReference();
await buildModules();
