// Builds what is published: dist/node (also for Deno), dist/browser and dist/types.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildGrammar } from './build-grammar.js';
import { buildKernels } from './build-kernels.js';
import { buildTypes } from './build-types.js';
import { generate, listFiles, ROOT } from './files.js';
import { buildFunctionReference } from './function-reference.js';

const API = { bodkin: 'ts/api/index.ts' };
const THREAD = { 'thread-main': 'ts/exec/thread-main.ts' };

/** The part of Ohm that runs a compiled grammar. The whole of it would build its own grammar at every start. */
const OHM_RUNTIME = fileURLToPath(new URL('src/main-kernel.js', import.meta.resolve('ohm-js')));

/** Every file goes straight into the runtime's folder, so that any of them finds `./thread-main.js`. */
async function bundle(runtime, options) {
  const { metafile } = await build({
    absWorkingDir: ROOT,
    outdir: `dist/${runtime}`,
    bundle: true,
    format: 'esm',
    platform: runtime,
    target: 'es2022',
    alias: { 'ohm-js': OHM_RUNTIME, '#host': `./ts/host/${runtime}.ts` },
    metafile: true,
    ...options,
  });
  return Object.keys(metafile.inputs);
}

async function bundleAll() {
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const external = Object.keys(dependencies).filter((name) => name !== 'ohm-js');
  const inputs = await Promise.all([
    bundle('node', { entryPoints: { ...API, ...THREAD, cli: 'ts/cli/main.ts' }, splitting: true, external }),
    bundle('browser', { entryPoints: API, splitting: true, minify: true }),
    // An application's bundler copies this file as it is, so it must import nothing.
    bundle('browser', { entryPoints: THREAD, minify: true }),
  ]);
  return inputs.flat();
}

function licencesOf(inputs) {
  const folders = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  const sections = [...new Set(folders)].sort().map((folder) => {
    const read = (file) => readFileSync(join(ROOT, folder, file), 'utf8');
    const { name, version, license } = JSON.parse(read('package.json'));
    const files = readdirSync(join(ROOT, folder)).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    return [`==== ${name} ${version} (${license}) ====`, ...files.map(read)].join('\n\n');
  });
  return `These packages are bundled into the files of this folder.\n\n${sections.join('\n\n')}`;
}

await buildGrammar();
await buildKernels();
await buildFunctionReference();
const sources = [...listFiles('ts', '.ts'), ...listFiles('scripts', '.js'), 'package.json', 'tsconfig.json'];
// The licences are written last, so their stamp vouches for the whole folder.
await generate('dist/THIRD-PARTY-LICENSES.txt', sources, async () => {
  rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
  const [inputs] = await Promise.all([bundleAll(), buildTypes(API.bodkin)]);
  return licencesOf(inputs);
});
