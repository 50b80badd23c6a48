// Turns globs and folders into the names of files.
import type { FolderEntry } from '../../host/host.js';

/** The entries of a folder, whose name is empty or ends with a slash; undefined if there is no such folder. */
export type ListFolder = (folder: string) => Promise<readonly FolderEntry[] | undefined>;

const WILDCARD = /[*?[]/;
const TOKEN = /\[!?\]?[^\]]*\]|[^]/gu;

function matchesCharacter(token: string, character: string): boolean {
  if (!token.startsWith('[') || token.length < 3) return token === '?' || token === character;
  const isNegated = token[1] === '!';
  const members = token.slice(isNegated ? 2 : 1, -1).matchAll(/([^])(?:-([^]))?/gu);
  return [...members].some(([, first, last = first]) => first <= character && character <= last) !== isNegated;
}

/** A mismatch goes back only to the last star, so the time is at most the product of the lengths. */
function matches(pattern: string, name: string): boolean {
  const [tokens, characters] = [pattern.match(TOKEN) ?? [], [...name]];
  let [token, star, resume] = [0, -1, 0];
  for (let at = 0; at < characters.length;) {
    if (tokens[token] === '*') [star, resume] = [token++, at];
    else if (token < tokens.length && matchesCharacter(tokens[token], characters[at]))
      [token, at] = [token + 1, at + 1];
    else if (star < 0) return false;
    else [token, at] = [star + 1, ++resume];
  }
  return tokens.slice(token).every((rest) => rest === '*');
}

/** Such as `.DS_Store`, Spark's `_SUCCESS`, and an export that is under way. A partition may have any name. */
function isHidden(name: string): boolean {
  return name.startsWith('.') || (name.startsWith('_') && !name.includes('='));
}

async function walk(list: ListFolder, folder: string, parts: readonly string[], found: Set<string>): Promise<void> {
  const [part, ...rest] = parts;
  if (rest.length > 0 && !WILDCARD.test(part)) return walk(list, `${folder}${part}/`, rest, found);
  if (part === '**') await walk(list, folder, rest.length > 0 ? rest : ['*'], found);
  for (const { name, kind } of (await list(folder)) ?? []) {
    if (isHidden(name) && name[0] !== part[0]) continue;
    if (part === '**') {
      // A link may lead in a circle.
      if (kind === 'folder') await walk(list, `${folder}${name}/`, parts, found);
    } else if (name !== part && !matches(part, name)) continue;
    else if (rest.length > 0) await walk(list, `${folder}${name}/`, rest, found);
    else if (kind !== 'folder') found.add(folder + name);
  }
}

/** The files that a glob matches, or that lie anywhere in a folder, in order. */
export async function matchingFiles(list: ListFolder, pattern: string): Promise<string[]> {
  const folder = pattern.replace(/\/*$/, '/');
  const found = new Set<string>();
  if (await list(folder)) await walk(list, folder, ['**'], found);
  else await walk(list, '', pattern.replace(/(\*\*\/)+/g, '**/').split('/'), found);
  return [...found].sort();
}

/** Lists the folders that some names imply. */
export function listAmong(names: readonly string[]): ListFolder {
  return async (folder) => {
    const inside = names.filter((name) => name.startsWith(folder)).map((name) => name.slice(folder.length));
    const steps = new Set(inside.map((name) => name.replace(/\/.*/s, '/')));
    if (steps.size === 0) return undefined;
    return Array.from(steps, (step) => ({ name: step.replace('/', ''), kind: step.endsWith('/') ? 'folder' : 'file' }));
  };
}
