// The formats for people to read: columns are padded to one width, and numbers stand to the right.
import type { ResultContent } from '../api/result.js';
import { formatValue } from '../core/format.js';
import type { SqlType } from '../core/types.js';
import { rowsOf } from './rows.js';
import { displayWidth, escapeControls } from './terminal-text.js';

/** A longer cell sticks out, so that one huge value does not pad every other row to its size. */
const WIDEST_COLUMN = 200;

function isNumeric({ id }: SqlType): boolean {
  return id === 'INTEGER' || id === 'FLOAT' || id === 'DECIMAL';
}

class Grid {
  readonly widths: number[];
  readonly numeric: boolean[];
  readonly header: string[];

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

  *rows(): Generator<string[]> {
    for (const row of rowsOf(this.content, this.limit)) {
      yield row.map((value, at) => this.escape(formatValue(value, this.content.fields[at].type)));
    }
  }

  line(cells: readonly string[], bar: string): string {
    const padded = cells.map((cell, at) => {
      const padding = ' '.repeat(Math.max(0, this.widths[at] - displayWidth(cell)));
      return this.numeric[at] ? padding + cell : cell + padding;
    });
    return `${bar} ${padded.join(` ${bar} `)} ${bar}\n`;
  }
}

/** Shows at most `limit` rows. */
export function* tableLines(content: ResultContent, limit = Infinity): Generator<string> {
  const grid = new Grid(content, escapeControls, limit);
  const rule = ([left, middle, right]: string): string =>
    `${left}${grid.widths.map((width) => '─'.repeat(width + 2)).join(middle)}${right}\n`;
  yield rule('┌┬┐') + grid.line(grid.header, '│') + rule('├┼┤');
  for (const cells of grid.rows()) yield grid.line(cells, '│');
  yield rule('└┴┘');
  const count = content.pieces.reduce((sum, piece) => sum + piece.count, 0);
  yield `${count} ${count === 1 ? 'row' : 'rows'}${count > limit ? `, of which the first ${limit} are shown` : ''}\n`;
}

export function* markdownLines(content: ResultContent): Generator<string> {
  const grid = new Grid(content, (text) => escapeControls(text.replace(/[\\|<]/g, '\\$&')));
  yield grid.line(grid.header, '|');
  yield `|${grid.widths.map((width, at) => '-'.repeat(width + 1) + (grid.numeric[at] ? ':' : '-')).join('|')}|\n`;
  for (const cells of grid.rows()) yield grid.line(cells, '|');
}
