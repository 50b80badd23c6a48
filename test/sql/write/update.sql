CREATE TABLE t (id INTEGER, a INTEGER, s TEXT); INSERT INTO t SELECT i, i * 2, 'row ' || i % 7 FROM range(400) r(i);

UPDATE t SET id = a, a = id, s = s || ' and a long tail' WHERE id = 3 RETURNING *, id + a AS total;
----
6 | 3 | row 3 and a long tail | 9

UPDATE t AS x SET (id, a) = (x.a, '6') WHERE a = 3 RETURNING x.id, a;
----
3 | 6

UPDATE t SET a = (SELECT count(*) FROM t o WHERE o.id < t.id) WHERE id IN (SELECT i FROM range(0, 400, 2) r(i));

SELECT sum(a), count(*) FROM t;
----
119800 | 400

-- A row that matches several rows of FROM is updated once.
WITH bonus (id, amount) AS (VALUES (1, 100), (1, 100), (2, 200), (999, 1))
UPDATE t SET a = a + amount FROM bonus WHERE bonus.id = t.id RETURNING id, a, (SELECT count(*) FROM bonus);
---- unordered
1 | 102 | 4
2 | 202 | 4

UPDATE t SET a = 0 WHERE false RETURNING id;
----

UPDATE t SET a = CAST(CASE WHEN id = 399 THEN 'x' ELSE '1' END AS INTEGER);
---- error CONVERSION: x

SELECT sum(a) FROM t;
----
120100

UPDATE t SET ss = 1;
---- error NAME: no column "ss"

UPDATE t SET a = 1, A = 2;
---- error NAME: named twice

UPDATE t SET a = sum(a);
---- error SYNTAX: not allowed in SET

UPDATE t SET a = 1 RETURNING max(a);
---- error SYNTAX: not allowed in RETURNING

EXPLAIN UPDATE t SET a = 0; EXPLAIN DELETE FROM t; EXPLAIN INSERT INTO t SELECT * FROM t;
EXPLAIN ANALYZE UPDATE t SET a = a + 1; EXPLAIN ANALYZE INSERT INTO t VALUES (0, 1, '');

SELECT sum(a) FROM t;
----
120501
