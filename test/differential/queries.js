/** Random queries that have one right answer. A query is `{ text, columns, rows, ordered }`; `rows` bounds its size. */
import { aggregate, windowCall } from './aggregates.js';
import { direction, expression, link, usefulType } from './expressions.js';
import { list, optional, sql, typed } from './fragment.js';
import { fromClause } from './relations.js';

/** The most rows that a FROM clause may yield if nothing is filtered out. */
const ROW_BUDGET = 40_000;
const SET_OPERATORS = ['UNION', 'UNION ALL', 'UNION ALL', 'INTERSECT', 'INTERSECT ALL', 'EXCEPT', 'EXCEPT ALL'];

function maybe(random, probability, make) {
  return random.chance(probability) ? optional(make()) : '';
}

/** A FROM and a WHERE clause, with the scope of their rows. */
function rowSource(scope) {
  const { random } = scope;
  const from = fromClause(scope);
  const rowScope = { ...scope, columns: from.columns, budget: (scope.budget * 4) / from.rows };
  const correlation = random.chance(0.75) && link(random, scope.outer, from.columns);
  const filters = random.several(0, random.pick([0, 1, 2]), () => expression(rowScope, 'boolean', 2));
  const terms = [...(from.links ?? []), correlation, ...filters].filter(Boolean).map((term) => optional(term));
  const where = terms.length > 0 ? optional(sql` WHERE ${list(terms, ' AND ')}`) : '';
  return { ...from, scope: rowScope, text: sql` FROM ${from.text}${where}` };
}

/** The forms of a SELECT each give the `scope` of its outputs and the clauses that follow WHERE. */
function plain({ scope }) {
  return { scope, tail: '' };
}

function windowed({ scope, identity }) {
  const special = (type) => windowCall(scope, type, identity);
  const qualify = () => sql` QUALIFY ${special('integer')} ${scope.random.pick(['<= 2', '= 1', '> 3'])}`;
  return { scope: { ...scope, special }, tail: maybe(scope.random, 0.2, qualify) };
}

function groupScope(scope, keys) {
  return {
    ...scope,
    columns: keys,
    visible: keys.filter((key) => scope.columns.includes(key)),
    special: (type) => aggregate(scope, type),
  };
}

function aggregated({ scope }) {
  const outputs = groupScope(scope, []);
  return { scope: outputs, tail: '', always: outputs.special, rows: 1 };
}

function grouped({ scope }) {
  const { random } = scope;
  const columns = [...new Set(random.several(1, 3, () => random.pick(scope.columns)))];
  const sets = random.chance(0.15);
  const computed = () => expression({ ...scope, outer: [], nesting: 0 }, usefulType(scope), 1);
  // A bare literal would be read as the position of an output.
  const asKey = (key) => typed(key.type, sql`coalesce(${key}, NULL)`);
  const keys = columns.map((column) => (!sets && random.chance(0.2) ? asKey(computed()) : column));
  const all = list(keys.map((key) => optional(key)));
  const forms = [sql`ROLLUP (${all})`, sql`CUBE (${all})`, sql`GROUPING SETS ((${all}), (${keys[0]}), ())`];
  const flags = sets ? [typed('integer', sql`grouping(${all})`)] : [];
  const outputs = groupScope(scope, [...keys, ...flags]);
  const having = maybe(random, 0.25, () => sql` HAVING ${expression(outputs, 'boolean', 2)}`);
  return { scope: outputs, tail: sql` GROUP BY ${sets ? random.pick(forms) : all}${having}` };
}

/** `wanted` fixes the outputs' types and options; otherwise they are chosen, and may be inexact if `final`. */
function select(scope, { wanted, final, form }) {
  const { random } = scope;
  const source = rowSource(scope);
  const forms = [
    [source.rows > 5000 ? 1 : 10, plain],
    [source.rows > 5000 ? 1 : 3, windowed],
    [2, aggregated],
    [5, grouped],
  ];
  const { scope: outputs, tail, always, rows = source.rows } = (form ?? random.weighted(forms))(source);
  const anyType = () => (final && random.chance(0.12) ? 'inexact' : usefulType(outputs));
  const columns = (wanted ?? random.several(1, 4, () => ({ type: anyType(), option: {} }))).map((column) => ({
    ...column,
    name: scope.fresh('c'),
  }));
  const items = columns.map(({ type, name, option }, index) => {
    const value =
      index === 0 && always ? { parts: always(type).parts } : expression(outputs, type, random.integer(0, 3));
    return optional(sql`${value} AS ${name}`, option);
  });
  const distinct = isExact(columns) ? maybe(random, 0.12, () => 'DISTINCT ') : '';
  return { text: sql`SELECT ${distinct}${list(items)}${source.text}${tail}`, columns, rows };
}

function isExact(columns) {
  return columns.every(({ type }) => type !== 'inexact');
}

function setOperation(scope, wanted) {
  const inner = { ...scope, nesting: scope.nesting - 1, budget: scope.budget / 2 };
  const left = query(inner, { wanted });
  const right = query(inner, { wanted: left.columns });
  const rest = optional(sql` ${scope.random.pick(SET_OPERATORS)} (${right.text})`);
  return { text: sql`(${left.text})${rest}`, columns: left.columns, rows: left.rows + right.rows };
}

