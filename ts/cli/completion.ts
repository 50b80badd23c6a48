import type { Database } from '../api/index.js';
import { functionNames } from '../functions/registry.js';
import { SPELLINGS } from '../sql/codes.js';

const WORD = /^[\p{L}_][\p{L}\p{N}_]*$/u;
const KEYWORDS = SPELLINGS.filter((spelling) => WORD.test(spelling));
const BEFORE_A_TABLE = /(\b(from|join|into|update|table|describe)|^\.schema)\s+(\S+\.)?$/i;

/** The candidates for the word that ends `line`, and that word, as readline wants them. */
export async function complete(db: Database, commands: readonly string[], line: string): Promise<[string[], string]> {
  if (/^\.\w*$/.test(line)) return [commands.filter((command) => command.startsWith(line)), line];
  const word = /[\p{L}\p{N}_]*$/u.exec(line)?.[0] ?? '';
  const before = line.slice(0, line.length - word.length);
  const wantsTable = BEFORE_A_TABLE.test(before);
  if (word === '' && !wantsTable && !before.endsWith('.')) return [[], word];

  const sql = 'SELECT table_schema, table_name, column_name FROM information_schema.columns';
  const rows = (await db.query(sql)).arrays<string[]>();
  const matching = (names: string[]): string[] =>
    [...new Set(names)].filter((name) => WORD.test(name) && name.toLowerCase().startsWith(word.toLowerCase())).sort();
  const tables = matching(rows.flatMap(([schema, table]) => (schema === 'main' ? [table] : [schema, table])));
  if (wantsTable && (tables.length > 0 || word === '')) return [tables, word];
  const columns = matching(rows.map(([, , column]) => column));
  if (before.endsWith('.')) return [columns, word];
  const inTypedCase = (name: string): string => (word === word.toUpperCase() ? name.toUpperCase() : name);
  const builtIn = matching([...KEYWORDS, ...functionNames()]).map(inTypedCase);
  return [[...new Set([...columns, ...tables, ...builtIn])], word];
}
