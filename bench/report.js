import { COMPARISONS } from './engines/index.js';

const LABEL_WIDTH = 18;

function figure(number) {
  if (!Number.isFinite(number)) return '-';
  return number.toFixed(number < 10 ? 2 : number < 100 ? 1 : 0);
}

/** For each engine, the geometric mean of its figures; NaN if one is missing. */
export function geometricMeans(names, rows) {
  const mean = (name) => Math.exp(rows.reduce((sum, row) => sum + Math.log(row[name]), 0) / rows.length);
  return Object.fromEntries(names.map((name) => [name, mean(name)]));
}

/** A Markdown table, printed a row at a time, with a column for each engine and each comparison. */
export class Report {
  constructor(title, names, comparisons = COMPARISONS) {
    this.names = names;
    this.comparisons = comparisons.filter((pair) => pair.every((name) => names.includes(name)));
    const headings = [...names, ...this.comparisons.map((pair) => pair.join(' vs '))];
    this.widths = headings.map((heading) => Math.max(heading.length, 7));
    console.log(`\n## ${title}\n`);
    this.#print('', headings);
    this.#print(
      '-'.repeat(LABEL_WIDTH),
      this.widths.map((width) => ':'.padStart(width, '-')),
    );
  }

  /** `figures` maps engine names to costs: the smaller the better. */
  row(label, figures) {
    const ratios = this.comparisons.map(([ours, theirs]) => figures[theirs] / figures[ours]);
    this.#print(label, [...this.names.map((name) => figures[name]), ...ratios].map(figure));
  }

  #print(label, cells) {
    const padded = cells.map((cell, index) => cell.padStart(this.widths[index]));
    console.log(`| ${label.padEnd(LABEL_WIDTH)} | ${padded.join(' | ')} |`);
  }
}
