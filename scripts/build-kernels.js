import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { generate, listFiles, ROOT } from './files.js';

/** Decorators on functions are not TypeScript, so the kernels spell them as comments that linters can parse. */
function readSource(name, folder) {
  const path = resolve(ROOT, folder, name);
  return existsSync(path) ? readFileSync(path, 'utf8').replace(/^\/\/ (@inline|@external\(.*\))$/gm, '$1') : null;
}

async function compile(entries) {
  const { default: asc } = await import('assemblyscript/asc');
  const outputs = new Map();
  // BODKIN_KERNEL_NAMES keeps function names in the module, for profilers.
  const flags = process.env.BODKIN_KERNEL_NAMES ? ['--debug'] : [];
  const { error, stderr } = await asc.main([...entries, '--baseDir', ROOT, '--outFile', 'kernels.wasm', ...flags], {
    readFile: readSource,
    writeFile: (name, contents) => void outputs.set(name.slice(name.indexOf('kernels.')), contents),
  });
  if (error) throw new Error(`The kernels do not compile:\n${stderr.toString() || error.message}`);
  return { binary: outputs.get('kernels.wasm'), declarations: outputs.get('kernels.d.ts') };
}

/** Compiles what each `wasm/<family>/index.ts` exports into one module, embedded in TypeScript with its types. */
export async function buildKernels() {
  const sources = listFiles('wasm', '.ts');
  const inputs = [
    ...sources,
    ...listFiles('ts/kernels/layout', '.ts'),
    'ts/core/packed-tags.ts',
    'asconfig.json',
    'scripts/build-kernels.js',
  ];
  await generate('ts/kernels/generated/module.ts', inputs, async () => {
    const { binary, declarations } = await compile(sources.filter((path) => /^wasm\/[^/]+\/index\.ts$/.test(path)));
    const members = [...declarations.matchAll(/export function (\w+)(\(.*\)): (\w+);/g)].map(
      // A raw export returns a kernel's bool as 0 or 1.
      ([, name, parameters, result]) => `  ${name}: ${parameters} => ${result === 'boolean' ? 'number' : result};\n`,
    );
    return (
      `export interface Kernels {\n${members.join('')}}\n` +
      `export const MODULE_BASE64: string = '${Buffer.from(binary).toString('base64')}';\n`
    );
  });
}
