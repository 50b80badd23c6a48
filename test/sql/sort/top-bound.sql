-- With small row groups, a trial over the best of them bounds the scan.
CREATE TABLE t AS SELECT i, i // 300 AS g, nullif(i % 500, 0) / -2 AS f, CASE WHEN i < 2 THEN i END AS rare
FROM range(3000) r(i);
DELETE FROM t WHERE i > 2990;

SELECT i FROM t ORDER BY i DESC LIMIT 2;
----
2990
2989

SELECT i FROM t ORDER BY g DESC LIMIT 2 OFFSET 1;
----
2701
2702

SELECT i FROM t WHERE i % 1000 = 1 ORDER BY i DESC LIMIT 2;
----
2001
1001

SELECT f, i FROM t ORDER BY f, i DESC LIMIT 2;
----
-249.5 | 2499
-249.5 | 1999

SELECT i FROM t ORDER BY f NULLS FIRST, i LIMIT 2;
----
0
500

SELECT rare FROM t ORDER BY rare DESC LIMIT 3;
----
1
0
NULL
