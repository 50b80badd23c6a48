CREATE TABLE a AS SELECT n, nullif(n % 4, 3) AS k, nullif(n % 10, 0) AS v, CAST(n % 100 / 4 AS DECIMAL(6, 2)) AS d, 'x' || n % 3 AS s FROM range(3000) r(n);

CREATE TABLE b AS SELECT n, n % 2 + 2 AS k, CAST(NULL AS BIGINT) AS v, CAST(n % 8 AS DECIMAL(6, 2)) AS d, 'y' || n % 2 AS s FROM range(2000) r(n);

-- Aggregates of a union, where some groups have no value and some lie in one branch.
SELECT k, count(*), count(v), sum(v), round(avg(v), 9), round(avg(d), 9), round(avg(d / 2), 9), min(s), max(d), sum(n) FILTER (WHERE s > 'x1')
FROM (FROM a UNION ALL FROM b) GROUP BY k ORDER BY k;
----
0 | 750 | 600 | 3000 | 5.0 | 12.0 | 6.0 | x0 | 24.00 | 375500
1 | 750 | 750 | 3750 | 5.0 | 12.25 | 6.125 | x0 | 24.25 | 374750
2 | 1750 | 600 | 3000 | 5.0 | 7.071428571 | 3.535714286 | x0 | 24.50 | 1373000
3 | 1000 | 0 | NULL | NULL | 4.0 | 2.0 | y1 | 7.00 | 1000000
NULL | 750 | 750 | 3750 | 5.0 | 12.75 | 6.375 | x0 | 24.75 | 376250

SELECT count(*), sum(v), avg(v), max(s) FROM (FROM a UNION ALL FROM b) WHERE n % 7 = n + 1;
----
0 | NULL | NULL | NULL

SELECT source, k + 1, count(*), avg(n) FILTER (WHERE v = 1) IS NULL
FROM (SELECT 'first' AS source, * FROM a UNION ALL SELECT 'the second and longer', * FROM b UNION ALL SELECT NULL, * FROM b)
GROUP BY 1, 2 ORDER BY 1, 2;
----
first | 1 | 750 | true
first | 2 | 750 | false
first | 3 | 750 | true
first | NULL | 750 | false
the second and longer | 3 | 1000 | true
the second and longer | 4 | 1000 | true
NULL | 3 | 1000 | true
NULL | 4 | 1000 | true

SELECT k FROM (SELECT k FROM a UNION SELECT k FROM b) ORDER BY k;
----
0
1
2
3
NULL

SELECT k, median(n), count(DISTINCT s) FROM (FROM a UNION ALL FROM b) GROUP BY k ORDER BY k;
----
0 | 1498.0 | 3
1 | 1499.0 | 3
2 | 1166.0 | 4
3 | 1000.0 | 1
NULL | 1501.0 | 3

-- Keys that other keys decide.
SELECT k * 2, k, s || k, s, 'same', count(*) FROM a WHERE k IS DISTINCT FROM 1 GROUP BY 1, 2, 3, 4, 5 ORDER BY 2, 4;
----
0 | 0 | x00 | x0 | same | 250
0 | 0 | x10 | x1 | same | 250
0 | 0 | x20 | x2 | same | 250
4 | 2 | x02 | x0 | same | 250
4 | 2 | x12 | x1 | same | 250
4 | 2 | x22 | x2 | same | 250
NULL | NULL | NULL | x0 | same | 250
NULL | NULL | NULL | x1 | same | 250
NULL | NULL | NULL | x2 | same | 250

SELECT 'one', 'two', count(*) FROM a WHERE n % 7 = n + 1 GROUP BY 1, 2;
----

CREATE TABLE zeros AS SELECT CAST(n AS DOUBLE) * 0 AS z FROM range(-2, 3) r(n);

-- The two zeros are one key, and their texts are two.
SELECT count(*) FROM (SELECT z, CAST(z AS TEXT) FROM zeros GROUP BY 1, 2);
----
2

-- Sums of one term with different constants.
SELECT k, sum(v + 1), sum(v - 20), sum(v + 3) FILTER (WHERE n < 100), sum(n + 5) FROM a GROUP BY k ORDER BY k;
----
0 | 3600 | -9000 | 160 | 1127250
1 | 4500 | -11250 | 200 | 1128000
2 | 3600 | -9000 | 160 | 1128750
NULL | 4500 | -11250 | 200 | 1129500

SELECT sum(v + 1), sum(v - 2) FROM b;
----
NULL | NULL

SELECT sum(n + 9223372036854775000), sum(n + 1), sum(n + 2) FROM a;
---- error OVERFLOW

-- A choice among constant texts.
SELECT CASE WHEN n < v * 100 THEN 'a label longer than a view' WHEN k = 1 THEN '' WHEN k = 2 THEN 'a label longer than a view' WHEN v > k THEN 'b' END AS label, count(*)
FROM a GROUP BY 1 ORDER BY 1;
----
(empty) | 625
a label longer than a view | 1100
b | 500
NULL | 775

SELECT count(*), min(label), max(label || '!') FROM (SELECT CASE WHEN n < v * 100 THEN 'x0' ELSE 'y1' END AS label FROM a) JOIN (SELECT DISTINCT s FROM b) ON label = s;
----
2550 | y1 | y1!

SELECT count(*), count(*) AS again FROM a;
----
3000 | 3000

DELETE FROM a WHERE n % 3 = 0;

SELECT count(*) FROM (SELECT n + 1 FROM a);
----
2000
