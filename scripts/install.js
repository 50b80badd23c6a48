// Lets `npm start` and `npm test` work on a fresh clone. It may import nothing that needs installing.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './files.js';

const { dependencies, devDependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const isInstalled = (name) => existsSync(join(ROOT, 'node_modules', name, 'package.json'));

if (!Object.keys({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  execSync('npm install --include=dev --no-audit --no-fund', { cwd: ROOT, stdio: 'inherit' });
}
