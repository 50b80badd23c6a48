CREATE TABLE t (id INTEGER, s TEXT); INSERT INTO t SELECT i, nullif('row ' || i % 3, 'row 0') FROM range(400) r(i);

DELETE FROM t WHERE id IN (3, 4) RETURNING *;
---- unordered
3 | NULL
4 | row 1

DELETE FROM t AS x USING (VALUES (5), (5), (6)) v(id), range(2) WHERE x.id = v.id RETURNING id;
---- unordered
5
6

DELETE FROM t WHERE s <> 'row 1'; DELETE FROM t WHERE id > (SELECT max(id) - 100 FROM t);

SELECT count(*), count(s), max(id) FROM t;
----
197 | 99 | 298

BEGIN; TRUNCATE TABLE t; INSERT INTO t VALUES (1, 'only');

SELECT * FROM t;
----
1 | only

ROLLBACK;

SELECT count(*) FROM t;
----
197

TRUNCATE t;

SELECT count(*) FROM t;
----
0

CREATE VIEW v AS SELECT * FROM t;

DELETE FROM v;
---- error TYPE: is a view
