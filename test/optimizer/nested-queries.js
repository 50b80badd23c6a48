/**
 * Random, deeply correlated queries over small tables of integers. Each piece comes with a function that computes it
 * by nested loops, straight from SQL's definitions, because other engines refuse or get wrong many such queries.
 *
 * A relation is `{ sql, rows(outer) }`, with columns a and b. An expression is `{ sql, value(row) }`. A row maps
 * qualified names to values, and `scope` lists the names that may be read.
 */

const COMPARISONS = {
  '=': (x, y) => x === y,
  '<>': (x, y) => x !== y,
  '<': (x, y) => x < y,
  '>=': (x, y) => x >= y,
};

const present = (values) => values.filter((value) => value !== null);
const sum = (values) => (values.length > 0 ? values.reduce((x, y) => x + y) : null);
const AGGREGATES = {
  'count(': (values) => values.length,
  'count(DISTINCT ': (values) => new Set(values).size,
  'sum(': sum,
  'sum(DISTINCT ': (values) => sum([...new Set(values)]),
  'max(': (values) => (values.length > 0 ? Math.max(...values) : null),
};

const strict = (operation) => (x, y) => (x === null || y === null ? null : operation(x, y));
const not = (value) => (value === null ? null : !value);
const or = (values) => (values.includes(true) ? true : values.includes(null) ? null : false);
const and = (values) => not(or(values.map(not)));
const distinct = (rows) => [...new Map(rows.map((row) => [JSON.stringify(row), row])).values()];
const named = (alias, [a, b]) => ({ [`${alias}.a`]: a, [`${alias}.b`]: b });
const namesOf = (alias) => [`${alias}.a`, `${alias}.b`];
const NULLS = [null, null];

/** Ascending, with NULLs last. */
export function sorted(rows) {
  const rank = (value) => value ?? Number.MAX_VALUE;
  return rows.toSorted((x, y) => rank(x[0]) - rank(y[0]) || rank(x[1]) - rank(y[1]));
}

export class QueryMaker {
  aliases = 0;

  constructor(random) {
    this.random = random;
    const cell = (nullable) => (nullable && random.chance(0.2) ? null : random.integer(0, 3));
    this.tables = [5, 7, 3, 0].map((size, index) => {
      const rows = Array.from({ length: size }, () => [cell(index !== 0), cell(true)]);
      const create = `CREATE OR REPLACE TABLE t${index} (a INTEGER${index === 0 ? ' NOT NULL' : ''}, b INTEGER);`;
      const values = rows.map((row) => `(${row.map(String).join(', ')})`).join(', ');
      return {
        sql: `t${index}`,
        rows: () => rows,
        setup: size ? `${create} INSERT INTO t${index} VALUES ${values};` : create,
      };
    });
  }

  relation(depth, scope) {
    if (depth <= 0) return this.random.weighted(this.tables.map((table, index) => [index < 3 ? 5 : 1, table]));
    const kind = this.random.weighted([
      [8, 'select'],
      [2, 'group'],
      [1, 'limit'],
      [1, 'union'],
      [1, 'window'],
      [1, 'cte'],
    ]);
    return this[kind](depth, scope);
  }

  /** A FROM clause: its `names`, and `rows(outer)` that extend the outer row with them. */
  from(depth, scope, joins = this.random.pick([0, 0, 0, 1, 1, 2])) {
    const alias = `r${++this.aliases}`;
    const left = joins > 0 ? this.from(depth, scope, joins - 1) : undefined;
    const type = this.random.pick(['INNER', 'INNER', 'LEFT', 'LEFT', 'RIGHT', 'FULL']);
    const lateral = left && (type === 'INNER' || type === 'LEFT') && this.random.chance(0.3);
    const right = this.relation(
      lateral ? depth - 1 : this.random.integer(0, depth - 1),
      lateral ? [...scope, ...left.names] : scope,
    );
    const item = `${right.sql.startsWith('t') ? right.sql : `${lateral ? 'LATERAL ' : ''}(${right.sql})`} AS ${alias}`;
    const extend = (row) => right.rows(row).map((values) => ({ ...row, ...named(alias, values) }));
    if (!left) return { sql: item, names: namesOf(alias), rows: extend };
    const names = [...left.names, ...namesOf(alias)];
    const on = this.where(0, namesOf(alias), this.random.chance(0.8) ? left.names : [...scope, ...left.names]);
    const rows = (outer) => {
      const lefts = left.rows(outer);
      const found = lefts.flatMap((row) => {
        const matches = extend(row).filter(on.value);
        return matches.length === 0 && (type === 'LEFT' || type === 'FULL')
          ? [{ ...row, ...named(alias, NULLS) }]
          : matches;
      });
      if (type !== 'RIGHT' && type !== 'FULL') return found;
      const padding = Object.fromEntries(left.names.map((name) => [name, null]));
      const unmatched = extend(outer).filter((row) => !lefts.some((other) => on.value({ ...other, ...row })));
      return [...found, ...unmatched.map((row) => ({ ...row, ...padding }))];
    };
    return { sql: `${left.sql} ${type} JOIN ${item} ON ${on.sql}`, names, rows };
  }

