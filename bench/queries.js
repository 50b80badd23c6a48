import { readFileSync } from 'node:fs';

/** The text of a file, by its path within bench/. */
export function readBenchFile(path) {
  return readFileSync(new URL(path, import.meta.url), 'utf8');
}

/** The `{ name, sql }` of each query in a file, where a line `-- name: NAME` comes before each. */
export function readQueries(path) {
  return readBenchFile(path)
    .split(/^-- name: /m)
    .slice(1)
    .map((block) => {
      const [name, ...lines] = block.trim().split(/\r?\n/);
      return { name, sql: lines.join('\n').replace(/;$/, '') };
    });
}
