import { count, element, table } from './dom.js';

const MEASURES = 'count(*) AS n, avg(delay), count(*) FILTER (WHERE delay > 15), avg(distance)';
const TITLES = ['Flights', 'Mean delay', 'Over 15 min late', 'Mean distance'];

function describe([flights, delay, late, distance]) {
  if (flights === 0) return ['0', '–', '–', '–'];
  const share = `${((100 * late) / flights).toFixed(1)}%`;
  return [count(flights), `${delay.toFixed(1)} min`, share, `${count(Math.round(distance))} mi`];
}

export class Totals {
  constructor(node) {
    this.figures = TITLES.map(() => element('dd', {}, '–'));
    node.append(...TITLES.map((title, at) => element('div', {}, element('dt', {}, title), this.figures[at])));
  }

  query(where) {
    return `SELECT ${MEASURES} FROM flights ${where}`;
  }

  show([row]) {
    describe(row).forEach((text, at) => (this.figures[at].textContent = text));
  }

  clear() {}
}

/** A table whose rows can be chosen, which filters the other views. */
export class Airports {
  #chosen;
  #rows = [];

  constructor(node, onChoice) {
    this.node = node;
    this.onChoice = onChoice;
  }

  get filter() {
    return this.#chosen && `origin = '${this.#chosen.replaceAll("'", "''")}'`;
  }

  query(where) {
    return `SELECT origin, ${MEASURES} FROM flights ${where} GROUP BY origin ORDER BY n DESC, origin LIMIT 20`;
  }

  show(rows) {
    this.#rows = rows;
    const columns = [{ name: 'Origin' }, ...TITLES.map((name) => ({ name, isNumeric: true }))];
    const cells = rows.map(([origin, ...measures]) => [origin, ...describe(measures)]);
    const grid = table(columns, cells);
    rows.forEach(([origin], at) => {
      Object.assign(grid.tBodies[0].rows[at], {
        className: origin === this.#chosen ? 'chosen' : '',
        onclick: () => {
          this.#choose(origin === this.#chosen ? undefined : origin);
          this.onChoice();
        },
      });
    });
    this.node.replaceChildren(grid);
  }

  clear() {
    this.#choose(undefined);
  }

  #choose(origin) {
    this.#chosen = origin;
    this.show(this.#rows);
  }
}
