CREATE TABLE t AS SELECT i AS id, 'name' || i AS name, nullif(i % 3, 0) AS k FROM range(200) r(i);

CREATE FUNCTION fib(n INTEGER) RETURNS INTEGER LANGUAGE PLSQL AS $$
BEGIN
  IF n < 2 THEN RETURN n; END IF;
  RETURN fib(n - 1) + fib(n - 2);
END;
$$;

CREATE OR REPLACE FUNCTION name_of(wanted IN NUMBER) RETURN VARCHAR2 IS
  found VARCHAR2(20);
BEGIN
  SELECT name INTO found FROM t WHERE id = wanted;
  RETURN found;
END name_of;
/

SELECT id, fib(id + 5), name_of(id * 2) FROM (FROM t ORDER BY id) LIMIT 3;
----
0 | 5 | name0
1 | 8 | name2
2 | 13 | name4

SELECT name_of(500);
---- error FUNCTION: In function "name_of", line 3: No data found

-- A call is made only for the rows that reach it.
SELECT count(CASE WHEN id < 5 THEN name_of(id * 40) END), count(coalesce(name, name_of(-1))),
  count(*) FILTER (WHERE id > 4 OR name_of(id * 40) = 'name40') FROM t;
----
5 | 200 | 196

SELECT id FROM t WHERE id < 9 AND name_of(id * 20) = 'name60';
----
3

SELECT fib(k), count(*) FROM t WHERE k IS NOT NULL GROUP BY fib(k);
----
1 | 133

WITH few AS MATERIALIZED (SELECT * FROM t WHERE id < 4)
SELECT a.id, b.id FROM few a JOIN few b ON name_of(a.id + 1) = b.name AND name_of(a.id + b.id) <> 'name3' ORDER BY 1;
----
0 | 1
2 | 3

SELECT a.id, b.id FROM t a LEFT JOIN t b ON b.id < 3 AND a.id < 3 AND fib(least(a.id + b.id, 9)) = 3 WHERE a.id IN (1, 2) ORDER BY 1;
----
1 | NULL
2 | 2

SELECT id, (SELECT max(name_of(u.id)) FROM t u WHERE u.id < t.id) FROM (FROM t WHERE id = 3) t;
----
3 | name2

CREATE TABLE checked (n INTEGER DEFAULT fib(7) CHECK (fib(n) < 500), name TEXT);
INSERT INTO checked VALUES (DEFAULT, name_of(1)), (fib(3), name_of(2));
UPDATE checked SET name = name || name_of(n);
SELECT * FROM checked ORDER BY n;
----
2 | name2name2
13 | name1name13

INSERT INTO checked VALUES (15, 'big');
---- error CONSTRAINT: CHECK

CREATE PROCEDURE swap(a IN OUT NUMBER, b IN OUT NUMBER, total OUT INTEGER) AS
  old NUMBER := a;
BEGIN
  a := b; b := old; total := a + b;
  INSERT INTO checked VALUES (total, 'swapped');
END;

DECLARE x NUMBER := 1; y NUMBER := 2; z INTEGER;
BEGIN swap(x, y, total => z); dbms_output.put_line(x || ' ' || y || ' ' || z); END;
SELECT println();
----
2 1 3

CALL swap(4, 0.5, NULL);
----
0.5000000000 | 4.0000000000 | 5

CREATE FUNCTION wipe RETURN INTEGER LANGUAGE PLSQL AS BEGIN DELETE FROM checked; RETURN SQL%ROWCOUNT; END;

SELECT wipe();
---- error CONSTRAINT: cannot change the database

BEGIN dbms_output.put_line(wipe); END;
SELECT println();
----
4

CREATE FUNCTION tagged(doc JSON_OBJECT_T) RETURN JSON_OBJECT_T STRICT IS BEGIN doc.put('n', doc.get_Size); RETURN doc; END;
SELECT tagged(d) FROM (VALUES ('{"a": 1}'::JSON), (NULL)) v(d);
----
{"a":1,"n":1}
NULL

CREATE FUNCTION endless(n INTEGER) RETURNS INTEGER LANGUAGE PLSQL AS 'BEGIN RETURN endless(n); EXCEPTION WHEN OTHERS THEN RETURN 0; END';
SELECT endless(1);
---- error LIMIT: nested more than

CREATE OR REPLACE FUNCTION endless(n INTEGER) RETURNS INTEGER LANGUAGE PLSQL AS 'BEGIN RETURN (SELECT endless(n)); END';
SELECT endless(1);
---- error LIMIT: nested more than

CREATE FUNCTION silent() RETURNS INTEGER LANGUAGE PLSQL AS 'BEGIN NULL; END'; SELECT silent();
---- error FUNCTION: without RETURN

CREATE FUNCTION wrong() RETURNS INTEGER LANGUAGE PLSQL AS 'BEGIN RETURN nope; END';
---- error NAME: "nope"

SELECT swap(1, 2, 3);
---- error TYPE: is a procedure

DROP FUNCTION swap;
---- error TYPE: is a procedure

DROP PROCEDURE swap; DROP FUNCTION fib(INTEGER); DROP FUNCTION IF EXISTS fib; SELECT fib(1);
---- error NAME: does not exist
