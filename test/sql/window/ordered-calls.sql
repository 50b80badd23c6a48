CREATE TABLE t (i INTEGER, g INTEGER, f FLOAT, s TEXT);
INSERT INTO t VALUES (1, 1, 1.5, 'a'), (2, 1, -2.5, 'b'), (3, 2, NULL, 'c'), (4, 2, 100, 'b'), (5, 2, 0.25, NULL);

-- Over whole partitions.
SELECT list(i ORDER BY f DESC) OVER (PARTITION BY g), row_number(ORDER BY f) OVER (), lag(i ORDER BY f) OVER (),
  percentile_disc(0.25) WITHIN GROUP (ORDER BY s DESC) OVER (PARTITION BY g)
FROM t ORDER BY i;
----
[1, 2] | 3 | 5 | b
[1, 2] | 1 | NULL | b
[4, 5, 3] | 5 | 4 | c
[4, 5, 3] | 4 | 1 | c
[4, 5, 3] | 2 | 2 | c

-- Over moving frames.
SELECT string_agg(s, '' ORDER BY f DESC) OVER w, list(DISTINCT s ORDER BY s DESC) OVER w, first(i ORDER BY f) OVER w,
  sum(i ORDER BY f) OVER w
FROM t WINDOW w AS (ORDER BY i ROWS 2 PRECEDING) ORDER BY i;
----
a | [a] | 1 | 1
ab | [b, a] | 2 | 3
abc | [c, b, a] | 2 | 6
bbc | [c, b] | 2 | 9
bc | [c, b, NULL] | 5 | 12

SELECT rank(ORDER BY f) OVER (ORDER BY i) FROM t;
---- error UNSUPPORTED: only over whole partitions
