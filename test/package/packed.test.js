import assert from 'node:assert/strict';
import { execFileSync, execSync, spawnSync } from 'node:child_process';
import { copyFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../scripts/files.js';
import { FLIGHTS, INSTALL_TIMEOUT, installedProject, installedTarball } from './installed.js';

const TYPED_USE = `
import { BodkinError, Database } from 'bodkin';
import { bodkinConnector } from 'bodkin/mosaic';
import { openInWorker } from 'bodkin/worker';

const db = await Database.open(':memory:', { threads: 1 });
const result = await db.query('SELECT ? AS a', [1]);
export const name: string = result.columns[0].name;
export const isSyntax = (error: unknown): boolean => error instanceof BodkinError && error.code === 'SYNTAX';
export const bytes: Uint8Array = await bodkinConnector(openInWorker()).query({ type: 'arrow', sql: 'SELECT 1' });
// @ts-expect-error SQL is text.
await db.query(1);
`;

describe('the packed package', function () {
  this.timeout(INSTALL_TIMEOUT);
  let cwd;
  before(() => {
    cwd = installedProject();
  });

  it('holds no sources or tests', () => {
    const wanted = ['dist', 'docs', 'package.json', 'README.md', 'LICENSE', 'node_modules'];
    assert.deepEqual(
      readdirSync(join(cwd, 'node_modules/bodkin')).filter((name) => !wanted.includes(name)),
      [],
    );
  });

  it('gives a bodkin command', () => {
    copyFileSync(FLIGHTS, join(cwd, 'flights-3m.parquet'));
    const sql = "SELECT origin, count(*) AS n FROM 'flights-3m.parquet' GROUP BY 1 ORDER BY 2 DESC LIMIT 2";
    const output = execSync(`npx --no -- bodkin --format csv -c "${sql}"`, { cwd, encoding: 'utf8' });
    assert.equal(output, 'origin,n\nORD,166341\nDFW,157162\n');
  });

  it('keeps the name that an uncaught error is printed with', () => {
    const program = "console.log((await import('bodkin')).BodkinError.name)";
    const output = execFileSync(process.execPath, ['--input-type=module', '-e', program], { cwd, encoding: 'utf8' });
    assert.equal(output, 'BodkinError\n');
  });

  it('exports only the public names, and loads without evaluating text', () => {
    const program = `
      const bodkin = await import('bodkin');
      const db = await bodkin.Database.open();
      console.log(Object.keys(bodkin).join(), (await db.query('SELECT 42')).arrays()[0][0] + '');`;
    const args = ['--disallow-code-generation-from-strings', '--input-type=module', '-e', program];
    assert.equal(
      execFileSync(process.execPath, args, { cwd, encoding: 'utf8' }),
      'BodkinError,Database,attachLogger 42\n',
    );
  });

  for (const [linter, ...flags] of [
    ['publint', '--strict'],
    ['attw', '--profile', 'esm-only', '--no-definitely-typed'],
  ]) {
    it(`passes ${linter}`, () => {
      const args = ['--no', '--', linter, installedTarball(), ...flags];
      const { status, stdout, stderr } = spawnSync('npx', args, { cwd: ROOT, encoding: 'utf8' });
      assert.equal(status, 0, stdout + stderr);
    });
  }

  it('has types', () => {
    writeFileSync(join(cwd, 'use.ts'), TYPED_USE);
    const flags = [
      '--noEmit',
      '--skipDefaultLibCheck',
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'esnext',
      '--types',
      'node',
    ];
    const args = [join(ROOT, 'node_modules/typescript/bin/tsc'), ...flags, 'use.ts'];
    const { status, stdout } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
    assert.equal(status, 0, stdout);
  });
});
