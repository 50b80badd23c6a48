CREATE TABLE t (id INTEGER, p TEXT, k INTEGER, v INTEGER);
INSERT INTO t VALUES (1, 'a', 1, 10), (2, 'a', 2, NULL), (3, 'a', 2, 30), (4, 'a', 5, 10), (5, 'a', NULL, 50), (6, 'b', 7, NULL), (7, NULL, 1, 70), (8, NULL, 1, 80);

SELECT id, rank() OVER w, dense_rank() OVER w, percent_rank() OVER w, cume_dist() OVER w FROM t WINDOW w AS (PARTITION BY p ORDER BY k) ORDER BY id;
----
1 | 1 | 1 | 0.0 | 0.2
2 | 2 | 2 | 0.25 | 0.6
3 | 2 | 2 | 0.25 | 0.6
4 | 4 | 3 | 0.75 | 0.8
5 | 5 | 4 | 1.0 | 1.0
6 | 1 | 1 | 0.0 | 1.0
7 | 1 | 1 | 0.0 | 1.0
8 | 1 | 1 | 0.0 | 1.0

SELECT id, row_number() OVER w, ntile(3) OVER w, ntile(100) OVER w, ntile(NULL) OVER w FROM t WINDOW w AS (ORDER BY k DESC, id) ORDER BY id;
----
1 | 5 | 2 | 5 | NULL
2 | 3 | 1 | 3 | NULL
3 | 4 | 2 | 4 | NULL
4 | 2 | 1 | 2 | NULL
5 | 8 | 3 | 8 | NULL
6 | 1 | 1 | 1 | NULL
7 | 6 | 2 | 6 | NULL
8 | 7 | 3 | 7 | NULL

SELECT ntile(k - 1) OVER (ORDER BY id) FROM t;
---- error FUNCTION: ntile must be greater than zero, not 0

SELECT id, lag(v) OVER w, lead(v, 2, -1) OVER w, lag(v, -1) OVER w, lag(v, k, id) OVER w, lag(v IGNORE NULLS) OVER w, lead(7) OVER w
FROM t WINDOW w AS (PARTITION BY p ORDER BY id) ORDER BY id;
----
1 | NULL | 30 | NULL | 1 | NULL | 7
2 | 10 | 10 | 30 | 2 | 10 | 7
3 | NULL | 50 | 10 | 10 | 10 | 7
4 | 30 | -1 | 50 | 4 | 30 | 7
5 | 10 | -1 | NULL | NULL | 10 | NULL
6 | NULL | -1 | NULL | 6 | NULL | NULL
7 | NULL | -1 | 80 | 7 | NULL | 7
8 | 70 | -1 | NULL | 70 | 70 | NULL

SELECT id, lead(p, 2, 'a default that is long') OVER w, lag(v > 20) OVER w, lag([id, k]) OVER w, lag(NULL) OVER w FROM t WINDOW w AS (ORDER BY id) ORDER BY id;
----
1 | a | NULL | NULL | NULL
2 | a | false | [1, 1] | NULL
3 | a | NULL | [2, 2] | NULL
4 | b | true | [3, 2] | NULL
5 | NULL | false | [4, 5] | NULL
6 | NULL | true | [5, NULL] | NULL
7 | a default that is long | NULL | [6, 7] | NULL
8 | a default that is long | true | [7, 1] | NULL

SELECT count(far) FROM (SELECT lead(id, 9223372036854775807) OVER () AS far FROM t);
----
0

SELECT id, first_value(v) OVER w, last_value(v) OVER w, last_value(v IGNORE NULLS) OVER w, nth_value(v, 2) OVER w, nth_value(v, 0) OVER w
FROM t WINDOW w AS (PARTITION BY p ORDER BY id) ORDER BY id;
----
1 | 10 | 10 | 10 | NULL | NULL
2 | 10 | NULL | 10 | NULL | NULL
3 | 10 | 30 | 30 | NULL | NULL
4 | 10 | 10 | 10 | NULL | NULL
5 | 10 | 50 | 50 | NULL | NULL
6 | NULL | NULL | NULL | NULL | NULL
7 | 70 | 70 | 70 | NULL | NULL
8 | 70 | 80 | 80 | 80 | NULL

SELECT id FROM t QUALIFY row_number() OVER (PARTITION BY p ORDER BY v DESC) = 1 ORDER BY id;
----
5
6
8

SELECT p, sum(v), rank() OVER (ORDER BY sum(v) DESC) FROM t GROUP BY p ORDER BY p;
----
a | 100 | 2
b | NULL | 3
NULL | 150 | 1

SELECT rank() OVER (ORDER BY k) FROM t WHERE id > 100;
----
