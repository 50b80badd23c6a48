/**
 * Expressions are made in a scope:
 * - `random`, and `fresh(prefix)`, which gives a new name;
 * - `columns`, the expressions at hand, some with `samples` of their values; `outer`, those of enclosing queries;
 * - `visible`, where subqueries may read only some of `columns`;
 * - `tables` to read; `budget`, how many rows a FROM clause may yield; and `nesting`, how deep queries may still go;
 * - `subquery(scope, type)`, which makes an expression from a nested query;
 * - `special(type)`, where aggregates or windows may stand, which makes one.
 */
import { list, optional, sql, typed } from './fragment.js';
import { GENERAL, SCALARS, SNIPPETS } from './templates.js';
import { randomLiteral, randomType, TYPES } from './values.js';

const INNERMOST_BRACES = /\{([^{}]*)\}/;

export function literal(random, type) {
  return typed(type, randomLiteral(random, type));
}

/** A type, most often one that a column at hand has. */
export function usefulType({ random, columns }) {
  return columns.length > 0 && random.chance(0.8) ? random.pick(columns).type : randomType(random);
}

/** Fills a template of templates.js. `{type:label}` is the same expression wherever it is repeated. */
export function expand(scope, template, type, depth) {
  const variables = { T: type, U: usefulType(scope) };
  const labelled = new Map();
  const parts = [];
  let rest = template;
  for (let match; (match = INNERMOST_BRACES.exec(rest));) {
    const [braces, inside] = match;
    const [name, label] = inside.split(':');
    const wanted = variables[name] ?? name;
    parts.push(rest.slice(0, match.index));
    rest = rest.slice(match.index + braces.length);
    if (wanted in TYPES) {
      if (!label || !labelled.has(inside)) labelled.set(inside, expression(scope, wanted, depth - 1));
      parts.push(labelled.get(inside));
    } else {
      rest = (SNIPPETS[inside] ?? scope.random.pick(inside.split(';'))) + rest;
    }
  }
  return typed(type, { parts: [...parts, rest] });
}

function leaf(scope, type) {
  const { random } = scope;
  const source = scope.outer.length > 0 && random.chance(0.2) ? scope.outer : scope.columns;
  const columns = source.filter((column) => column.type === type);
  return columns.length > 0 && random.chance(0.8) ? random.pick(columns) : literal(random, type);
}

export function expression(scope, type, depth) {
  const { random } = scope;
  const special = scope.special && random.chance(0.5) && scope.special(type);
  if (special) return special;
  if (type === 'inexact') return expand(scope, random.pick(SCALARS.inexact), type, 1);
  if (type === 'boolean' && scope.columns.length > 0 && random.chance(0.35)) return columnTest(scope);
  if (depth <= 0 || random.chance(0.2)) return leaf(scope, type);
  if (scope.nesting > 0 && random.chance(type === 'boolean' ? 0.3 : 0.06)) return scope.subquery(scope, type);
  return expand(scope, random.pick(random.chance(0.2) ? GENERAL : SCALARS[type]), type, depth);
}

/** A column against constants that occur in it: what a scan decides on encoded values and statistics. */
function columnTest({ random, columns }) {
  const column = random.pick(columns);
  const known = () => column.samples?.length > 0 && random.chance(0.8);
  const value = () => (known() ? typed(column.type, random.pick(column.samples)) : literal(random, column.type));
  const not = random.pick(['', '', 'NOT ']);
  const test = random.weighted([
    [6, () => sql`${random.pick(['=', '<>', '<', '<=', '>', '>='])} ${value()}`],
    [1, () => sql`${not}BETWEEN ${value()} AND ${value()}`],
    [2, () => sql`${not}IN (${list(random.several(1, random.pick([3, 12]), value))})`],
    [1, () => sql`IS ${not}NULL`],
  ])();
  return typed('boolean', sql`(${column} ${test})`);
}

/** For the types that a join can search by, what may be added to a value. */
const SHIFTS = {
  integer: ['1', '3', '100'],
  decimal: ['1', '0.5'],
  float: ['1', '2.5'],
  date: ['1', 'INTERVAL 30 DAY'],
  timestamp: ['INTERVAL 1 HOUR', 'INTERVAL 3 DAY'],
  time: ['INTERVAL 1 HOUR'],
};

/** A band around a value, or up to three inequalities; perhaps beside an equality of the `keys`. */
function rangeLink(random, pairs, keys) {
  const shifted = (value, sign) => sql`${value} ${sign} ${random.pick(SHIFTS[value.type])}`;
  const inequality = () => {
    const [a, b] = random.shuffle(random.pick(pairs));
    return sql`${a} ${random.pick(['<', '<=', '>', '>='])} ${random.chance(0.2) ? shifted(b, '+') : b}`;
  };
  const [value, centre] = random.shuffle(random.pick(pairs));
  const band = sql`${value} BETWEEN ${random.pick([centre, shifted(centre, '-')])} AND ${shifted(centre, '+')}`;
  const terms = random.chance(0.3) ? [band, ...random.several(0, 1, inequality)] : random.several(1, 3, inequality);
  if (random.chance(0.25)) terms.push(sql`${keys[0]} = ${keys[1]}`);
  return typed(
    'boolean',
    sql`(${list(
      terms.map((term) => optional(term)),
      ' AND ',
    )})`,
  );
}

/** A comparison, mostly an equality, of one of `left` with one of `right`; undefined if they share no type. */
export function link(random, left, right) {
  const pairs = left.flatMap((a) => right.filter((b) => a.type === b.type).map((b) => [a, b]));
  if (pairs.length === 0) return undefined;
  const searchable = pairs.filter(([a]) => a.type in SHIFTS);
  if (searchable.length > 0 && random.chance(0.3)) return rangeLink(random, searchable, random.pick(pairs));
  const [a, b] = random.shuffle(random.pick(pairs));
  const operator = random.chance(0.75) ? '=' : random.pick(['IS NOT DISTINCT FROM', '<', '>=', '<>']);
  return typed('boolean', sql`(${a} ${operator} ${b})`);
}

export function direction(random) {
  return random.pick(['', '', ' DESC']) + random.pick(['', '', '', ' NULLS FIRST', ' NULLS LAST']);
}
