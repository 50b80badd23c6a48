// PRAGMA integrity_check: the file as it is on the disk, and then each table's rows against its indexes.
import type { TableEntry } from '../../catalog/entries.js';
import { BodkinError } from '../../core/errors.js';
import type { DiskFile } from '../../host/disk.js';
import { hasTree, type Pace } from '../index/table-indexes.js';
import { RowReader } from '../row-list.js';
import type { TableData } from '../table-data.js';
import type { Transaction } from '../transaction.js';
import { type Block, type BlockFile, joined } from './blocks.js';
import type { DatabaseFile } from './database-file.js';
import { HEADER_OFFSETS, readHeaders } from './header.js';
import type { Contents } from './image.js';
import type { GroupRecord, RootRecord, TableRecord } from './manifest.js';
import { readLog } from './write-ahead-log.js';

class Findings {
  readonly problems = new Set<string>();

  /** Damage is a finding, and the check goes on with whatever it can still reach. */
  attempt<T>(subject: string, check: () => T): T | undefined {
    try {
      return check();
    } catch (error) {
      if (!(error instanceof BodkinError && error.code === 'CORRUPT')) throw error;
      this.add(subject, error.message.replace(/^The database '.*' is damaged: /s, ''));
      return undefined;
    }
  }

  add(subject: string, problem: string): void {
    this.problems.add(`${subject}: ${problem}`);
  }
}

function subjectOf({ schema, name }: { schema: string; name: string }): string {
  return `table ${schema}.${name}`;
}

async function checkStoredTable(findings: Findings, blocks: BlockFile, table: TableRecord, pace: Pace): Promise<void> {
  const subject = subjectOf(table.definition);
  const used: Block[] = [...table.groups];
  const leaves = table.columns.flatMap(({ dictionary }) => dictionary.map(({ block }) => block));
  for (const block of table.groups) {
    const group = findings.attempt(subject, () => JSON.parse(blocks.readText(block)) as GroupRecord);
    if (group)
      leaves.push(
        ...group.chunks.map((chunk) => chunk.block),
        ...[group.ids, group.present].filter((one) => one !== undefined),
      );
  }
  for (const block of leaves) {
    used.push(block);
    findings.attempt(subject, () => blocks.read(block));
    if (pace.due()) await pace.pause();
  }
  if (String(joined([...used, ...table.space])) !== String(table.space))
    findings.add(subject, 'it has a block in free space');
}

async function checkFiles(findings: Findings, blocks: BlockFile, log: DiskFile | undefined, pace: Pace): Promise<void> {
  const headers = findings.attempt('file', () => readHeaders(blocks.name, blocks.file));
  if (!headers || headers.header.sequence === 0) return;
  const { header, isCurrent } = headers;
  if (isCurrent.includes(false))
    findings.add('file', `the header at ${HEADER_OFFSETS[isCurrent.indexOf(false)]} is damaged or old`);
  findings.attempt('log', () => readLog(blocks.name, log, header));
  const root = findings.attempt('catalog', () => JSON.parse(blocks.readText(header.root)) as RootRecord);
  for (const block of root?.tables ?? []) {
    const table = findings.attempt('catalog', () => JSON.parse(blocks.readText(block)) as TableRecord);
    if (table) await checkStoredTable(findings, blocks, table, pace);
  }
}

/** Decodes every value, and checks the order of the ids and the count of the rows. */
async function checkRows(findings: Findings, subject: string, data: TableData, pace: Pace): Promise<void> {
  const { list, store } = data;
  const { groups } = list;
  if (groups.some((group, at) => at > 0 && group.firstId <= groups[at - 1].idAt(groups[at - 1].count - 1))) {
    findings.add(subject, 'its row ids do not rise');
  }
  const rows = groups.reduce((sum, { count, versions }) => sum + count - versions.dead, 0);
  const isSettled = groups.every(({ versions }) => versions.pending === 0);
  if (isSettled && rows !== data.rowCount) findings.add(subject, `it has ${rows} rows, but counts ${data.rowCount}`);
  // Groups may be compacted during a pause.
  for (let at = 0; at < groups.length; at++) {
    const group = groups[at];
    store.withWorkspace(group.count, (space) => {
      const reader = new RowReader(space);
      for (const column of data.columns.values()) {
        findings.attempt(subject, () => {
          const values = reader.column(column);
          reader.visitRun(group, 0, group.count, () => values.load());
        });
      }
    });
    if (pace.due()) await pace.pause();
  }
}

/** An index must list the rows in the order of one that is built from them afresh. */
async function checkIndexes(
  findings: Findings,
  table: TableEntry,
  transaction: Transaction,
  pace: Pace,
): Promise<void> {
  const { indexes, list } = table.data;
  for (const index of table.indexes.filter(hasTree)) {
    const subject = `index ${table.schema}.${index.name}`;
    const limit = list.groups.reduce((sum, { count }) => sum + count, 1);
    const listed = indexes.tree(index.id).search([{ equal: [] }], limit);
    const fresh = indexes.build(index);
    try {
      const expected = fresh.search([{ equal: [] }], limit);
      if (listed.length !== expected.length || listed.some((id, at) => id !== expected[at])) {
        findings.add(subject, 'it does not list the rows of its table');
      }
    } finally {
      fresh.release();
    }
    const duplicate = index.unique && (await indexes.findDuplicate(transaction, index.id, pace));
    if (duplicate && !duplicate.isConflict) findings.add(subject, 'it is unique, but two rows have the same key');
  }
}

/** One line for each problem. */
export async function checkIntegrity(
  { catalog }: Contents,
  file: DatabaseFile | undefined,
  transaction: Transaction,
  pace: Pace,
): Promise<string[]> {
  const findings = new Findings();
  await file?.atRest(() => checkFiles(findings, file.cache.blocks, file.files.log, pace));
  for (const table of catalog.entries(transaction)) {
    if (table.kind !== 'table') continue;
    const subject = subjectOf(table);
    if (findings.attempt(subject, () => table.data.list.groups)) await checkRows(findings, subject, table.data, pace);
    const isSound = ![...findings.problems].some((problem) => problem.startsWith(`${subject}:`));
    if (isSound) await checkIndexes(findings, table, transaction, pace);
  }
  return [...findings.problems];
}
