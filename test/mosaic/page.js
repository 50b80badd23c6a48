import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { JSDOM } from 'jsdom';
import { Coordinator, decodeIPC, jsType } from '@uwdata/mosaic-core';
import { createAPIContext } from '@uwdata/vgplot';
import { bodkinConnector } from '../../build/mosaic/index.js';
import { closeNumbers, describeDifference } from '../support/answers.js';

/** Gives vgplot a document to draw in, and returns the way to take it back. Canvases hold pixels and show none. */
export function installDocument() {
  const { window } = new JSDOM();
  Object.assign(window.HTMLCanvasElement.prototype, {
    getContext: () => ({
      getImageData: (x, y, width, height) => ({ data: new Uint8ClampedArray(4 * width * height) }),
      putImageData: () => undefined,
      fillRect: () => undefined,
    }),
    toDataURL: () => 'data:,',
  });
  const globals = { window, requestAnimationFrame: setImmediate };
  const added = [...Object.keys(globals), 'document', 'HTMLElement', 'SVGElement', 'navigator'].filter(
    (name) => !globalThis[name],
  );
  for (const name of added) globalThis[name] = globals[name] ?? window[name];
  return () => added.forEach((name) => delete globalThis[name]);
}

/** DuckDB's FLOAT has 32 bits, and a variance from sums of squares loses digits on both sides. */
const TOLERANCE = 1e-6;

/** Division by zero gives NULL here and NaN in DuckDB. A plot leaves out both. */
function plain(cell) {
  if (Number.isNaN(cell)) return null;
  return cell === null || typeof cell === 'string' ? cell : Number(cell);
}

const sortKey = (row) => row.map((cell) => (typeof cell === 'number' ? cell.toPrecision(5) : cell)).join();
const sameCell = (a, b) =>
  typeof a === 'number' && typeof b === 'number' ? closeNumbers(a, b, TOLERANCE * Math.max(1, Math.abs(b))) : a === b;

/** The rows as far as Mosaic depends on them. */
function comparable(sql, rows) {
  if (sql.startsWith('DESC')) return rows.map(([, type]) => [jsType(type)]);
  const cells = rows.map((row) => row.map(plain));
  if (/\bLIMIT \d+/.test(sql)) return cells;
  const keys = new Map(cells.map((row) => [row, sortKey(row)]));
  return cells.sort((a, b) => (keys.get(a) < keys.get(b) ? -1 : Number(keys.get(a) > keys.get(b))));
}

/** The real vgplot on Bodkin. Every request is recorded, since Mosaic hides some failures by falling back. */
export class Page {
  requests = [];
  #problems = [];
  #running = 0;
  #checked = 0;

  constructor(db, duckdb) {
    this.duckdb = duckdb;
    const connector = bodkinConnector(db);
    const query = async (request, options) => {
      const record = { ...request };
      this.requests.push(record);
      this.#running++;
      try {
        return (record.bytes = await connector.query(request, options));
      } catch (error) {
        this.#problems.push(`${error.message}\n  in ${request.sql}`);
        throw error;
      } finally {
        this.#running--;
      }
    };
    const ignore = () => undefined;
    const logger = { ...console, debug: ignore, error: (error) => this.#problems.push(String(error).slice(0, 200)) };
    this.coordinator = new Coordinator({ query }, { logger });
    this.vg = createAPIContext({ coordinator: this.coordinator });
  }

  /** Waits until Mosaic has stopped asking, then holds each answer against native DuckDB's. Gives their SQL. */
  async settle() {
    for (let quiet = 0, seen; quiet < 4; seen = this.requests.length, await sleep(3)) {
      quiet = this.#running === 0 && seen === this.requests.length ? quiet + 1 : 0;
    }
    assert.equal(this.#problems.join('\n'), '');
    const fresh = this.requests.slice(this.#checked);
    this.#checked = this.requests.length;
    assert.ok(fresh.length > 0, 'Mosaic asked nothing');
    for (const { type, sql, bytes } of fresh) {
      const expected = await this.duckdb.run(sql);
      if (type === 'exec') continue;
      const table = decodeIPC(bytes);
      assert.deepEqual(table.names, expected.columnNames(), sql);
      const rows = table.toArray().map((row) => table.names.map((name) => row[name]));
      const difference = describeDifference(
        comparable(sql, rows),
        comparable(sql, await expected.getRowsJS()),
        sameCell,
      );
      assert.equal(difference && `${difference}\n  in ${sql}`, undefined);
    }
    return fresh.map(({ sql }) => sql).join('\n');
  }
}
