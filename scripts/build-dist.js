// Builds what is published: dist/node (also for Deno), dist/browser and dist/types.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { buildGrammar } from './build-grammar.js';
import { buildKernels } from './build-kernels.js';
import { buildTypes } from './build-types.js';
import { generate, listFiles, ROOT } from './files.js';
import { buildFunctionReference } from './function-reference.js';
import { writeMerged } from './merge-chunks.js';

/** What package.json exports. */
const PUBLIC = {
  bodkin: 'ts/api/index.ts',
  worker: 'ts/worker/index.ts',
  mosaic: 'ts/mosaic/index.ts',
  json: 'ts/api/json.ts',
};
const THREADS = { 'thread-main': 'ts/exec/thread-main.ts', 'worker-main': 'ts/worker/worker-main.ts' };

/** Every file goes straight into the runtime's folder, so that any of them finds `./thread-main.js`. */
function settingsFor(runtime) {
  return {
    absWorkingDir: ROOT,
    outdir: `dist/${runtime}`,
    bundle: true,
    format: 'esm',
    platform: runtime,
    target: 'es2022',
    minify: runtime === 'browser',
  };
}

function bundle(runtime, options) {
  const alias = { 'ohm-js': './scripts/ohm-runtime.js', '#host': `./ts/host/${runtime}.ts` };
  return build({ ...settingsFor(runtime), alias, metafile: true, write: false, ...options });
}

/** Base64 of gzip is a quarter smaller on the wire than gzip of base64. */
const gzippedKernels = {
  name: 'gzipped-kernels',
  setup: (esbuild) =>
    esbuild.onLoad({ filter: /kernels.generated.module\.ts$/ }, ({ path }) => {
      const gzip = (base64) => gzipSync(Buffer.from(base64, 'base64'), { level: 9 }).toString('base64');
      return {
        contents: readFileSync(path, 'utf8').replace(/(?<=MODULE_BASE64: string = ')[^']+/, gzip),
        loader: 'ts',
      };
    }),
};

const texts = new Map();

/** Resolves `./x.js?text` to the code of that worker in one piece, for pages that cannot load its file. */
const workerText = {
  name: 'worker-text',
  setup(esbuild) {
    esbuild.onResolve({ filter: /\.js\?text$/ }, ({ path, resolveDir }) => ({
      path: basename(path).replace('.js?text', '-text'),
      namespace: 'worker-text',
      pluginData: join(resolveDir, path.replace('.js?text', '.ts')),
    }));
    esbuild.onLoad({ filter: /./, namespace: 'worker-text' }, async ({ pluginData: entry }) => {
      if (!texts.has(entry)) texts.set(entry, bundle('browser', { entryPoints: [entry], plugins: BROWSER_PLUGINS }));
      return { contents: (await texts.get(entry)).outputFiles[0].text, loader: 'text' };
    });
  },
};

/** Node and Deno always start a worker from its file. */
const noWorkerText = {
  name: 'no-worker-text',
  setup(esbuild) {
    esbuild.onResolve({ filter: /\.js\?text$/ }, () => ({ path: 'no-text', namespace: 'empty' }));
    esbuild.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '', loader: 'text' }));
  },
};

const BROWSER_PLUGINS = [gzippedKernels, workerText];

/** Gives the files that went in. */
async function writeRuntime(runtime, ownEntries, options) {
  const entryPoints = { ...PUBLIC, ...THREADS, ...ownEntries };
  const result = await bundle(runtime, { entryPoints, splitting: true, ...options });
  const entries = Object.keys(entryPoints).map((name) => `${name}.js`);
  await writeMerged(result, entries, settingsFor(runtime));
  return Object.keys(result.metafile.inputs);
}

async function bundleAll() {
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  const external = Object.keys(dependencies).filter((name) => name !== 'ohm-js');
  const inputs = await Promise.all([
    writeRuntime('node', { cli: 'ts/cli/main.ts' }, { external, plugins: [noWorkerText] }),
    writeRuntime('browser', { 'opfs-main': 'ts/host/opfs-main.ts' }, { plugins: BROWSER_PLUGINS }),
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
  const [inputs] = await Promise.all([bundleAll(), buildTypes(Object.values(PUBLIC))]);
  return licencesOf(inputs);
});
