// esbuild makes a chunk for each set of entries and lazy imports that share code, which cuts what every page needs at
// once into some fifty files, and a request costs a browser more than 100 KB of code does. Bundling its output again,
// with those chunks always imported together, leaves one for each tier.
import { basename } from 'node:path';
import { build } from 'esbuild';

const staticImports = (imports, name) =>
  imports
    .get(name)
    .filter(({ kind, external }) => kind === 'import-statement' && !external)
    .map(({ path }) => basename(path));

/** The names of the files that load with `entries`. */
function loadedWith(imports, entries) {
  const found = new Set(entries.map((name) => `${name}.js`));
  for (const name of found) for (const next of staticImports(imports, name)) found.add(next);
  return [...found].slice(entries.length);
}

/** For each chunk that the last tier of entries needs at once, the name of its group: the first tier that does. */
function groupsOf(imports, tiers) {
  const needs = tiers.map((entries) => loadedWith(imports, entries));
  return new Map(needs.at(-1).map((name) => [name, `tier-${needs.findIndex((names) => names.includes(name))}`]));
}

const importAll = (names) => [...new Set(names)].map((name) => `import './${name}';`).join('');

/** Writes the output of a split build that was kept in memory. `tiers` are lists of entries, the lightest first. */
export async function writeMerged({ outputFiles, metafile }, tiers, entries, options) {
  const texts = new Map(outputFiles.map(({ path, text }) => [basename(path), text]));
  const imports = new Map(Object.entries(metafile.outputs).map(([path, output]) => [basename(path), output.imports]));
  const groups = groupsOf(imports, tiers);

  function contentsOf(name) {
    if (!texts.has(name)) return importAll([...groups.keys()].filter((chunk) => groups.get(chunk) === name));
    const others = staticImports(imports, name)
      .flatMap((chunk) => groups.get(chunk) ?? [])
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
  const entryPoints = Object.fromEntries(entries.map((name) => [name, `./${name}.js`]));
  await build({ ...options, entryPoints, splitting: true, plugins: [inMemory] });
}
