/** Calls of aggregates and window functions, made so that each has just one right answer. */
import { direction, expand, expression } from './expressions.js';
import { list, optional, sql, typed } from './fragment.js';
import * as templates from './templates.js';

/** An aggregate of only outer columns would belong to the outer query. */
function argumentScope(scope) {
  return { ...scope, outer: [], nesting: 0, special: undefined };
}

function aggregateTemplates(type) {
  return [...(templates.AGGREGATES[type] ?? []), ...(type === 'inexact' ? [] : templates.GENERAL_AGGREGATES)];
}

/** Expands a call, and puts `suffix` at its end, which the template marks with @ if more follows. */
function call(scope, template, type, suffix) {
  const [head, tail = ''] = template.split('@');
  return typed(type, sql`${{ parts: expand(scope, head, type, 2).parts }}${suffix}${tail}`);
}

function filterClause(scope) {
  return scope.random.chance(0.15) ? optional(sql` FILTER (WHERE ${expression(scope, 'boolean', 1)})`) : '';
}

export function aggregate(rowScope, type) {
  const scope = argumentScope(rowScope);
  const ordered = scope.random.chance(0.3) ? (templates.ORDERED_AGGREGATES[type] ?? []) : [];
  return call(scope, scope.random.pick([...aggregateTemplates(type), ...ordered]), type, filterClause(scope));
}

function frame(random, unit, offset) {
  const bounds = ['UNBOUNDED PRECEDING', `${offset()} PRECEDING`, 'CURRENT ROW', `${offset()} FOLLOWING`];
  const start = random.integer(0, 3);
  const end = random.integer(Math.max(start, 1), 4);
  const ends = ['', `${offset()} PRECEDING`, 'CURRENT ROW', `${offset()} FOLLOWING`, 'UNBOUNDED FOLLOWING'];
  const excluded = random.chance(0.15) ? ` EXCLUDE ${random.pick(['CURRENT ROW', 'GROUP', 'TIES'])}` : '';
  return optional(` ${unit} BETWEEN ${bounds[start]} AND ${ends[end]}${excluded}`);
}

/** The ORDER BY and frame of a window in which peers are not told apart. */
function peerOrder(scope, framed) {
  const { random } = scope;
  const key = random.pick(scope.columns);
  const order = sql`ORDER BY ${{ parts: [key] }}${direction(random)}`;
  const steps = () => random.pick([0, 1, 2, 10]);
  const days = () => `INTERVAL '${steps()} days'`;
  const distance = { integer: steps, decimal: steps, date: days, timestamp: days }[key.type];
  if (!framed || random.chance(0.4)) return random.chance(0.7) ? order : '';
  return sql`${order}${distance && random.chance(0.6) ? frame(random, 'RANGE', distance) : frame(random, 'GROUPS', steps)}`;
}

function totalOrder(scope, identity, framed) {
  const { random } = scope;
  const keys = [...random.several(0, 2, () => optional(random.pick(scope.columns))), ...identity];
  const order = list(keys.map((key) => ({ ...key, type: undefined, parts: [...key.parts, direction(random)] })));
  return sql`ORDER BY ${order}${framed ? frame(random, 'ROWS', () => random.pick([0, 1, 2, 5, 100])) : ''}`;
}

/** `identity` lists columns that together are unique, if there are any. */
export function windowCall(rowScope, type, identity) {
  const scope = argumentScope(rowScope);
  const { random } = scope;
  const total = identity && random.chance(0.6);
  const general = total && type !== 'inexact';
  const kinds = [
    { shapes: aggregateTemplates(type), framed: true, filtered: true },
    { shapes: templates.RANKINGS[type] },
    { shapes: total && templates.NUMBERINGS[type] },
    { shapes: general && templates.OFFSETS },
    { shapes: general && templates.FRAME_VALUES, framed: true },
  ];
  const { shapes, framed, filtered } = random.pick(kinds.filter((kind) => kind.shapes));
  const keys = random.several(0, 2, () => random.pick(scope.columns));
  const partition = keys.length > 0 ? optional(sql`PARTITION BY ${list(keys)} `) : '';
  const order = total ? totalOrder(scope, identity, framed) : peerOrder(scope, framed);
  return call(
    scope,
    random.pick(shapes),
    type,
    sql`${filtered ? filterClause(scope) : ''} OVER (${partition}${order})`,
  );
}
