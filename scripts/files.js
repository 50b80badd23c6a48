import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Paths, relative to the project, of the files under `folder` whose names end in `suffix`. */
export function listFiles(folder, suffix) {
  return readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(suffix))
    .map((name) => `${folder}/${name.replaceAll('\\', '/')}`)
    .sort();
}

/** Writes `target` from `produce()`, unless it was already made from the same `sources`. */
export async function generate(target, sources, produce) {
  const hash = createHash('sha256');
  for (const source of sources) hash.update(source).update(readFileSync(join(ROOT, source)));
  const note = `Generated from sources with hash ${hash.digest('hex')}`;
  const stamp = target.endsWith('.md') ? `<!-- ${note} -->\n` : `// ${note}\n`;
  const path = join(ROOT, target);
  if (existsSync(path) && readFileSync(path, 'utf8').startsWith(stamp)) return;
  const text = await produce();
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, stamp + text);
}
