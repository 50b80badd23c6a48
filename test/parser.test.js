import assert from 'node:assert/strict';
import { BodkinError } from '../build/core/errors.js';
import { LIMITS } from '../build/core/limits.js';
import { allActions } from '../build/sql/actions/index.js';
import { SQL_RULES } from '../build/sql/generated/grammar.js';
import { parseScript } from '../build/sql/parser.js';
import { Tokens } from '../build/sql/tokens.js';

/** A tree as one line: `kind(parts)`, without positions, texts, or parts that are absent, false or empty. */
function show(node) {
  if (Array.isArray(node) || node instanceof Uint8Array) return `[${[...node].map(show).join(' ')}]`;
  if (typeof node !== 'object') return String(node);
  if (node.kind === 'number') return node.text;
  if (node.kind === 'string') return `'${node.value}'`;
  if (node.kind === 'column') return node.parts.join('.');
  const parts = Object.entries(node)
    .filter(([key, value]) => !['kind', 'at', 'text'].includes(key) && value !== undefined && value !== false)
    .filter(([, value]) => value.length !== 0)
    .map(([key, value]) => (value === true ? key : show(value)));
  if (node.kind === 'query' && parts.length === 1) return parts[0];
  if (node.kind) return parts.length > 0 ? `${node.kind}(${parts.join(' ')})` : node.kind;
  return parts.length === 1 ? parts[0] : `(${parts.join(' ')})`;
}

const parse = (sql) => parseScript(sql)[0];
const expression = (sql) => parse(`SELECT ${sql}`).body.items[0].expression;
const repeat = (count, item, separator) => Array.from({ length: count }, (_, index) => item(index)).join(separator);

function checkTrees(read, cases) {
  for (const [sql, tree] of cases) it(sql, () => assert.equal(show(read(sql)), tree));
}

function assertFails(sql, code, message = /./) {
  assert.throws(
    () => parseScript(sql),
    (error) => {
      assert.ok(error instanceof BodkinError);
      assert.equal(error.code, code, error.message);
      assert.match(error.message, message);
      assert.ok(error.line >= 1 && error.column >= 1, error.message);
      return true;
    },
  );
}

