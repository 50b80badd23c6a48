/** One INSERT of literal rows, at sizes that double, so that the time should double too. */
import { Random } from '../../test/support/random.js';

const SIZES = [12_500, 25_000, 50_000, 100_000, 200_000];
const CREATE = 'CREATE TABLE people (id INTEGER, name TEXT, score DOUBLE, visits INTEGER)';

function insertOf(rows) {
  const random = new Random(rows);
  const values = Array.from({ length: rows }, (_, id) => {
    const visits = random.chance(0.05) ? 'NULL' : random.integer(-10, 1000);
    return `(${id}, 'person ${random.integer(0, 1e6)}', ${(random.next() * 100).toFixed(2)}, ${visits})`;
  });
  return {
    name: `${rows}_rows`,
    sql: `${CREATE}; INSERT INTO people VALUES ${values.join(', ')}`,
    check: 'SELECT count(*), sum(id), min(name), sum(score), count(visits), sum(visits) FROM people',
    cleanUp: 'DROP TABLE people',
  };
}

export const insert = {
  name: 'insert',
  engines: ['sqljs', 'bodkin1'],
  queriesAt: (scale) => SIZES.map((rows) => insertOf(Math.ceil(rows * scale))),
};
