/** A user's function called for every row, by kind of function. sql.js has one kind, `create_function`, for all of them. */

const ROWS = 1_000_000;

const WORK = {
  number: { type: 'DOUBLE', column: 'x', total: 'sum', run: (v) => v * 2 + 1, pl: 'v * 2 + 1' },
  integer: { type: 'INTEGER', column: 'n', total: 'sum', run: (v) => v * 2 + 1, pl: 'v * 2 + 1' },
  text: { type: 'TEXT', column: 's', total: 'max', run: (v) => v + '!', pl: "v || '!'" },
};

/** The share of the rows that each kind gets, so that none takes long. */
const KINDS = { registered: 1, sandboxed: 0.2, plsql: 0.05 };

const rowsAt = (scale, share = 1) => Math.ceil(ROWS * scale * share);

export const functions = {
  name: 'functions',
  engines: ['sqljs', 'bodkin1'],
  async setUp(engine, scale) {
    await engine.run(`CREATE TABLE t (n INTEGER, x DOUBLE, s TEXT);
      INSERT INTO t WITH RECURSIVE digits(d) AS (SELECT 0 UNION ALL SELECT d + 1 FROM digits WHERE d < 299)
      SELECT n, n * 0.25, 'item ' || n FROM (SELECT (a.d * 300 + b.d) * 300 + c.d AS n FROM digits a, digits b, digits c
        WHERE a.d * 90000 < ${rowsAt(scale)}) WHERE n < ${rowsAt(scale)}`);
    for (const [kind, share] of Object.entries(KINDS)) {
      await engine.run(`CREATE TABLE ${kind} AS SELECT * FROM t WHERE n < ${rowsAt(scale, share)}`);
    }
    for (const [name, { type, run, pl }] of Object.entries(WORK)) {
      const native = engine.storesFunctions ? ['registered'] : Object.keys(KINDS);
      for (const kind of native) await engine.createFunction(`${kind}_${name}`, { args: [type], returns: type }, run);
      if (!engine.storesFunctions) continue;
      const heading = `${name}(v ${type}) RETURNS ${type} LANGUAGE`;
      await engine.run(`CREATE FUNCTION sandboxed_${heading} JAVASCRIPT AS $$ return ${String(run).split('=>')[1]} $$;
        CREATE FUNCTION plsql_${heading} PLSQL AS $$ BEGIN RETURN ${pl}; END $$`);
    }
  },
  queriesAt: (scale) =>
    Object.entries(KINDS).flatMap(([kind, share]) =>
      Object.entries(WORK).map(([name, { column, total }]) => ({
        name: `${kind}_${name}`,
        sql: `SELECT ${total}(${kind}_${name}(${column})) FROM ${kind}`,
        rows: rowsAt(scale, share),
      })),
    ),
};
