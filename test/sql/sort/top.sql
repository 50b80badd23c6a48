CREATE TABLE t AS
SELECT i AS id, nullif(i * 37 % 101, 0) AS n, 'a name that is not short ' || (i * 13 % 997) AS s, (i % 50) / 4 AS f, to_days(i % 45) AS span
FROM range(5000) r(i);

SELECT id, n FROM t ORDER BY n DESC, id DESC LIMIT 3;
----
4979 | 100
4878 | 100
4777 | 100

SELECT id, n FROM t ORDER BY n NULLS FIRST, s DESC, id LIMIT 3 OFFSET 48;
----
1313 | NULL
0 | NULL
1687 | 1

-- Every row beats the best so far, and its text lasts only for its batch.
SELECT upper(s) || id FROM t ORDER BY id DESC LIMIT 2;
----
A NAME THAT IS NOT SHORT 1824999
A NAME THAT IS NOT SHORT 1694998

SELECT id FROM t ORDER BY upper(s) || id DESC LIMIT 2;
----
4218
3221

SELECT id, f FROM t ORDER BY span DESC, f, id DESC LIMIT 3;
----
4904 | 1.0
4454 | 1.0
4004 | 1.0

-- Ties stay in the order of the input.
SELECT id FROM t ORDER BY id % 2 = 0 LIMIT 3;
----
1
3
5

SELECT id FROM t ORDER BY n LIMIT 0;
----

SELECT id FROM t WHERE s = 'none' ORDER BY n LIMIT 5;
----

SELECT count(*) FROM (SELECT id FROM t ORDER BY s LIMIT 9000);
----
5000

-- A join above the limit must not filter the rows below it.
SELECT id FROM (SELECT id FROM t ORDER BY id DESC LIMIT 100) JOIN (VALUES (7), (4990)) v(id) USING (id);
----
4990
