import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openTuned } from '../../build/api/database.js';

export const API = new URL('../../build/api/index.js', import.meta.url).href;

/** A database on a simulated disk, with nothing written in the background. */
export function openOn(disk, options = {}, tuning = {}) {
  return openTuned({ threads: 1, ...options }, tuning, 'simulated.bodkin', disk.host);
}

export async function arrays(db, sql, parameters) {
  return (await db.query(sql, parameters)).arrays();
}

export async function assertSound(db) {
  assert.deepEqual(await arrays(db, 'PRAGMA integrity_check'), [['ok']]);
}

/** Gives each test of a suite a folder of its own. The result gives the path of a file in it. */
export function useFolder() {
  let folder;
  beforeEach(() => (folder = mkdtempSync(join(tmpdir(), 'bodkin-'))));
  afterEach(() => rmSync(folder, { recursive: true, force: true }));
  return (name = 'shop.bodkin') => join(folder, name);
}
