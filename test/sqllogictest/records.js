/** Reads the files of sqllogictest, with their conditions taken as for PostgreSQL. */
import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { paragraphs } from '../support/sql-script.js';

const ENGINE = 'postgresql';

export function listScripts(folder) {
  return readdirSync(folder)
    .filter((name) => name.endsWith('.test.gz'))
    .sort();
}

/** The statements and queries of a gzipped file that apply to ENGINE. */
export function readRecords(path) {
  const records = [];
  for (const paragraph of paragraphs(gunzipSync(readFileSync(path)).toString())) {
    const start = paragraph.lines.findIndex((line) => !/^(#|skipif|onlyif)/.test(line));
    if (start < 0 || !paragraph.lines.slice(0, start).every(allows)) continue;
    const [heading, ...body] = paragraph.lines.slice(start);
    const [kind, detail, sort = 'nosort'] = heading.trim().split(' ');
    const line = paragraph.line + start;
    if (kind === 'halt') break;
    if (kind === 'statement') records.push({ kind, line, sql: body.join('\n'), fails: detail === 'error' });
    if (kind !== 'query') continue;
    const divider = body.includes('----') ? body.indexOf('----') : body.length;
    const sql = body.slice(0, divider).join('\n');
    records.push({ kind, line, sql, types: detail, sort, expected: body.slice(divider + 1) });
  }
  return records;
}

function allows(condition) {
  const [word, engine] = condition.split(' ');
  return word === 'skipif' ? engine !== ENGINE : word !== 'onlyif' || engine === ENGINE;
}
