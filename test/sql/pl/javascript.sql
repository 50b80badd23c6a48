CREATE FUNCTION add_numbers(a INTEGER, b INTEGER)
RETURNS INTEGER
LANGUAGE BOA AS 'return arguments[0] + arguments[1];';

SELECT add_numbers(5, 3) as sum, add_numbers(9007199254740993, 1), add_numbers('2', 2);
----
8 | 9007199254740994 | 4

SELECT sum(add_numbers(i, 1)), count(DISTINCT add_numbers(i % 7, 0)) FROM range(5000) r(i);
----
12502500 | 7

SELECT add_numbers(9007199254740991, 2);
---- error CONVERSION: return a bigint

SELECT add_numbers(1);
---- error TYPE: takes 2 arguments

CREATE FUNCTION shout(s TEXT) RETURNS TEXT LANGUAGE TYPESCRIPT STRICT AS $$
  interface Loud { text: string }
  const loud: Loud = { text: (s as string).toUpperCase() };
  return loud.text + '!';
$$;
SELECT shout(s) FROM (VALUES ('é'), (NULL)) v(s);
----
É!
NULL

CREATE FUNCTION sees() RETURNS TEXT AS $$
  return [typeof process, typeof require, typeof fetch, typeof Deno, typeof std, (() => {}).constructor('return typeof setTimeout')()].join();
$$ LANGUAGE JAVASCRIPT;
SELECT sees();
----
undefined,undefined,undefined,undefined,undefined,undefined

CREATE FUNCTION picky(n INTEGER) RETURNS INTEGER LANGUAGE JAVASCRIPT AS 'if (n > 2) throw new Error("too big: " + n); return n';
SELECT picky(i) FROM range(5) r(i);
---- error FUNCTION: "picky" failed: too big: 3

SELECT sum(CASE WHEN i < 3 THEN picky(i) END) FROM range(5) r(i);
----
3

CREATE FUNCTION broken() RETURNS INTEGER LANGUAGE JAVASCRIPT AS 'return (';
---- error SYNTAX: In the body of "broken"

CREATE FUNCTION other() RETURNS INTEGER LANGUAGE python AS 'return 1';
---- error UNSUPPORTED: python

CREATE FUNCTION picky() RETURNS INTEGER LANGUAGE JAVASCRIPT AS 'return 1';
---- error NAME: already exists

CREATE FUNCTION sum() RETURNS INTEGER LANGUAGE JAVASCRIPT AS 'return 1';
---- error NAME: cannot be replaced

BEGIN; CREATE OR REPLACE FUNCTION picky(n INTEGER) RETURNS INTEGER LANGUAGE JAVASCRIPT AS 'return -n'; DROP FUNCTION shout;
SELECT picky(7);
----
-7

ROLLBACK; SELECT picky(1), shout('a');
----
1 | A!

CREATE SCHEMA lib;
CREATE FUNCTION lib.one() RETURNS INTEGER LANGUAGE JAVASCRIPT AS 'return 1';
CREATE VIEW lib.v AS SELECT lib.one() + 1;
BEGIN dbms_output.put_line(lib.one + lib.one() + add_numbers(1, 1)); END;
SELECT *, println() FROM lib.v;
----
2 | 4

SELECT one();
---- error NAME: does not exist

DROP VIEW lib.v; DROP SCHEMA lib;
---- error CONSTRAINT: not empty

DROP SCHEMA lib CASCADE; CREATE SCHEMA lib; SELECT lib.one();
---- error NAME: does not exist
