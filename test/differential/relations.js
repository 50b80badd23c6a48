/**
 * What a FROM clause reads. A relation is `{ text, columns, rows, identity }`: `rows` bounds its size, and `identity`
 * lists columns that together are unique, if any are.
 */
import { expression, link, literal } from './expressions.js';
import { list, optional, sql, typed } from './fragment.js';
import { randomType } from './values.js';

const JOINS = [
  [5, 'JOIN'],
  [4, 'LEFT JOIN'],
  [2, 'RIGHT JOIN'],
  [2, 'FULL JOIN'],
  [1, 'SEMI JOIN'],
  [1, 'ANTI JOIN'],
  [1, 'CROSS JOIN'],
];

/** `source` has a `name` that a FROM clause can read, `columns`, a bound on its `rows`, and perhaps a unique `key`. */
function aliased(scope, source, columnList = '') {
  const alias = scope.fresh('r');
  const columns = source.columns.map(({ name, type, samples }) => ({ ...typed(type, `${alias}.${name}`), samples }));
  const identity = source.key === undefined ? undefined : [columns[source.key]];
  return { text: sql`${source.name} ${alias}${columnList}`, columns, rows: Math.max(source.rows, 1), identity };
}

function table(scope) {
  const fitting = scope.tables.filter(({ rows }) => rows <= Math.max(scope.budget, 15));
  const weight = ({ rows }) => (rows <= 1 ? 0.3 : rows < 10_000 ? 1 : 10);
  return aliased(scope, scope.random.weighted(fitting.map((each) => [weight(each), each])));
}

function derived(scope, prefix = '') {
  const { text, columns, rows } = scope.query({ ...scope, nesting: scope.nesting - 1 });
  return aliased(scope, { name: sql`${prefix}(${text})`, columns, rows });
}

function values(scope) {
  const { random } = scope;
  const columns = random.several(1, 3, () => ({ name: scope.fresh('v'), type: randomType(random) }));
  const rows = random.several(1, 4, () => optional(sql`(${list(columns.map(({ type }) => literal(random, type)))})`));
  const names = ` (${columns.map(({ name }) => name).join(', ')})`;
  return aliased(scope, { name: sql`(VALUES ${list(rows)})`, columns, rows: rows.length }, names);
}

function series(scope) {
  const rows = Math.min(scope.random.pick([0, 3, 70]), Math.ceil(scope.budget));
  return aliased(scope, { name: `range(${rows})`, columns: [{ name: 'n', type: 'integer' }], rows, key: 0 }, ' (n)');
}

function single(scope) {
  return scope.random.weighted([
    [20, table],
    [scope.nesting > 0 ? 8 : 0, derived],
    [1, values],
    [1, series],
  ])(scope);
}

function joinCondition(scope, kind, left, right) {
  const { random } = scope;
  const columns = [...left.columns, ...right.columns];
  // DuckDB allows subqueries and outer columns only in the condition of an inner join.
  const reach = kind === 'JOIN' ? { budget: scope.budget / left.rows / right.rows } : { outer: [], nesting: 0 };
  const both = { ...scope, columns, ...reach };
  const term = (linked) => (linked && link(random, left.columns, right.columns)) || expression(both, 'boolean', 2);
  const terms = [term(random.chance(0.9)), ...random.several(0, random.pick([0, 2]), () => term(random.chance(0.4)))];
  return list(
    terms.map((each) => optional(each)),
    random.chance(0.93) ? ' AND ' : ' OR ',
  );
}

function join(scope, left) {
  const { random } = scope;
  const rest = { ...scope, budget: scope.budget / left.rows };
  const lateral = scope.nesting > 0 && random.chance(0.08);
  const kind = lateral ? random.pick(['CROSS JOIN', 'JOIN', 'LEFT JOIN']) : random.weighted(JOINS);
  const right = lateral
    ? derived({ ...rest, outer: [...left.columns, ...scope.outer] }, 'LATERAL ')
    : (random.chance(0.1) ? bracketed : single)(rest);
  const test = lateral && kind === 'LEFT JOIN' ? 'true' : joinCondition(scope, kind, left, right);
  return joined(left, kind, right, kind === 'CROSS JOIN' ? '' : sql` ON ${test}`, left.rows * right.rows + 1);
}

function bracketed(scope) {
  const relation = join(scope, single(scope));
  return { ...relation, text: sql`(${relation.text})` };
}

/** A join to a table's unique column. It cannot multiply the rows, so both sides may be large. */
function keyJoin(scope, left) {
  const { random } = scope;
  const right = table({ ...scope, tables: scope.tables.filter(({ key }) => key !== undefined) });
  const foreign = expression(
    { ...scope, columns: left.columns, outer: [], nesting: 0 },
    'integer',
    random.pick([0, 0, 1]),
  );
  const kind = random.weighted(JOINS.filter(([, name]) => name !== 'CROSS JOIN'));
  const more = random.chance(0.3) ? optional(sql` AND (${joinCondition(scope, '', left, right)})`) : '';
  // The key is made a plain fragment, so that shrinking keeps it.
  const condition = sql` ON ${foreign} = ${{ parts: right.identity[0].parts }}${more}`;
  return joined(left, kind, right, condition, left.rows + (/RIGHT|FULL/.test(kind) ? right.rows : 0));
}

function unnested(scope, left) {
  const elements = expression({ ...scope, columns: left.columns, nesting: 0 }, 'list', 1);
  const source = { name: sql`unnest(${elements})`, columns: [{ name: 'e', type: 'integer' }], rows: 8 };
  return joined(left, 'CROSS JOIN', aliased(scope, source, ' (e)'), '', left.rows * source.rows);
}

function joined(left, kind, right, condition, rows) {
  const text = sql`${left.text}${optional(sql` ${kind} ${right.text}${condition}`)}`;
  if (/SEMI|ANTI/.test(kind)) return { ...left, text };
  return {
    text,
    columns: [...left.columns, ...right.columns],
    rows,
    identity: left.identity && right.identity && [...left.identity, ...right.identity],
  };
}

/** Relations parted by commas, with the `links` that a WHERE clause joins them by. */
function commaList(scope) {
  const relations = [single(scope)];
  const links = [];
  let { rows, columns } = relations[0];
  for (let more = scope.random.integer(1, 4); more > 0 && rows < scope.budget; more--) {
    const next = single({ ...scope, budget: scope.budget / rows });
    links.push(link(scope.random, columns, next.columns));
    relations.push(next);
    rows *= next.rows;
    columns = [...columns, ...next.columns];
  }
  return { text: list(relations.map(({ text }) => optional(text))), columns, rows, links: links.filter(Boolean) };
}

export function fromClause(scope) {
  const { random } = scope;
  if (random.chance(0.1)) return commaList(scope);
  let relation = single(scope);
  for (let joins = random.pick([0, 0, 0, 1, 1, 2, 3]); joins > 0 && relation.rows < scope.budget; joins--) {
    const extend = random.weighted([
      [12, join],
      [relation.rows > 5000 ? 30 : 5, keyJoin],
      [0.5, unnested],
    ]);
    relation = extend(scope, relation);
  }
  return relation;
}
