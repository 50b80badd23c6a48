/** Regular expressions and other scalar functions, on mostly distinct values: 500,000 rows at scale 1. */
import { Random } from '../../test/support/random.js';
import { writeCsv } from '../data/csv.js';
import { proseCutter } from '../data/prose.js';
import { readQueries } from '../queries.js';

const ROWS = 500_000;

function generate(folder, scale) {
  const random = new Random(9);
  const rows = Math.round(ROWS * scale);
  const prose = proseCutter(random, Math.max(1e5, rows * 10));
  const digits = (count) => random.integer(10 ** (count - 1), 10 ** count - 1);
  writeCsv(folder, 'visits', rows, (id) => {
    const [year, month, day, clock] = new Date(random.integer(0, 1.7e9) * 1000).toISOString().split(/[-T.]/);
    const phone = [2, 3, 3, 4].map(digits).join('-');
    const url = `https://${random.pick(['www.', ''])}site${digits(3)}.example/page/${digits(8)}?q=${digits(5)}`;
    return `${id},${random.next() * 1000},${day}/${month}/${year} ${clock},${phone},${url},"${prose(19, 78)}"`;
  });
}

export const scalars = {
  name: 'scalars',
  schema: 'CREATE TABLE visits (id INTEGER, score DOUBLE, seen TEXT, phone TEXT, url TEXT, note TEXT);',
  generate,
  queries: readQueries('scalars.sql'),
};
