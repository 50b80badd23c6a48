import { createHash } from 'node:crypto';
import { textRows } from '../support/cells.js';
import { openWith } from '../support/settings.js';

const HASHED = /^\d+ values hashing to /;

/** A cell as the suite prints it for a column of type I (integer), R (real) or T (text). */
function printCell(cell, type) {
  if (cell === null) return 'NULL';
  if (type === 'T') return cell === '' ? '(empty)' : cell.replace(/[^ -~]/g, '@');
  if (type === 'I' && /^-?\d+$/.test(cell)) return cell;
  const number = cell === 'true' ? 1 : Number.parseFloat(cell) || 0;
  return type === 'R' ? number.toFixed(3) : String(Math.trunc(number));
}

function compareRows(a, b) {
  const column = a.findIndex((cell, index) => cell !== b[index]);
  return column < 0 ? 0 : a[column] < b[column] ? -1 : 1;
}

function printAnswer(result, { types, sort, expected }) {
  const rows = textRows(result).map((row) => row.map((cell, column) => printCell(cell, types[column])));
  if (sort === 'rowsort') rows.sort(compareRows);
  const values = rows.flat();
  if (sort === 'valuesort') values.sort();
  if (!HASHED.test(expected[0])) return values;
  const hash = createHash('md5').update(values.map((value) => `${value}\n`).join(''));
  return [`${values.length} values hashing to ${hash.digest('hex')}`];
}

/** An error without its particulars, so that failures with one cause fall together. */
function causeOf(error) {
  const message = error.message.split('\n')[0].replace(/ \(line .*/, '');
  return `${error.code}: ${message.replace(/\d+/g, 'N')}`;
}

async function failureOf(db, record) {
  try {
    if (record.kind === 'statement') {
      await db.exec(record.sql);
      return record.fails ? { cause: 'no error', detail: 'the statement should fail' } : undefined;
    }
    const [actual, expected] = [printAnswer(await db.query(record.sql), record).join(' '), record.expected.join(' ')];
    return actual === expected ? undefined : { cause: 'wrong answer', detail: `${actual}, expected ${expected}` };
  } catch (error) {
    return record.fails ? undefined : { cause: causeOf(error), detail: error.message };
  }
}

/** Runs the statements, and every `stride`th query. */
export async function runRecords(records, { setting = 'default', stride = 1 } = {}) {
  const db = await openWith(setting);
  const outcome = { passed: 0, failures: [] };
  let queries = 0;
  try {
    await db.exec('SET integer_division = true');
    for (const record of records) {
      if (record.kind === 'query' && queries++ % stride !== 0) continue;
      const failure = await failureOf(db, record);
      if (failure) outcome.failures.push({ ...failure, line: record.line, sql: record.sql });
      else if (record.kind === 'query') outcome.passed++;
    }
    return outcome;
  } finally {
    await db.close();
  }
}
