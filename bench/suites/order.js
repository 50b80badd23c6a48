/** Sorts and windows by number and by text, and work on long, mostly distinct text: 5 million rows at scale 1. */
import { Random } from '../../test/support/random.js';
import { writeCsv } from '../data/csv.js';
import { proseCutter } from '../data/prose.js';
import { readQueries } from '../queries.js';

const ROWS = 5_000_000;
const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

function generate(folder, scale) {
  const random = new Random(5);
  const rows = Math.round(ROWS * scale);
  const prose = proseCutter(random, Math.max(1e5, rows * 10));
  const word = () => random.several(6, 18, () => random.pick(LETTERS)).join('');
  const cities = Array.from({ length: 1000 }, word);
  let note = prose(40, 120);
  writeCsv(folder, 'events', rows, (id) => {
    if (random.chance(0.9)) note = prose(40, 120);
    const numbers = `${id},${random.integer(1, 10_000)},${random.integer(0, 1e9)},${(random.next() * 1000).toFixed(6)}`;
    return `${numbers},${random.pick(cities)},${word()},"${note}"`;
  });
}

export const order = {
  name: 'order',
  schema: `CREATE TABLE events (id INTEGER, account INTEGER, amount INTEGER, score DOUBLE,
    city TEXT, name TEXT, note TEXT);`,
  generate,
  queries: readQueries('order.sql'),
};
