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
/** The entry that only runs pipelines, and those that need the whole engine. */
const ENGINE_TIERS = [['thread-main'], ['bodkin', 'worker-main']];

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

function bundle(runtime, { host = runtime, ...options }) {
  const alias = { 'ohm-js': './scripts/ohm-runtime.js', '#host': `./ts/host/${host}.ts` };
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

/** Leaves that text to a file of its own, for a bundle that is not split. */
const workerTextApart = {
  name: 'worker-text-apart',
  setup: (esbuild) =>
    esbuild.onResolve({ filter: /\.js\?text$/ }, ({ path }) => ({
      path: path.replace('.js?text', '-text.js'),
      external: true,
    })),
};

/** Node and Deno always start a worker from its file. */
const noWorkerText = {
  name: 'no-worker-text',
  setup(esbuild) {
    esbuild.onResolve({ filter: /\.js\?text$/ }, () => ({ path: 'no-text', namespace: 'empty' }));
    esbuild.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '', loader: 'text' }));
  },
};

const bundledArrow = {
  name: 'bundled-arrow',
  setup: (esbuild) =>
    esbuild.onLoad({ filter: /formats.arrow.library\.ts$/ }, () => ({
      contents: "export * from './bundled-library.js'",
    })),
};

/**
 * Given a window, loglevel reads localStorage and the cookies as it loads and for each logger, which blocks the page
 * until the browser answers. It looks for a level there, which Bodkin's loggers take from their database.
 */
const windowlessLoglevel = {
  name: 'windowless-loglevel',
  setup: (esbuild) =>
    esbuild.onLoad({ filter: /lib.loglevel\.js$/ }, ({ path }) => ({
      contents: `const window = undefined;\n${readFileSync(path, 'utf8')}`,
    })),
};

const LIBRARY_PLUGINS = [bundledArrow, windowlessLoglevel];
const BROWSER_PLUGINS = [gzippedKernels, workerText, ...LIBRARY_PLUGINS];

/** Writes entries that share code, and gives esbuild's result. */
async function writeShared(runtime, tiers, options) {
  const result = await bundle(runtime, { splitting: true, ...options });
  await writeMerged(result, tiers, Object.keys(options.entryPoints), settingsFor(runtime));
  return result;
}

function writeNode() {
  const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  return writeShared('node', [['worker', 'mosaic', 'json'], ...ENGINE_TIERS], {
    entryPoints: { ...PUBLIC, ...THREADS, cli: 'ts/cli/main.ts' },
    external: Object.keys(dependencies).filter((name) => name !== 'ohm-js'),
    plugins: [noWorkerText],
  });
}

/** An entry without the engine shares nothing, so it is one request, and a page starts its worker a round trip sooner. */
function writeBrowser() {
  const { mosaic, json } = PUBLIC;
  const plugins = BROWSER_PLUGINS;
  const alone = {
    worker: 'scripts/browser/worker.js',
    mosaic,
    json,
    'opfs-main': 'ts/host/opfs-main.ts',
  };
  const writeAlone = (entryPoints, options) => bundle('browser', { entryPoints, write: true, ...options });
  return [
    writeShared('browser', ENGINE_TIERS, { entryPoints: { bodkin: 'scripts/browser/bodkin.js', ...THREADS }, plugins }),
    writeAlone(alone, { host: 'browser-thread', plugins: [workerTextApart, ...LIBRARY_PLUGINS] }),
    writeAlone({ 'worker-main-text': './ts/worker/worker-main.js?text' }, { plugins }),
  ];
}

/** Gives the files that went in. */
async function bundleAll() {
  const results = await Promise.all([writeNode(), ...writeBrowser()]);
  return results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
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
