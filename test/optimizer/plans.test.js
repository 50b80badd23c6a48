import assert from 'node:assert/strict';
import { openWith } from '../support/settings.js';

const SETUP = `
  CREATE TABLE sales (id INTEGER NOT NULL, shop INTEGER NOT NULL, item INTEGER NOT NULL, amount INTEGER, day DATE, buyer INTEGER);
  INSERT INTO sales SELECT n, n % 50, n % 1000, nullif(n % 97, 0), DATE '2020-01-01' + n % 365, n // 2
    FROM range(20000) r(n);
  CREATE TABLE items (item_id INTEGER NOT NULL, colour INTEGER, label TEXT);
  INSERT INTO items SELECT n, n % 20, CAST(n AS TEXT) FROM range(1000) r(n);
  CREATE TABLE buyers AS SELECT n AS buyer_id, 'Buyer ' || n AS name FROM range(15000) r(n);
  CREATE TABLE shops (shop_id INTEGER NOT NULL, city INTEGER);
  INSERT INTO shops SELECT n, n % 5 FROM range(50) r(n);`;

describe('plans', () => {
  let db;
  before(async () => {
    db = await openWith('default');
    await db.exec(SETUP);
  });
  after(() => db.close());

  async function explain(sql) {
    return (await db.query(`EXPLAIN ${sql}`)).arrays().map((row) => row.at(-1));
  }

  /** The plan's lines from the top down, without projections, indents, lists of columns or estimates. */
  async function outline(sql) {
    const lines = (await explain(sql)).map((line) => line.trim().replace(/( \[.*\])? {2}\(estimated.*/, ''));
    return lines.filter((line) => !line.startsWith('Project'));
  }

  /** An expected line is its text or a pattern. */
  const plans = (title, sql, expected) =>
    it(title, async () => {
      const lines = (await outline(sql)).map((line, index) => (expected[index]?.test?.(line) ? expected[index] : line));
      assert.deepEqual(lines, expected);
    });

  plans(
    'folds constants and moves a cast to the constant',
    `SELECT id FROM sales WHERE day < DATE '2020-01-01' + INTERVAL 36 HOUR AND NOT (amount <= 1 + 1.5 OR 1 > 2)`,
    [`Filter day < '2020-01-03' AND amount > 2`, 'Scan sales'],
  );

  plans('gathers equalities into a list', 'SELECT id FROM sales WHERE shop = 1 OR 2 = shop OR shop IN (3, 4)', [
    'Filter shop IN (1, 2, 3, 4)',
    'Scan sales',
  ]);

  plans('runs the selective condition first', 'SELECT id FROM sales WHERE shop <> 1 AND item = 2', [
    'Filter item = 2 AND shop <> 1',
    'Scan sales',
  ]);

  plans(
    'searches the smaller side by inequalities',
    'SELECT id FROM shops, sales WHERE amount BETWEEN shop_id AND shop_id + 2 AND id <> city',
    ['Inner join range amount >= shop_id AND amount <= (shop_id + 2) where id <> city', 'Scan sales', 'Scan shops'],
  );

  plans(
    'sorts the larger side where one match of many is enough',
    'SELECT label FROM items WHERE EXISTS (FROM sales WHERE amount > item_id)',
    ['Semi join range amount > item_id', 'Scan items', 'Scan sales'],
  );

  plans('copies a constant across a key', 'SELECT id FROM shops, sales WHERE shop = shop_id AND shop_id < 3', [
    'Inner join on shop = shop_id',
    'Filter shop < 3',
    'Scan sales',
    'Filter shop_id < 3',
    'Scan shops',
  ]);

  plans(
    'finds a key and filters inside an OR',
    `SELECT id FROM sales, shops
     WHERE (shop = shop_id AND city = 1 AND amount = 5) OR (shop = shop_id AND city = 2 AND amount = 6)`,
    [
      'Inner join on shop = shop_id where (city = 1 AND amount = 5) OR (city = 2 AND amount = 6)',
      'Filter amount IN (5, 6)',
      'Scan sales',
      'Filter city IN (1, 2)',
      'Scan shops',
    ],
  );

  plans('makes an outer join inner', 'SELECT id FROM sales LEFT JOIN shops ON shop = shop_id WHERE city + 1 = 2', [
    'Inner join on shop = shop_id',
    'Scan sales',
    'Filter (city + 1) = 2',
    'Scan shops',
  ]);

  plans(
    'pushes calls that cannot fail on their arguments',
    'SELECT id FROM sales JOIN shops ON shop = shop_id WHERE extract(month FROM day) = 2 AND city / 2 > 1',
    [
      'Inner join on shop = shop_id',
      "Filter date_part('month', day) = 2",
      'Scan sales',
      'Filter (CAST(city AS FLOAT) / 2.0) > 1.0',
      'Scan shops',
    ],
  );

  plans(
    'keeps a cast that can fail above the join',
    'SELECT id FROM sales JOIN items ON item = item_id WHERE CAST(label AS INTEGER) = 1',
    ['Inner join on item = item_id where CAST(label AS INTEGER) = 1', 'Scan sales', 'Scan items'],
  );

  plans('builds the small side of an outer join', 'SELECT city, id FROM shops LEFT JOIN sales ON shop = shop_id', [
    'Right join on shop = shop_id',
    'Scan sales',
    'Scan shops',
  ]);

  plans(
    'makes EXISTS a semi join with a residual condition',
    'SELECT city FROM shops WHERE EXISTS (SELECT * FROM sales WHERE shop = shop_id AND amount > city)',
    ['Right semi join on shop = shop_id range amount > city', 'Scan sales', 'Scan shops'],
  );

  plans('makes NOT IN an anti join', 'SELECT id FROM sales WHERE item NOT IN (SELECT shop_id FROM shops)', [
    'Anti join on item = shop_id',
    'Scan sales',
    'Scan shops',
  ]);

  plans(
    'streams a correlated aggregate past the few outer rows',
    'SELECT (SELECT max(amount) FROM sales WHERE item = item_id) FROM items WHERE colour = 1',
    [
      'Right join on item = item_id',
      'Aggregate by item: max(amount) AS max',
      'Scan sales',
      'Filter colour = 1',
      'Scan items',
    ],
  );

  plans('counts below a join', 'SELECT shop_id, count(id) FROM shops LEFT JOIN sales ON shop = shop_id GROUP BY 1', [
    'Aggregate by shop_id: sum(count) AS count#2',
    'Left join on shop_id = shop',
    'Scan shops',
    'Aggregate by shop: count(id) AS count',
    'Scan sales',
  ]);

  plans(
    'groups by a join key before it groups by long text',
    'SELECT name, sum(amount) FROM sales, buyers WHERE buyer = buyer_id GROUP BY name',
    [
      'Aggregate by name: sum(sum) AS sum#2',
      'Inner join on buyer_id = buyer',
      'Scan buyers',
      'Aggregate by buyer: sum(amount) AS sum',
      'Scan sales',
    ],
  );

  plans(
    'inlines a CTE and filters inside it',
    'WITH totals AS (SELECT shop, sum(amount) AS total FROM sales GROUP BY 1) SELECT total FROM totals WHERE shop = 1',
    ['Aggregate by shop: sum(amount) AS sum', 'Filter shop = 1', 'Scan sales'],
  );

  plans('keeps only the top rows', 'SELECT id + 1 FROM sales ORDER BY amount DESC LIMIT 5 OFFSET 2', [
    'Limit 5 offset 2',
    'Top 7 by amount DESC',
    'Scan sales',
  ]);

  plans('drops a sort that nothing observes', 'SELECT max(id) FROM (SELECT * FROM sales ORDER BY day) t', [
    'Aggregate: max(id) AS max',
    'Scan sales',
  ]);

  plans(
    'aggregates the branches of a union',
    'SELECT k, max(v) FROM (SELECT shop k, amount v FROM sales UNION ALL SELECT colour, item_id FROM items) GROUP BY k',
    [/^Aggregate by k/, /^Union all/, /^Aggregate by shop/, /^Scan sales/, /^Aggregate by colour/, /^Scan items/],
  );

  plans('computes per group a key that another decides', 'SELECT item, item % 7, count(*) FROM sales GROUP BY 1, 2', [
    'Aggregate by item: count() AS count',
    'Scan sales',
  ]);

  plans('derives shifted sums from one', 'SELECT sum(item + 1), sum(item - 2), sum(item + 3) FROM sales', [
    /^Aggregate: sum\(item\) AS \S+, count\(item\) AS count$/,
    'Scan sales',
  ]);

  it('stores only the columns that are read after a join', async () => {
    const lines = await explain('SELECT id FROM sales JOIN items ON item = item_id WHERE colour = 1');
    assert.match(lines.join('\n'), /Scan sales \[id, item\].*\n +Project item_id {2}\(estimated 5\d rows\)/);
  });

  it('joins 64 tables without a cross product', async () => {
    const names = Array.from({ length: 64 }, (_, index) => `s${(index * 27) % 64}`);
    const links = names.slice(1).map((_, index) => `s${index}.shop_id = s${index + 1}.city`);
    const sql = `SELECT count(*) FROM ${names.map((name) => `shops ${name}`).join(', ')} WHERE ${links.join(' AND ')}`;
    assert.equal((await outline(sql)).filter((line) => line.startsWith('Inner join on')).length, 63);
  });

  it('plans long generated lists as one node', async () => {
    const repeat = (count, term, separator) => Array.from({ length: count }, (_, n) => term(n)).join(separator);
    const union = repeat(5000, (n) => `SELECT ${n} AS n`, ' UNION ALL ');
    assert.deepEqual(await outline(union), ['Union all', 'Values']);
    const [filter] = await outline(`SELECT id FROM sales WHERE ${repeat(2000, (n) => `id = ${n}`, ' OR ')}`);
    assert.match(filter, /^Filter id IN \(0, 1, .*1980 more\)$/);
  });
});
