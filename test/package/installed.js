import { execSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { filesOf } from '../../examples/dashboard/site.js';
import { ROOT } from '../../scripts/files.js';

export const FLIGHTS = join(ROOT, 'node_modules/vega-datasets/data/flights-3m.parquet');
export const AIRPORTS = join(ROOT, 'node_modules/vega-datasets/data/airports.csv');

/** Long enough to build, pack and install. */
export const INSTALL_TIMEOUT = 600_000;

let project;

/** The folder of an empty project into which the packed package has been installed. It is made once for all tests. */
export function installedProject() {
  if (project) return project;
  const folder = mkdtempSync(join(tmpdir(), 'bodkin-package-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  execSync(`npm pack --pack-destination "${folder}"`, { cwd: ROOT, stdio: 'pipe' });
  const [tarball] = readdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  execSync(`npm install --prefer-offline --no-audit --no-fund ./${tarball}`, { cwd: folder, stdio: 'pipe' });
  return (project = folder);
}

export const installedTarball = () =>
  join(
    installedProject(),
    readdirSync(project).find((name) => name.endsWith('.tgz')),
  );

/** The installed browser build, as files to serve. */
export const browserFiles = () => filesOf(join(installedProject(), 'node_modules/bodkin/dist/browser'));
