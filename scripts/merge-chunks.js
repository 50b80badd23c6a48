// esbuild makes a chunk for each set of entries and lazy imports that share code, which cuts what every page needs at
// once into some fifty files. Bundling its output again, with those chunks always imported together, leaves a handful.
import { basename } from 'node:path';
import { build } from 'esbuild';

/** The names of the files that `start` imports, directly or not. */
function reachable(imports, start, { lazily }) {
  const found = new Set([start]);
  for (const name of found) {
    for (const { path, kind, external } of imports.get(name)) {
      if (!external && (lazily || kind === 'import-statement')) found.add(basename(path));
    }
  }
  return found;
}

/** For each chunk that the first entry needs at once, the name of its group: the entries that can come to need it. */
function groupsOf(imports, entries) {
  const needs = entries.map((entry) => reachable(imports, entry, { lazily: true }));
  const chunks = [...reachable(imports, entries[0], { lazily: false })].slice(1);
  return new Map(chunks.map((name) => [name, `group-${needs.map((names) => Number(names.has(name))).join('')}`]));
}

const importAll = (names) => [...new Set(names)].map((name) => `import './${name}';`).join('');

/** Writes the output of a split build that was kept in memory. `entries` are file names, the main one first. */
export async function writeMerged({ outputFiles, metafile }, entries, options) {
  const texts = new Map(outputFiles.map(({ path, text }) => [basename(path), text]));
  const imports = new Map(Object.entries(metafile.outputs).map(([path, output]) => [basename(path), output.imports]));
  const groups = groupsOf(imports, entries);

  function contentsOf(name) {
    if (!texts.has(name)) return importAll([...groups.keys()].filter((chunk) => groups.get(chunk) === name));
    const used = imports.get(name).filter(({ kind }) => kind === 'import-statement');
    const others = used
      .flatMap(({ path }) => groups.get(basename(path)) ?? [])
      .filter((group) => group !== groups.get(name));
    return texts.get(name).replace(/^(#!.*\n)?/, `$1${importAll(others)}`);
  }

  const inMemory = {
    name: 'in-memory',
    setup(esbuild) {
      esbuild.onResolve({ filter: /./ }, ({ path }) =>
        path.startsWith('./') ? { path: basename(path), namespace: 'output' } : { path, external: true },
      );
      esbuild.onLoad({ filter: /./, namespace: 'output' }, ({ path }) => ({ contents: contentsOf(path) }));
    },
  };
  const entryPoints = Object.fromEntries(entries.map((name) => [basename(name, '.js'), `./${name}`]));
  await build({ ...options, entryPoints, splitting: true, plugins: [inMemory] });
}