  /** Conditions on the columns `own`, most of which compare one with a column of `scope`. */
  where(depth, own, scope) {
    const conditions = this.random.several(1, 2, () =>
      scope.length > 0 && this.random.chance(0.6)
        ? this.comparison(this.column(own), this.column(scope))
        : this.condition(depth, [...own, ...own, ...scope]),
    );
    return {
      sql: conditions.map(({ sql }) => sql).join(' AND '),
      value: (row) => and(conditions.map(({ value }) => value(row))),
    };
  }

  filtered(depth, scope) {
    const from = this.from(depth, scope);
    if (this.random.chance(0.2)) return from;
    const where = this.where(depth - 1, from.names, scope);
    return { ...from, sql: `${from.sql} WHERE ${where.sql}`, rows: (outer) => from.rows(outer).filter(where.value) };
  }

  select(depth, scope) {
    const from = this.filtered(depth, scope);
    const [a, b] = [0, depth - 1].map((budget) => this.number(budget, [...from.names, ...from.names, ...scope]));
    return {
      sql: `SELECT ${a.sql} AS a, ${b.sql} AS b FROM ${from.sql}`,
      rows: (outer) => from.rows(outer).map((row) => [a.value(row), b.value(row)]),
    };
  }

  aggregate(names) {
    const [opening, compute] = this.random.pick(Object.entries(AGGREGATES));
    const argument = this.column(names);
    return { sql: `${opening}${argument.sql})`, over: (rows) => compute(present(rows.map(argument.value))) };
  }

  group(depth, scope) {
    const from = this.filtered(depth, scope);
    const [first, second] = [this.aggregate(from.names), this.aggregate(from.names)];
    const key = this.random.chance(0.5) ? this.column(from.names) : undefined;
    const having = this.random.chance(0.3);
    const select = `SELECT ${(key ?? first).sql} AS a, ${second.sql} AS b FROM ${from.sql}`;
    return {
      sql: `${select}${key ? ' GROUP BY 1' : ''}${having ? ` HAVING ${first.sql} < 2` : ''}`,
      rows(outer) {
        const rows = from.rows(outer);
        const groupOf = (value) => rows.filter((row) => key.value(row) === value);
        return (key ? [...new Set(rows.map(key.value))].map(groupOf) : [rows])
          .filter((group) => !having || strict(COMPARISONS['<'])(first.over(group), 2))
          .map((group) => [key ? key.value(group[0]) : first.over(group), second.over(group)]);
      },
    };
  }

  limit(depth, scope, count = this.random.integer(1, 3)) {
    const input = this.select(depth, scope);
    const offset = this.random.pick([0, 0, 1]);
    return {
      sql: `${input.sql} ORDER BY 1, 2 LIMIT ${count} OFFSET ${offset}`,
      rows: (outer) => sorted(input.rows(outer)).slice(offset, offset + count),
    };
  }

  union(depth, scope) {
    const [left, right] = [this.select(depth, scope), this.select(1, scope)];
    const all = this.random.chance(0.5);
    return {
      sql: `${left.sql} UNION ${all ? 'ALL ' : ''}${right.sql}`,
      rows: (outer) => (all ? (rows) => rows : distinct)([...left.rows(outer), ...right.rows(outer)]),
    };
  }

  window(depth, scope) {
    const from = this.filtered(depth, scope);
    const key = this.column(from.names);
    return {
      sql: `SELECT ${key.sql} AS a, count(*) OVER (PARTITION BY ${key.sql}) AS b FROM ${from.sql}`,
      rows(outer) {
        const keys = from.rows(outer).map(key.value);
        return keys.map((value) => [value, keys.filter((other) => other === value).length]);
      },
    };
  }

