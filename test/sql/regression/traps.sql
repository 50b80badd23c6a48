-- Cases that other engines get wrong, so that no comparison with them would find a fault.

-- No row of the subquery can equal (1, 2), whatever its NULL stands for.
SELECT (1, 2) NOT IN (SELECT NULL::INTEGER, 9), (1, 9) NOT IN (SELECT NULL::INTEGER, 9);
----
true | NULL

CREATE TABLE t (k INTEGER, x FLOAT);
INSERT INTO t VALUES (1, -0.0::FLOAT), (2, 0.0::FLOAT), (3, 1.5);

SELECT k, (SELECT count(*) FROM t u WHERE u.k > t.k + 1), (SELECT regr_count(u.x, u.k) FROM t u WHERE u.k = t.k + 2)
FROM t ORDER BY k;
----
1 | 1 | 1
2 | 0 | 0
3 | 0 | 0

SELECT count(*) FROM t GROUP BY x ORDER BY 1;
----
1
2

SELECT count(*) FROM t a JOIN t b ON a.x = b.x;
----
5

SELECT x FROM t ORDER BY x, k DESC;
----
0.0
-0.0
1.5
