CREATE TABLE t (id INTEGER, p TEXT, f FLOAT, v INTEGER);
INSERT INTO t VALUES (1, 'a', 0, 10), (2, NULL, '-0.0'::FLOAT, NULL), (3, 'a', 'NaN', 30), (4, 'b', 'NaN', NULL), (5, NULL, NULL, 50);

-- NULLs are one partition, as are the zeros and the NaNs.
SELECT id, sum(v) OVER (PARTITION BY p), count(*) OVER (PARTITION BY f), max(v) OVER (PARTITION BY p, id % 2), median(v + 1) OVER () FROM t ORDER BY id;
----
1 | 40 | 2 | 30 | 31.0
2 | 50 | 2 | NULL | 31.0
3 | 40 | 2 | 30 | 31.0
4 | NULL | 2 | NULL | 31.0
5 | 50 | 1 | 50 | 31.0

SELECT id, row_number() OVER (PARTITION BY f ORDER BY id), count(DISTINCT v) OVER (PARTITION BY p) FROM t ORDER BY id;
----
1 | 1 | 2
2 | 2 | 1
3 | 1 | 2
4 | 2 | 0
5 | 1 | 1

SELECT id, list(id) FILTER (WHERE id > 1) OVER w, count(*) OVER w FROM t WINDOW w AS (PARTITION BY p) ORDER BY id;
----
1 | [3] | 2
2 | [2, 5] | 2
3 | [3] | 2
4 | [4] | 1
5 | [2, 5] | 2

SELECT count(*) OVER (ROWS UNBOUNDED PRECEDING) FROM t ORDER BY 1;
----
1
2
3
4
5

SELECT id, sum(n) OVER (PARTITION BY id % 2) FROM (SELECT id, count(*) OVER (PARTITION BY p || '') AS n FROM t) ORDER BY id;
----
1 | 6
2 | 3
3 | 6
4 | 3
5 | 6

SELECT sum(r * n), sum(d) FROM (
  SELECT rank() OVER w AS r, dense_rank() OVER w AS d, count(*) OVER (PARTITION BY i % 700) AS n
  FROM range(150000) r(i) WINDOW w AS (PARTITION BY i % 700 ORDER BY 'a text that is long ' || (i % 3))
);
----
2328042000 | 300000
