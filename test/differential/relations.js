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
  return aliased(scope, scope.random.weighted(fitting.map((each) => [each.rows > 1 ? 1 : 0.3, each])));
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
    [scope.nesting > 0 ? 6 : 0, derived],
    [1, values],
    [1, series],
  ])(scope);
}

function joinCondition(scope, left, right) {
  const { random } = scope;
  const both = { ...scope, columns: [...left.columns, ...right.columns], outer: [], nesting: 0 };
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
  const kind = lateral ? random.pick(['CROSS JOIN', 'JOIN']) : random.weighted(JOINS);
  // DuckDB does not correlate the sides of every outer join.
  const uncorrelated = { ...rest, outer: [] };
  const right = lateral ? derived({ ...rest, outer: left.columns }, 'LATERAL ') : single(uncorrelated);
  const condition = kind === 'CROSS JOIN' ? '' : sql` ON ${joinCondition(scope, left, right)}`;
  const text = sql`${left.text}${optional(sql` ${kind} ${right.text}${condition}`)}`;
  if (/SEMI|ANTI/.test(kind)) return { ...left, text };
  return {
    text,
    columns: [...left.columns, ...right.columns],
    rows: left.rows * right.rows + 1,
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
    relation = join(scope, relation);
  }
  return relation;
}