/** Orders by every output, so that a LIMIT keeps the same rows everywhere. */
function sorted(random, unsorted, limit) {
  const keys = unsorted.columns.map(({ name, option }) => optional(`${name}${direction(random)}`, option));
  return { ...unsorted, text: sql`${unsorted.text} ORDER BY ${list(random.shuffle(keys))}${limit}`, ordered: true };
}

function query(scope, { wanted, final } = {}) {
  const { random } = scope;
  const combined = scope.nesting > 0 && random.chance(0.12);
  const body = combined ? setOperation(scope, wanted) : select(scope, { wanted, final });
  if (!isExact(body.columns) || !random.chance(final ? 0.35 : 0.12)) return body;
  const limit = () =>
    ` LIMIT ${random.pick([0, 1, 1, 2, 5, 5, 70, 70])}${random.chance(0.3) ? ` OFFSET ${random.pick([1, 2, 65])}` : ''}`;
  return sorted(random, body, maybe(random, final ? 0.5 : 1, limit));
}

function subquery(scope, type) {
  const { random } = scope;
  const outer = random.chance(0.7) ? [...(scope.visible ?? scope.columns), ...scope.outer] : [];
  const inner = { ...scope, columns: [], visible: undefined, special: undefined, outer, nesting: scope.nesting - 1 };
  const one = (each) => [{ type: each, option: {} }];
  if (type !== 'boolean') {
    const wanted = one(type);
    const first = () => sorted(random, select(inner, { wanted }), ' LIMIT 1');
    return typed(type, sql`(${(random.chance(0.7) ? select(inner, { wanted, form: aggregated }) : first()).text})`);
  }
  if (random.chance(0.4)) return typed(type, sql`(${random.pick(['', 'NOT '])}EXISTS (${query(inner).text}))`);
  const needle = expression({ ...scope, nesting: 0 }, usefulType(scope), 1);
  if (random.chance(0.1)) {
    // Only whether it is TRUE is asked: DuckDB gives NULL for some rows that are plainly not there.
    const second = expression({ ...scope, nesting: 0 }, usefulType(scope), 0);
    const pairs = query(inner, { wanted: [...one(needle.type), ...one(second.type)] });
    return typed(type, sql`(((${needle}, ${second}) IN (${pairs.text})) IS TRUE)`);
  }
  const test = random.pick(['IN', 'IN', 'NOT IN', 'NOT IN', '< ANY', '>= ALL', '<> ANY', '= ALL']);
  return typed(type, sql`(${needle} ${test} (${query(inner, { wanted: one(needle.type) }).text}))`);
}

function commonTable(scope) {
  const { random } = scope;
  const name = scope.fresh('w');
  const { text, columns, rows } = query({ ...scope, nesting: 1, budget: 500 });
  const hint = random.pick(['', '', 'MATERIALIZED ', 'NOT MATERIALIZED ']);
  if (random.chance(0.8)) return { name, columns, rows, text: sql`${name} AS ${hint}(${text})` };
  const carried = list(columns.map((column) => optional(column.name, column.option)));
  const start = sql`SELECT CAST(0 AS BIGINT) AS step, ${carried} FROM (${text})`;
  const next = sql`SELECT step + 1, ${carried} FROM ${name} WHERE step < ${random.pick(['0', '2'])}`;
  return {
    name,
    columns: [{ name: 'step', type: 'integer' }, ...columns],
    rows: rows * 3,
    text: sql`${name} AS (${start} ${random.pick(['UNION', 'UNION ALL'])} ${next})`,
    recursive: true,
  };
}

function describeTable({ name, columns, rows, computedRows }) {
  const samples = (index) => rows.map((row) => row[index]).filter((value) => value !== 'NULL');
  return {
    name,
    columns: columns.map((each, index) => ({ samples: samples(index), ...each })),
    rows: computedRows ?? rows.length,
    key: 0,
  };
}

/** A function from a Random to a query over `tables`. */
export function queryMaker(tables) {
  const described = tables.map(describeTable);
  return (random) => {
    let names = 0;
    const fresh = (prefix) => `${prefix}${++names}`;
    const nesting = random.pick([0, 1, 1, 2, 2, 3]);
    const scope = {
      random,
      fresh,
      query,
      subquery,
      nesting,
      columns: [],
      outer: [],
      tables: described,
      budget: Math.max(ROW_BUDGET, ...described.map(({ rows }) => rows * 2)),
    };
    if (random.chance(0.85)) return query(scope, { final: true });
    const common = random.several(1, 2, () => commonTable(scope));
    const body = query({ ...scope, tables: [...described, ...common, ...common, ...common] }, { final: true });
    const keyword = common.some((each) => each.recursive) ? 'WITH RECURSIVE' : 'WITH';
    const definitions = list(common.map((each) => optional(each.text)));
    return { ...body, text: sql`${optional(sql`${keyword} ${definitions} `)}${body.text}` };
  };
}