describe('parser', () => {
  describe('literals and names', () => {
    checkTrees(expression, [
      [
        '[1, 1., .5, 1.5e-3, 1_000, 0xFF, -9223372036854775808]',
        'list([1 1. .5 1.5e-3 1000 255 -9223372036854775808])',
      ],
      ["['it''s', E'a\\x41\\'', $$a'b$$, $x$ $$ $x$, ';--']", "list(['it's' 'aA'' 'a'b' ' $$ ' ';--'])"],
      ["[X'0aFF', TRUE, null]", 'list([blob([10 255]) boolean(value) null])'],
      ['"a ""b""".`select`.from', 'a "b".select.from'],
      ['größe /* a /* nested */ comment */ + -- another\n 1', 'binary(+ größe 1)'],
      ["DATE '2024-01-31'", "cast('2024-01-31' named(date))"],
      ["TIMESTAMP(3) WITH TIME ZONE 'x'", "cast('x' named(timestamp with time zone [3]))"],
      [
        "[INTERVAL 3 DAYS, INTERVAL '1 day', INTERVAL (a) centuries]",
        "list([interval(3 day) interval('1 day') interval(a century)])",
      ],
      [
        'a::STRUCT(x INT UNSIGNED, y DOUBLE PRECISION)[]',
        'cast(a list(struct([(x named(int unsigned)) (y named(double precision))])))',
      ],
    ]);

    it('reserves few words', () => {
      const names = 'timestamp date level count sum value data index key year interval position left values desc'.split(
        ' ',
      );
      for (const name of names) {
        assert.equal(
          show(parse(`SELECT ${name} FROM ${name} WHERE ${name}`)),
          `select([${name}] [table(${name})] ${name})`,
        );
        assert.equal(parse(`CREATE TABLE t (${name} VARCHAR(9))`).columns[0].name, name);
      }
      assert.equal(
        show(parse('SELECT 1 AS end, (SELECT 2 AS case)')),
        'select([(1 end) subquery(select([(2 case)]))])',
      );
    });
  });

  describe('operators', () => {
    checkTrees(expression, [
      ['a - b - c * d ^ e', 'binary(- binary(- a b) binary(* c binary(** d e)))'],
      ['-a ** 2 || b + 1', 'binary(|| binary(** unary(- a) 2) binary(+ b 1))'],
      ['- - 1', 'unary(- -1)'],
      ['-1::TEXT', 'unary(- cast(1 named(text)))'],
      ['a<-1', 'binary(< a -1)'],
      ['a OR b AND NOT c = d AND e OR f', 'or([a and([b unary(not binary(= c d)) e]) f])'],
      ['a AND b BETWEEN c AND d OR e OR f DIV 1 OR g', 'or([and([a between(b c d)]) e binary(// f 1) g])'],
      ['a != b IS NOT TRUE', 'is(binary(<> a b) true negated)'],
      ['a NOT BETWEEN b + 1 AND c AND d', 'and([between(a binary(+ b 1) c negated) d])'],
      ["a NOT ILIKE b || c ESCAPE '!'", "like(ilike a binary(|| b c) negated '!')"],
      ['a IS NOT DISTINCT FROM b DIV 2', 'binary(is not distinct from a binary(// b 2))'],
      ['(a, b) NOT IN (SELECT 1)', 'inQuery(row([a b]) select([1]) negated)'],
      ['a IN ((SELECT 1), 2)', 'inList(a [subquery(select([1])) 2])'],
      ['a IN ()', 'inList(a)'],
      ['a NOT IN b', 'unary(not call(contains [b a]))'],
      ['a > SOME (FROM t)', 'quantified(> any a subquery(select([star] [table(t)])))'],
      ['a[1][b:c][:2].d', 'field(d slice(slice(subscript(a 1) b c) 2))'],
    ]);
  });

  describe('calls and other forms', () => {
    checkTrees(expression, [
      ['count(*) FILTER (WHERE a)', 'call(count star a)'],
      ['list(DISTINCT a ORDER BY b DESC NULLS FIRST)', 'call(list [a] distinct [(b descending first)])'],
      ['mode() WITHIN GROUP (ORDER BY a)', 'call(mode [a])'],
      ['lag(a IGNORE NULLS) OVER w', 'call(lag [a] ignore w)'],
      [
        'f() OVER (w ORDER BY a GROUPS 1 PRECEDING EXCLUDE TIES)',
        'call(f (w [a] (groups preceding(1) current row ties)))',
      ],
      ['t.a.upper().left(n := 2)', 'call(left [call(upper [t.a] dotted)] [(n 2)] dotted)'],
      ['apply(l, x -> x, (x, i) -> i, lambda x, y:x)', 'call(apply [l lambda([x] x) lambda([x i] i) lambda([x y] x)])'],
      ['[x FOR x IN a IF b]', 'call(list_transform [call(list_filter [a lambda([x] b)]) lambda([x] x)])'],
      ["{a:b, 'c d': 1,}", 'struct([(a b) (c d 1)])'],
      ['CASE a WHEN 1 THEN CASE WHEN b THEN c END ELSE d END', 'case(a [(1 case([(b c)]))] d)'],
      ['TRY_CAST(a AS DECIMAL(9, 2))', 'cast(a named(decimal [9 2]) lenient)'],
      ['EXTRACT(YEAR FROM a)', "call(date_part ['year' a])"],
      ['POSITION(a || b IN c)', 'call(strpos [c binary(|| a b)])'],
      ['SUBSTRING(a FROM 2 FOR 3)', 'call(substring [a 2 3])'],
      ['TRIM(LEADING a FROM b)', 'call(ltrim [b a])'],
      ['[current_date, current_date()]', 'list([call(current_date) call(current_date)])'],
      ['t.* EXCLUDE (a, b) REPLACE (1 AS c)', 'star([t] [a b] [(1 c)])'],
    ]);
  });

  describe('queries', () => {
    checkTrees(parse, [
      ['FROM t SELECT DISTINCT ON (a) b, c: 1, GROUP BY ALL', 'select([a] [b (1 c)] [table(t)] groupByAll)'],
      [
        'SELECT 1 GROUP BY (), CUBE (a), GROUPING SETS ((a, b), c)',
        'select([1] [row cube([a]) groupingSets([row([a b]) c])])',
      ],
      ['SELECT 1 ORDER BY ALL DESC OFFSET 2 ROWS FETCH FIRST 3 ROWS ONLY', 'query(select([1]) descending 3 2)'],
      [
        'WITH RECURSIVE c(a) AS MATERIALIZED (VALUES (1), (2)) FROM c',
        'query(recursive [(c [a] materialized values([[1] [2]]))] select([star] [table(c)]))',
      ],
      [
        'SELECT 1 UNION SELECT 2 INTERSECT SELECT 3 UNION SELECT 4 EXCEPT ALL (SELECT 5 LIMIT 6) LIMIT 7',
        'query(setOperation(except all [setOperation(union [select([1]) setOperation(intersect [select([2]) select([3])]) ' +
          'select([4])]) query(select([5]) 6)]) 7)',
      ],
    ]);
    checkTrees(
      (sql) => parse(`FROM ${sql}`).body.from,
      [
        ["s.t x(a), 'f.csv' AS y", '[table(s t (x [a])) file(f.csv y)]'],
        [
          "read_csv('f', header = true) WITH ORDINALITY",
          "[function(read_csv ['f'] [(header boolean(value))] ordinality)]",
        ],
        [
          'a LEFT OUTER JOIN b USING (k) NATURAL JOIN c',
          '[join(inner natural join(left table(a) table(b) [k]) table(c))]',
        ],
        ['a ANTI JOIN b JOIN c ON x ON y', '[join(anti table(a) join(inner table(b) table(c) x) y)]'],
        [
          '((SELECT 1) a CROSS JOIN LATERAL (SELECT 2))',
          '[join(cross derived(select([1]) a) derived(select([2]) lateral))]',
        ],
        ['((SELECT 1) UNION (SELECT 2))', '[derived(setOperation(union [select([1]) select([2])]))]'],
      ],
    );
  });

  describe('statements', () => {
    checkTrees(parse, [
      ['EXPLAIN ANALYZE SELECT 1', 'explain(analyze select([1]))'],
      ['INSERT INTO s.t (a) VALUES (DEFAULT) RETURNING *', 'insert((s t) [a] values([[default]]) [star])'],
      ['INSERT OR REPLACE INTO t BY NAME (SELECT 1)', 'insert(t byName select([1]) replace)'],
      [
        'INSERT INTO t FROM u ON CONFLICT (k) DO UPDATE SET a = 1 WHERE b',
        'insert(t select([star] [table(u)]) (update [k] [(a 1)] b))',
      ],
      [
        'INSERT INTO t DEFAULT VALUES ON DUPLICATE KEY UPDATE a = VALUES(a), b = 1',
        'insert(t (update [(a excluded.a) (b 1)]))',
      ],
      ['UPDATE t x SET (a, b) = (1, 2) FROM u WHERE c', 'update(t x [(a 1) (b 2)] [table(u)] c)'],
      ['DELETE FROM t USING u WHERE a RETURNING b', 'delete(t [table(u)] a [b])'],
      ['TRUNCATE TABLE t', 'truncate(t)'],
      ['CREATE OR REPLACE TEMP TABLE t (a) AS SELECT 1', 'createTableAs(t orReplace temporary [a] select([1]))'],
      [
        "CREATE TABLE IF NOT EXISTS t (a INT DEFAULT -1 NOT NULL PRIMARY KEY AUTO_INCREMENT COMMENT 'c')",
        'createTable(t ifNotExists [(a named(int) notNull autoIncrement -1 c [primaryKey([a])])])',
      ],
      [
        'CREATE TABLE t (CONSTRAINT c CHECK (a), FOREIGN KEY (a) REFERENCES u ON DELETE SET NULL, UNIQUE KEY i (a DESC))',
        'createTable(t [check(a c) foreignKey([a] u set null no action)] [index(i unique [(a descending)])])',
      ],
      ['CREATE UNIQUE INDEX i ON t (a) USING HASH', 'createIndex(t index(i unique hash [a]))'],
      ['CREATE SCHEMA IF NOT EXISTS s', 'createSchema(s ifNotExists)'],
      [
        'ALTER TABLE t ADD index INT, DROP COLUMN b, RENAME c TO d',
        'alterTable(t [addColumn((index named(int))) dropColumn(b) renameColumn(c d)])',
      ],
      ['ALTER TABLE t RENAME TO u', 'alterTable(t [renameTable(u)])'],
      [
        'ALTER TABLE t ALTER a TYPE TEXT, ALTER a SET NOT NULL',
        'alterTable(t [setType(a named(text)) setNotNull(a notNull)])',
      ],
      [
        'ALTER TABLE t MODIFY a TEXT, ADD INDEX i (a), DROP INDEX j',
        'alterTable(t [modifyColumn((a named(text))) addIndex(index(i [a])) dropIndex(j)])',
      ],
      ['DROP SCHEMA IF EXISTS a, b CASCADE', 'drop(schema [a b] ifExists cascade)'],
      ['USE SCHEMA sales', 'useSchema(sales)'],
      ['SET a TO b', "set(a 'b')"],
      ['BEGIN TRANSACTION ISOLATION LEVEL READ COMMITTED', 'begin(read committed)'],
      ['SET SESSION TRANSACTION ISOLATION LEVEL SNAPSHOT', 'setIsolation(snapshot session)'],
      ['ROLLBACK TO SAVEPOINT a', 'rollbackToSavepoint(a)'],
      ['DESCRIBE s.t', 'describe(table(s t))'],
      ['DESCRIBE SELECT 1', 'describe(select([1]))'],
      ['SHOW TABLES FROM s', 'show(tables s)'],
      ['SHOW CREATE TABLE t', 'showCreate(t)'],
    ]);

    it('keeps text as written', () => {
      assert.equal(parse('CREATE VIEW v AS select  (1) ; SELECT 2').text, 'select  (1)');
      assert.equal(parse('SELECT Avg( a )+1 AS b').body.items[0].text, 'Avg( a )+1');
    });

    it('splits a script, leaving out empty statements', () => {
      assert.deepEqual(parseScript(";; SELECT ';' ; -- ;\n COMMIT;").map(show), ["select([';'])", 'commit']);
      assert.deepEqual(parseScript(' /* */ '), []);
    });

    it('numbers the parameters of each statement', () => {
      const script = 'SELECT ?, (?); SELECT ?; SELECT $2, $1, $2; SELECT :a, $b, [:c], x[y:z] LIMIT :a';
      assert.deepEqual(
        parseScript(script).map(({ parameters }) => parameters),
        [[0, 1], [0], [1, 0], ['a', 'b', 'c']],
      );
    });
  });

  describe('errors', () => {
    for (const [sql, message] of [
      ['SELEC 1', /at "SELEC": expected a query, .*did you mean "SELECT"\? \(line 1, column 1\)/],
      ['SELECT 1;\nSELECT a,\n  b + FROM t', /at "FROM": expected an expression.*\(line 3, column 7\)/],
      ['SELECT * FROM', /at the end of the statement: expected a table \(line 1, column 14\)/],
      ['SELECT (1 2)', /expected an operator or "\)"/],
      ['SELECT order FROM t', /put it in double quotes/],
      ['CREATE TABLE t (a)', /expected a type/],
      ['SELECT f(1', /expected "\)" to close this "\(" \(line 1, column 9\)/],
      ['SELECT (CASE WHEN a THEN b)', /expected END to close this CASE/],
      ['SELECT 1)', /at "\)"/],
      ["SELECT 'a", /expected ' to close this string/],
      ['SELECT /* a', /close this comment/],
      ['SELECT 1x', /after the number/],
      ["SELECT X'1'", /hexadecimal/],
      ['SELECT @', /unexpected character "@"/],
      ['SELECT ?, $1', /written like the first/],
      ['SELECT a OR b OR c + OR d', /expected an expression.*column 22/],
      ['SELECT a BETWEEN 1', /upper bound/],
      ['SELECT a OVER ()', /function call before OVER/],
      ['SELECT a + ALL (b)', /comparison/],
      ['FROM a JOIN b', /ON or USING/],
      ['FROM a CROSS JOIN b ON c', /JOIN that takes/],
      ['VALUES (1), (2,,), (3)', /column 16/],
      ['CREATE TABLE t (a INT NULL NOT NULL)', /only once/],
    ]) {
      it(JSON.stringify(sql), () => assertFails(sql, 'SYNTAX', message));
    }

    it('either parses or reports a position when any word is left out', () => {
      const words =
        'WITH c AS ( SELECT f ( a , [ 1 ] ) OVER ( ORDER BY b ) FROM t JOIN u ON CASE WHEN a THEN b END ) FROM c'.split(
          ' ',
        );
      for (let left = 0; left < words.length; left++) {
        const sql = words.filter((_, index) => index !== left).join(' ');
        try {
          parseScript(sql);
        } catch {
          assertFails(sql, 'SYNTAX', /expected/);
        }
      }
    });
  });

  describe('the cache of shapes', () => {
    it('gives each statement its own names, constants and positions', () => {
      parse("SELECT 'a', b + 1");
      const [text, sum] = parse("select 'longer',\n  other + 22").body.items.map((item) => item.expression);
      assert.equal(show([text, sum]), "['longer' binary(+ other 22)]");
      assert.deepEqual([sum.at.line, sum.at.column, sum.right.at.column], [2, 9, 11]);
    });

    it('stays right as it fills and empties', () => {
      for (let count = 1; count < 250; count++) {
        assert.equal(parse(`SELECT ${repeat(count, String, ', ')}`).body.items.length, count);
      }
    });

    it('has no action without a rule', () => {
      const rules = new Set(Object.keys(JSON.parse(SQL_RULES)).map((name) => name.split('$')[0]));
      assert.deepEqual(
        Object.keys(allActions(new Tokens())).filter((name) => !rules.has(name)),
        [],
      );
    });
  });

  describe('large input', () => {
    it('reads 100,000 rows, list values and statements', () => {
      const { rows } = parse(
        `INSERT INTO t VALUES ${repeat(1e5, (n) => `(-${n}, ${n % 2 ? 'NULL' : "DATE 'x'"})`, ',')}`,
      ).source.body;
      assert.deepEqual([rows.length, show(rows.at(-1))], [1e5, '[-99999 null]']);
      assert.equal(expression(`a IN (${repeat(1e5, String, ',')})`).values.length, 1e5);
      assert.equal(parseScript(repeat(1e5, (n) => `SELECT ${n}`, ';')).length, 1e5);
    });

    it('keeps long chains flat', () => {
      assert.equal(parse(repeat(5000, (n) => `SELECT ${n}`, ' UNION ALL ')).body.operands.length, 5000);
      assert.equal(expression(repeat(2000, (n) => `a = ${n}`, ' OR ')).operands.length, 2000);
    });

    for (const [opening, closing] of [
      ['(', ')'],
      ['[', ']'],
      ['f(1 + ', ')'],
      ['CASE WHEN a THEN ', ' END'],
      ['(SELECT 1 UNION SELECT 2 FROM t JOIN u ON NOT a OR b AND c = 1 + 2 * ', ' UNION SELECT 3)'],
    ]) {
      it(`nests ${opening}…${closing} up to the limit`, () => {
        const nested = (depth) => `SELECT ${opening.repeat(depth)}1${closing.repeat(depth)}`;
        parse(nested(LIMITS.nesting));
        assertFails(nested(LIMITS.nesting + 1), 'LIMIT', /nested/);
      });
    }

    it('refuses what would be too deep or too wide', () => {
      const count = LIMITS.chainLength + 2;
      assertFails(`SELECT ${'('.repeat(1e5)}`, 'LIMIT');
      assertFails(`SELECT ${repeat(count, String, ' + ')}`, 'LIMIT');
      assertFails(`SELECT ${'NOT '.repeat(count)} a`, 'LIMIT');
      assertFails(`FROM t${' CROSS JOIN t'.repeat(count)}`, 'LIMIT');
      assertFails(`FROM t${' UNION FROM t EXCEPT FROM t'.repeat(count)}`, 'LIMIT');
      assertFails(`SELECT ${'1,'.repeat(LIMITS.clauseTokens)}`, 'LIMIT');
      assertFails('SELECT $99999999999', 'LIMIT');
    });
  });
});
