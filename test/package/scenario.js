// Runs unchanged in every runtime, so it imports nothing.

export const QUERIES = [
  'SELECT count(*), sum(delay), min(date), max(origin) FROM flights',
  'SELECT origin, count(*) AS n, max(delay) FROM flights WHERE distance > 500 GROUP BY 1 ORDER BY n DESC, 1 LIMIT 5',
  `SELECT state, sum(distance) AS miles, rank() OVER (ORDER BY sum(distance) DESC)
   FROM flights JOIN 'airports.csv' ON origin = iata GROUP BY state ORDER BY miles DESC LIMIT 5`,
  "SELECT upper(city) || ' é', length(name) FROM 'airports.csv' WHERE regexp_matches(name, '^Chicago.*l$') ORDER BY ALL",
  'SELECT 9223372036854775807, 19.95 * 3, NULL',
  `SELECT '{"a": [1, "pin"]}'::JSON ->> '$.a[1]'`,
];

const PROGRAMS = `
CREATE FUNCTION plus(a INTEGER, b INTEGER) RETURNS INTEGER LANGUAGE TYPESCRIPT AS 'return (a as number) + b';
CREATE FUNCTION spin() RETURNS INTEGER LANGUAGE JAVASCRIPT AS 'const s = "x".repeat(1e7); for (;;) s.indexOf("y")';
CREATE FUNCTION deep() RETURNS INTEGER LANGUAGE JAVASCRIPT AS 'const f = () => f() + 1; return f()';
CREATE FUNCTION hoard() RETURNS INTEGER LANGUAGE JAVASCRIPT AS 'for (const all = []; ; ) all.push(new Uint8Array(1e7))';
DECLARE o JSON_OBJECT_T := JSON_OBJECT_T;
BEGIN
  o.put('n', (SELECT plus(9007199254740993, max(one(delay))) FROM flights WHERE delay > 300));
  dbms_output.put_line(o.to_String);
END;`;

export const PRINTED = ['{"n":9007199254740994}', 'LIMIT', 'LIMIT', 'LIMIT'];

async function runPrograms(db) {
  await db
    .createFunction('one', { args: ['INTEGER'], returns: 'INTEGER' }, () => 1)
    .catch((error) => {
      // A callback cannot reach a database in a worker.
      if (error.code !== 'UNSUPPORTED') throw error;
      return db.exec("CREATE FUNCTION one(n INTEGER) RETURNS INTEGER LANGUAGE BOA DETERMINISTIC AS 'return 1'");
    });
  const printed = [...(await db.exec(PROGRAMS)).output];
  for (const name of ['spin', 'deep', 'hoard'])
    printed.push(await db.query(`SELECT ${name}()`).catch((error) => error.code));
  return printed;
}

const asText = (rows) => rows.map((row) => row.map(String));

/** `files` maps each file's name to its bytes or URL. */
export async function runScenario({ Database, BodkinError }, files) {
  const db = await Database.open(':memory:', { threads: 2 });
  try {
    for (const [name, content] of Object.entries(files)) await db.registerFile(name, content);
    await db.exec("CREATE TABLE flights AS FROM 'flights.parquet'");
    const answers = [];
    for (const sql of QUERIES) answers.push(asText((await db.query(sql)).arrays({ exact: true })));
    const arrow = (await db.query('SELECT ? AS word', ['pin'])).toArrow();
    const failure = await db.query('SELECT FROM').catch((error) => error instanceof BodkinError && error.code);
    return { answers, word: arrow.getChild('word').get(0), printed: await runPrograms(db), failure };
  } finally {
    await db.close();
  }
}
