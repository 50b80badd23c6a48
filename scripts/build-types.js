import { join, resolve } from 'node:path';
import { ROOT } from './files.js';

/** Writes to dist/types the declarations of `entries` and of the files that those declarations refer to. */
export async function buildTypes(entries) {
  const { default: ts } = await import('typescript');
  const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile);
  const sources = entries.map((entry) => join(ROOT, entry));
  const program = ts.createProgram(sources, {
    ...ts.parseJsonConfigFileContent(config, ts.sys, ROOT).options,
    declaration: true,
    emitDeclarationOnly: true,
    stripInternal: true,
    noCheck: true,
    outDir: join(ROOT, 'dist/types'),
  });

  const wanted = new Set(sources);
  for (const source of wanted) {
    const { emitSkipped, diagnostics } = program.emit(program.getSourceFile(source), (path, text) => {
      ts.sys.writeFile(path, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (fileName.startsWith('.')) wanted.add(resolve(source, '..', fileName.replace(/\.js$/, '.ts')));
      }
    });
    if (emitSkipped) {
      const reasons = diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
      throw new Error(`${source} has no declarations:\n${reasons.join('\n')}`);
    }
  }
}
