// The formats for people to read: columns are padded to one width, and numbers stand to the right.
import type { ResultContent } from '../api/result.js';
import { formatValue } from '../core/format.js';
import type { SqlType } from '../core/types.js';
import { rowsOf } from './rows.js';
import { cutToWidth, displayWidth, escapeControls } from './terminal-text.js';

/** A longer cell sticks out, so that one huge value does not pad every other row to its size. */
const WIDEST_COLUMN = 200;
/** To fit a terminal, text is cut this far before columns are left out. */
const NARROWEST_COLUMN = 12;

/** How much of a result to show. */
export interface Room {
  readonly rows?: number;
  /** In columns of the terminal. */
  readonly width?: number;
}

function isNumeric({ id }: SqlType): boolean {
  return id === 'INTEGER' || id === 'FLOAT' || id === 'DECIMAL';
}

class Grid {
  widths: number[];
  readonly numeric: boolean[];
  readonly header: string[];
  private cutsCells = false;

  constructor(
    private readonly content: ResultContent,
    private readonly escape: (text: string) => string,
    private readonly limit?: number,
  ) {
    this.header = content.fields.map(({ name }) => escape(name));
    this.numeric = content.fields.map(({ type }) => isNumeric(type));
    this.widths = this.header.map(displayWidth);
    for (const cells of this.rows()) {
      cells.forEach((cell, at) => {
        this.widths[at] = Math.max(this.widths[at], Math.min(displayWidth(cell), WIDEST_COLUMN));
      });
    }
  }

  /** Keeps as many columns as can fit, then narrows the widest of them. A number is never cut. */
  fit(width: number): void {
    const capped = (cap: number): number[] =>
      this.widths.map((own, at) => (this.numeric[at] ? own : Math.min(own, cap)));
    const fits = (widths: number[]): boolean => widths.reduce((total, own) => total + own + 3, 1) <= width;
    const narrowest = capped(NARROWEST_COLUMN);
    let count = 1;
    while (count < narrowest.length && fits(narrowest.slice(0, count + 1))) count++;
    this.widths = this.widths.slice(0, count);
    let cap = width;
    while (cap > 1 && !fits(capped(cap))) cap--;
    this.widths = capped(cap);
    this.cutsCells = true;
  }

  *rows(): Generator<string[]> {
    for (const row of rowsOf(this.content, this.limit)) {
      yield row.map((value, at) => this.escape(formatValue(value, this.content.fields[at].type)));
    }
  }

  line(cells: readonly string[], bar: string): string {
    const padded = this.widths.map((width, at) => {
      const cell = this.cutsCells ? cutToWidth(cells[at], width) : cells[at];
      const padding = ' '.repeat(Math.max(0, width - displayWidth(cell)));
      return this.numeric[at] ? padding + cell : cell + padding;
    });
    return `${bar} ${padded.join(` ${bar} `)} ${bar}\n`;
  }
}

function rowCount({ pieces }: ResultContent, limit: number): string {
  const count = pieces.reduce((sum, piece) => sum + piece.count, 0);
  return `${count} ${count === 1 ? 'row' : 'rows'}${count > limit ? `, of which the first ${limit} are shown` : ''}\n`;
}

export function* tableLines(content: ResultContent, { rows = Infinity, width }: Room): Generator<string> {
  const grid = new Grid(content, escapeControls, rows);
  if (width) grid.fit(width);
  const rule = ([left, middle, right]: string): string =>
    `${left}${grid.widths.map((own) => '─'.repeat(own + 2)).join(middle)}${right}\n`;
  yield rule('┌┬┐') + grid.line(grid.header, '│') + rule('├┼┤');
  for (const cells of grid.rows()) yield grid.line(cells, '│');
  yield rule('└┴┘') + rowCount(content, rows);
  const [shown, all] = [grid.widths.length, grid.header.length];
  if (shown < all) yield `${all} columns, of which ${shown} fit; end the query with \\G to see all\n`;
}

/** A line for each cell, which is never cut. */
export function* verticalLines(content: ResultContent, { rows = Infinity }: Room): Generator<string> {
  const grid = new Grid(content, escapeControls, rows);
  const widest = Math.max(...grid.header.map(displayWidth));
  const labels = grid.header.map((name) => ' '.repeat(widest - displayWidth(name)) + name);
  let number = 0;
  for (const cells of grid.rows()) {
    yield `── row ${++number} ──\n`;
    for (const [at, cell] of cells.entries()) yield `${labels[at]}: ${cell}\n`;
  }
  yield rowCount(content, rows);
}

export function* markdownLines(content: ResultContent): Generator<string> {
  const grid = new Grid(content, (text) => escapeControls(text.replace(/[\\|<]/g, '\\$&')));
  yield grid.line(grid.header, '|');
  yield `|${grid.widths.map((width, at) => '-'.repeat(width + 1) + (grid.numeric[at] ? ':' : '-')).join('|')}|\n`;
  for (const cells of grid.rows()) yield grid.line(cells, '|');
}
