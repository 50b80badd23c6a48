// The function reference, written from the registry.
import { build } from 'esbuild';
import { generate, listFiles, ROOT } from './files.js';

const INTRODUCTION = `# Functions

Arguments are converted to the types shown where that is safe. ANY takes any type, and SAME arguments are converted
to their common type. A NULL argument makes a scalar function NULL, and makes an aggregate skip the row, unless the
function says otherwise.
`;

const code = (text) => `\`${text}\``;

function tableRow({ names, signatures, doc }) {
  const forms = signatures.map(({ args, variadic }) => code(`(${args.join(', ')}${variadic ? ', …' : ''})`));
  const cells = [names.map(code).join(', '), [...new Set(forms)].join(' '), doc.replace(/[\\*<]/g, '\\$&')];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |\n`;
}

function functionReference(families) {
  const sections = Object.entries(families).map(
    ([heading, declarations]) =>
      `\n## ${heading}\n\n| Names | Arguments | Result |\n| --- | --- | --- |\n${declarations.map(tableRow).join('')}`,
  );
  return INTRODUCTION + sections.join('');
}

/** Writes docs/functions.md, which is not committed. The registry is bundled for the occasion, so any build can call this. */
export async function buildFunctionReference() {
  await generate(
    'docs/functions.md',
    [...listFiles('ts/functions', '.ts'), 'scripts/function-reference.js'],
    async () => {
      const { outputFiles } = await build({
        absWorkingDir: ROOT,
        entryPoints: ['ts/functions/families.ts'],
        bundle: true,
        format: 'esm',
        packages: 'external',
        // What is loaded on first use needs packages, which a data URL cannot resolve.
        external: ['./trees.js'],
        write: false,
      });
      const { FAMILIES } = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);
      return functionReference(FAMILIES);
    },
  );
}
