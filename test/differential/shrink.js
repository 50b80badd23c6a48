/** Cuts a mismatch down, first its query and then its tables, for as long as it stays a mismatch of the same kind. */
import { findMismatch, openLoaded, Oracle } from './comparison.js';
import { descendants, render } from './fragment.js';
import { tableScript } from './tables.js';
import { nullOf, TYPES } from './values.js';

const MOST_TABLE_TRIALS = 60;

/** Calls `use` with a function that gives the mismatch of an SQL text on these tables, if it is like the original. */
async function withTables(tables, { setting, query, mismatch }, use) {
  const [db, oracle] = [await openLoaded(setting, tables), new Oracle(tables)];
  try {
    return await use(async (sql) => {
      const expected = await oracle.answer(sql);
      const found = expected && (await findMismatch(db, oracle, sql, expected, query.ordered));
      return found?.kind === mismatch.kind && found.excused === mismatch.excused ? found : undefined;
    });
  } finally {
    oracle.close();
    await db.close();
  }
}

function replacements(fragment, edits) {
  if (fragment.option) return [''];
  if (!fragment.type) return [];
  const within = descendants(fragment, edits).filter((each) => each !== fragment && each.type === fragment.type);
  const constants = fragment.type in TYPES ? [TYPES[fragment.type].near(1), nullOf(fragment.type)] : [];
  const { length } = render(fragment, edits);
  return [...constants.filter((text) => text.length < length && length > 12), ...within.slice(0, 6)];
}

async function shrinkQuery(root, fails) {
  const edits = new Map();
  for (let before; before !== edits.size;) {
    before = edits.size;
    for (const fragment of new Set(descendants(root, edits))) {
      const target = fragment.option ?? fragment;
      if (edits.has(target)) continue;
      const current = render(root, edits);
      for (const replacement of replacements(fragment, edits)) {
        const sql = render(root, edits.set(target, replacement));
        if (sql.length < current.length && (await fails(sql))) break;
        edits.delete(target);
      }
    }
  }
  return render(root, edits);
}

/** The tables and columns that `sql` mentions. */
function mentioned(tables, sql) {
  const words = new Set(sql.match(/\w+/g));
  return tables
    .filter(({ name }) => words.has(name))
    .map((table) => {
      const used = table.columns.map(({ name }) => words.has(name));
      const kept = (_, index) => used[index] || (index === 0 && !used.includes(true));
      return { ...table, columns: table.columns.filter(kept), rows: table.rows.map((row) => row.filter(kept)) };
    });
}

async function shrinkRows(original, fails) {
  let tables = original;
  for (const index of original.keys()) {
    let trials = MOST_TABLE_TRIALS / original.length;
    for (let size = tables[index].rows.length; size >= 1; size = size === 1 ? 0 : Math.ceil(size / 2)) {
      for (let start = 0; start < tables[index].rows.length && trials-- > 0;) {
        const smaller = tables.with(index, { ...tables[index], rows: tables[index].rows.toSpliced(start, size) });
        if (await fails(smaller)) tables = smaller;
        else start += size;
      }
    }
  }
  return tables;
}

/** A short script that shows a failure `{ tables, setting, query, mismatch }`. */
export async function reproduction(failure) {
  const { text } = failure.query;
  if (failure.mismatch.kind === 'CANCELLED') return `${render(text)};\n-- The query did not end.`;
  const sql = await withTables(failure.tables, failure, (fails) => shrinkQuery(text, fails));
  const failsOn = (tables) => withTables(tables, failure, (fails) => fails(sql));
  const tables = await shrinkRows(mentioned(failure.tables, sql), failsOn);
  const { kind, detail } = (await failsOn(tables)) ?? failure.mismatch;
  return [...tables.map(tableScript), `${sql};`, `-- ${kind}: ${detail}`].join('\n');
}