  cte(depth, scope) {
    const input = this.select(depth, scope);
    const name = `c${++this.aliases}`;
    return {
      sql: `WITH ${name} AS (${input.sql}) SELECT x.a, y.b FROM ${name} x JOIN ${name} y ON x.b = y.a`,
      rows(outer) {
        const rows = input.rows(outer);
        return rows.flatMap(([a, b]) => rows.filter((y) => b !== null && y[0] === b).map((y) => [a, y[1]]));
      },
    };
  }

  column(scope) {
    const name = this.random.pick(scope);
    return { sql: name, value: (row) => row[name] };
  }

  number(depth, scope) {
    if (depth > 0 && this.random.chance(0.5)) return this.subqueryValue(depth, scope);
    const [x, y] = [this.column(scope), this.column(scope)];
    const constant = this.random.integer(0, 3);
    return this.random.weighted([
      [8, x],
      [1, { sql: `${constant}`, value: () => constant }],
      [1, { sql: `(${x.sql} + ${y.sql})`, value: (row) => strict((p, q) => p + q)(x.value(row), y.value(row)) }],
      [1, { sql: `coalesce(${x.sql}, ${constant})`, value: (row) => x.value(row) ?? constant }],
    ]);
  }

  subqueryValue(depth, scope) {
    const kind = this.random.pick(['aggregate', 'aggregate', 'first', 'truth']);
    if (kind === 'truth') {
      const test = this.subqueryTest(depth, scope);
      return { sql: `CAST(${test.sql} AS INTEGER)`, value: (row) => strict(Number)(test.value(row), 0) };
    }
    if (kind === 'first') {
      const input = this.limit(depth, scope, 1);
      return { sql: `(SELECT s.b FROM (${input.sql}) s)`, value: (row) => input.rows(row)[0]?.[1] ?? null };
    }
    const from = this.filtered(depth, scope);
    const call = this.aggregate(from.names);
    return { sql: `(SELECT ${call.sql} FROM ${from.sql})`, value: (row) => call.over(from.rows(row)) };
  }

  comparison(x, y) {
    const op = this.random.pick(['=', '=', '=', '=', '<', '>=', '<>', 'IS NOT DISTINCT FROM']);
    const test = op in COMPARISONS ? strict(COMPARISONS[op]) : COMPARISONS['='];
    return { sql: `(${x.sql} ${op} ${y.sql})`, value: (row) => test(x.value(row), y.value(row)) };
  }

  condition(depth, scope) {
    const kind = this.random.weighted([
      [4, 'compare'],
      [depth > 0 ? 8 : 0, 'subquery'],
      [1, 'null'],
      [2, 'or'],
      [2, 'not'],
    ]);
    if (kind === 'compare') return this.comparison(this.number(0, scope), this.number(depth, scope));
    if (kind === 'subquery') return this.subqueryTest(depth, scope);
    const x = kind === 'null' ? this.column(scope) : this.condition(depth, scope);
    if (kind === 'null') return { sql: `(${x.sql} IS NULL)`, value: (row) => x.value(row) === null };
    if (kind === 'not') return { sql: `(NOT ${x.sql})`, value: (row) => not(x.value(row)) };
    const y = this.where(0, scope, []);
    return { sql: `(${x.sql} OR ${y.sql})`, value: (row) => or([x.value(row), y.value(row)]) };
  }

  subqueryTest(depth, scope) {
    const input = this.relation(depth, scope);
    const kind = this.random.pick(['exists', 'any', 'any', 'row']);
    if (kind === 'exists') return { sql: `EXISTS (${input.sql})`, value: (row) => input.rows(row).length > 0 };
    const [x, y] = [this.number(0, scope), this.number(0, scope)];
    const op = kind === 'row' ? '=' : this.random.pick(['=', '=', '<', '>=', '<>']);
    const test = strict(COMPARISONS[op]);
    if (kind === 'any') {
      return {
        sql: `(${x.sql} ${op} ANY (SELECT s.b FROM (${input.sql}) s))`,
        value: (row) => or(input.rows(row).map(([, b]) => test(x.value(row), b))),
      };
    }
    return {
      sql: `((${x.sql}, ${y.sql}) IN (${input.sql}))`,
      value: (row) => or(input.rows(row).map(([a, b]) => and([test(x.value(row), a), test(y.value(row), b)]))),
    };
  }
}
