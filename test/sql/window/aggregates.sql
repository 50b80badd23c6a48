CREATE TABLE t (id INTEGER, p TEXT, k INTEGER, v INTEGER);
INSERT INTO t VALUES (1, 'a', 1, 10), (2, 'a', 2, NULL), (3, 'a', 2, 30), (4, 'a', 5, 10), (5, 'a', NULL, 50), (6, 'b', 7, NULL), (7, NULL, 1, 70), (8, NULL, 1, 80);

SELECT id, sum(v) OVER (), sum(v) OVER (PARTITION BY p), sum(v) OVER (PARTITION BY p ORDER BY k), count(*) FILTER (WHERE v > 10) OVER (ORDER BY id) FROM t ORDER BY id;
----
1 | 250 | 100 | 10 | 0
2 | 250 | 100 | 40 | 0
3 | 250 | 100 | 40 | 1
4 | 250 | 100 | 50 | 1
5 | 250 | 100 | 100 | 2
6 | 250 | NULL | NULL | 2
7 | 250 | 150 | 150 | 3
8 | 250 | 150 | 150 | 4

SELECT id, sum(v) OVER w, avg(v) OVER w, count(v) OVER w, min(p) OVER w, list(v) OVER w, bool_or(v > 40) OVER w
FROM t WINDOW w AS (ORDER BY id ROWS BETWEEN 2 PRECEDING AND 1 PRECEDING) ORDER BY id;
----
1 | NULL | NULL | 0 | NULL | NULL | NULL
2 | 10 | 10.0 | 1 | a | [10] | false
3 | 10 | 10.0 | 1 | a | [10, NULL] | false
4 | 30 | 30.0 | 1 | a | [NULL, 30] | false
5 | 40 | 20.0 | 2 | a | [30, 10] | false
6 | 60 | 30.0 | 2 | a | [10, 50] | true
7 | 50 | 50.0 | 1 | a | [50, NULL] | true
8 | 70 | 70.0 | 1 | b | [NULL, 70] | true

SELECT id, sum(id) OVER (w GROUPS BETWEEN 1 PRECEDING AND CURRENT ROW EXCLUDE CURRENT ROW), sum(id) OVER (w GROUPS BETWEEN 1 PRECEDING AND CURRENT ROW EXCLUDE GROUP), sum(id) OVER (w GROUPS BETWEEN 1 PRECEDING AND CURRENT ROW EXCLUDE TIES)
FROM t WINDOW w AS (ORDER BY k) ORDER BY id;
----
1 | 15 | NULL | 1
2 | 19 | 16 | 18
3 | 18 | 16 | 19
4 | 5 | 5 | 9
5 | 6 | 6 | 11
6 | 4 | 4 | 10
7 | 9 | NULL | 7
8 | 8 | NULL | 8

SELECT id, count(DISTINCT v) OVER (ORDER BY id), count(DISTINCT p) OVER w, sum(DISTINCT v) OVER w, mode(k) OVER w
FROM t WINDOW w AS (ORDER BY id ROWS 3 PRECEDING) ORDER BY id;
----
1 | 1 | 1 | 10 | 1
2 | 1 | 1 | 10 | 1
3 | 2 | 1 | 40 | 2
4 | 2 | 1 | 40 | 2
5 | 3 | 1 | 90 | 2
6 | 3 | 2 | 90 | 2
7 | 4 | 2 | 130 | 5
8 | 5 | 2 | 200 | 1

SELECT id, median(v) OVER w, quantile_cont(v, [0.25, 0.75]) OVER w, quantile_disc(p, 1) OVER w, median(v::DECIMAL(30, 1) * 100000000000000000000) OVER w, quantile_cont(to_minutes(v), 0.5) OVER w
FROM t WINDOW w AS (ORDER BY id ROWS BETWEEN 1 PRECEDING AND 1 FOLLOWING) ORDER BY id;
----
1 | 10.0 | [10.0, 10.0] | a | 1000000000000000000000.0 | 00:10:00
2 | 20.0 | [15.0, 25.0] | a | 2000000000000000000000.0 | 00:20:00
3 | 20.0 | [15.0, 25.0] | a | 2000000000000000000000.0 | 00:20:00
4 | 30.0 | [20.0, 40.0] | a | 3000000000000000000000.0 | 00:30:00
5 | 30.0 | [20.0, 40.0] | b | 3000000000000000000000.0 | 00:30:00
6 | 60.0 | [55.0, 65.0] | b | 6000000000000000000000.0 | 01:00:00
7 | 75.0 | [72.5, 77.5] | b | 7500000000000000000000.0 | 01:15:00
8 | 75.0 | [72.5, 77.5] | NULL | 7500000000000000000000.0 | 01:15:00

SELECT id, round(stddev(v) OVER w, 6), arg_max(id, k * 10 + id) OVER w, sum(1) OVER w, count(NULL) OVER w, sum(NULL::INTEGER) OVER w, count(DISTINCT 1) OVER w
FROM t WINDOW w AS (ORDER BY id ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING) ORDER BY id;
----
1 | 29.944393 | 6 | 8 | 0 | NULL | 1
2 | 28.635642 | 6 | 7 | 0 | NULL | 1
3 | 28.635642 | 6 | 6 | 0 | NULL | 1
4 | 30.956959 | 6 | 5 | 0 | NULL | 1
5 | 15.275252 | 6 | 4 | 0 | NULL | 1
6 | 7.071068 | 6 | 3 | 0 | NULL | 1
7 | 7.071068 | 8 | 2 | 0 | NULL | 1
8 | NULL | 8 | 1 | 0 | NULL | 1

-- Sums past 64 bits are exact.
SELECT sum(n) OVER w, avg(n) OVER w FROM (VALUES (1, 9223372036854775807), (2, 9223372036854775807), (3, -9223372036854775807), (4, -9223372036854775807)) v(id, n)
WINDOW w AS (ORDER BY id ROWS 1 PRECEDING) ORDER BY id;
----
9223372036854775807 | 9.223372036854776e+18
18446744073709551614 | 9.223372036854776e+18
0 | 0.0
-18446744073709551614 | -9.223372036854776e+18

-- A float that has left the frame leaves no trace.
SELECT sum(f) OVER (ORDER BY id ROWS 1 PRECEDING) FROM (VALUES (1, 'Infinity'::FLOAT), (2, 1e300), (3, 1), (4, 2)) v(id, f) ORDER BY id;
----
inf
inf
1e+300
3.0

SELECT sum(id) OVER (ORDER BY id ROWS v PRECEDING) FROM t;
---- error FUNCTION: must not be NULL

SELECT sum(id) OVER (ORDER BY id GROUPS 3 - id PRECEDING) FROM t;
---- error FUNCTION: must not be negative: -1

-- Wide frames over many rows.
SELECT sum(a), sum(b), sum(c), sum(d) FROM (
  SELECT max(v) OVER w AS a, median(v) OVER w AS b, count(DISTINCT v) OVER w AS c, sum(v / 4) OVER w AS d
  FROM (SELECT i, i * i % 10007 AS v FROM range(30000) r(i))
  WINDOW w AS (ORDER BY i ROWS BETWEEN 9000 PRECEDING AND 70 FOLLOWING)
);
----
299975007 | 146889407.0 | 136852456 | 285279740293.0
