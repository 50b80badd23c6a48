/** Reads and runs the scripts of test/sql. docs/testing.md describes their format. */
import { channelOf } from '../../build/api/queryable.js';
import { CHUNK_DATA } from '../../build/kernels/layout/chunk.js';
import { Session } from '../../build/statements/session.js';
import { textRows } from './cells.js';
import { openWith, SETTINGS } from './settings.js';
import { SimulatedDisk } from './simulated-disk.js';

const SHOWN_LINES = 30;
const SETTINGS_COMMENT = /^-- settings: (.*)$/;

function parseExpectation(heading, rows, place) {
  if (heading === '----' || heading === '---- unordered') return { rows, unordered: heading !== '----' };
  const error = /^---- error ([A-Z_]+)(?:: ?(.*))?$/.exec(heading);
  if (!error || rows.length > 0) throw new Error(`${place}: cannot read the expectation "${heading}"`);
  return { code: error[1], fragment: error[2] ?? '' };
}

function parseSettings(lines, place) {
  const list = lines.map((line) => SETTINGS_COMMENT.exec(line)).find(Boolean);
  const names = list?.[1].trim().split(/,\s*/);
  for (const name of names ?? []) if (!(name in SETTINGS)) throw new Error(`${place}: there is no setting "${name}"`);
  return names;
}

/** The runs of lines between blank ones, each with the number of its first line. */
export function paragraphs(text) {
  const found = [];
  let current;
  for (const [index, line] of text.split(/\r?\n/).entries()) {
    if (line.trim() === '') current = undefined;
    else if (current) current.lines.push(line);
    else found.push((current = { line: index + 1, lines: [line] }));
  }
  return found;
}

export function parseSqlScript(file, text) {
  const blocks = [];
  let settings = Object.keys(SETTINGS);
  for (const { line, lines } of paragraphs(text)) {
    const divider = lines.findIndex((each) => each.startsWith('----'));
    const head = divider < 0 ? lines : lines.slice(0, divider);
    const start = head.findIndex((each) => !each.startsWith('--'));
    const place = `${file}:${line + Math.max(start, 0)}`;
    if (start < 0) {
      if (divider >= 0) throw new Error(`${place}: an expectation with no SQL before it`);
      settings = parseSettings(head, place) ?? settings;
      continue;
    }
    const expected = divider < 0 ? {} : parseExpectation(lines[divider].trimEnd(), lines.slice(divider + 1), place);
    blocks.push({
      place,
      sql: head.slice(start).join('\n'),
      settings: parseSettings(head, place) ?? settings,
      ...expected,
    });
  }
  return blocks;
}

function printRows(result) {
  const print = (cell) => (cell === '' ? '(empty)' : (cell ?? 'NULL'));
  return textRows(result).flatMap((row) => row.map(print).join(' | ').split('\n'));
}

function indent(lines) {
  const rest = lines.length > SHOWN_LINES ? [`and ${lines.length - SHOWN_LINES} more lines`] : [];
  const shown = lines.length === 0 ? ['no rows'] : [...lines.slice(0, SHOWN_LINES), ...rest];
  return shown.map((line) => `    ${line}`).join('\n');
}

function printError(error) {
  const trace = error.code === 'INTERNAL' || !error.code ? (error.cause ?? error).stack : undefined;
  return [`error ${error.code}: ${error.message}`, ...(trace?.split('\n').slice(1, 6) ?? [])];
}

/** The lines that a block gave, if they are not what it expects. */
async function surpriseOf(db, { sql, rows, unordered, code, fragment }) {
  let result;
  try {
    result = await (rows ? db.query(sql) : db.exec(sql));
  } catch (error) {
    return code && error.code === code && error.message.includes(fragment) ? undefined : printError(error);
  }
  if (!rows) return code ? ['success'] : undefined;
  const actual = printRows(result);
  const comparable = (lines) => (unordered ? lines.toSorted() : lines).join('\n');
  return comparable(actual) === comparable(rows) ? undefined : actual;
}

/** Whether a new connection would do as well as this one. */
function hasNoState(db) {
  const { session } = channelOf(db);
  const fresh = new Session(session.engine);
  const reader = session.engine.transactions.begin();
  const temporary = session.catalogOf('temp').entries(reader);
  reader.rollback();
  const state = ({ settings, schema, isolation, inTransaction }) =>
    JSON.stringify([settings, schema, isolation, inTransaction]);
  return temporary.length === 0 && state(session) === state(fresh);
}

/** Has every scan go as one of a table larger than memory does, and overwrites what is evicted. */
function starveCache(db) {
  const { heap, file } = channelOf(db).session.engine;
  const trim = () => {
    for (const { chunk } of file.cache.idle) {
      const data = chunk.get(CHUNK_DATA);
      // The allocator keeps a block's size in its header.
      if (data !== 0) heap.views.u8.fill(0x3f, data, data + heap.views.u32[(data >>> 2) - 4] - 16);
    }
    file.cache.evict(Infinity);
  };
  Object.defineProperties(file.cache, { room: { value: 0 }, trim: { value: trim } });
}

/** Runs the blocks on a new database, and describes each one that fails. */
export async function runSqlScript(blocks, setting) {
  let disk = SETTINGS[setting].isOnDisk ? new SimulatedDisk() : undefined;
  let db = await openWith(setting, disk);
  let restarts = 0;
  const failures = [];
  try {
    for (const block of blocks.filter(({ settings }) => settings.includes(setting))) {
      const written = disk?.bytesWritten;
      const actual = await surpriseOf(db, block);
      // A file is opened again after each change: by turns after a close, and from its log as after a kill.
      if (disk?.bytesWritten !== written && hasNoState(db)) {
        if (restarts++ % 2 === 1) await db.close();
        db = await openWith(setting, (disk = disk.afterKill()));
        if (restarts % 3 !== 0) starveCache(db);
      }
      if (!actual) continue;
      const expected = block.rows ?? [block.code ? `error ${block.code}: ${block.fragment}` : 'success'];
      const sql = indent(block.sql.split('\n'));
      failures.push(
        `${block.place} (${setting})\n${sql}\n  expected\n${indent(expected)}\n  actual\n${indent(actual)}`,
      );
      // What follows a failed set-up would only fail in its wake.
      if (!block.rows && !block.code) break;
    }
  } finally {
    await db.close();
  }
  return failures;
}
