CREATE TABLE t AS SELECT i FROM range(30000) r(i);

-- Small counts are exact, and others within three standard errors.
SELECT approx_count_distinct(i % 3), approx_count_distinct(i % 500),
  abs(approx_count_distinct(i % 600) / 600 - 1) < 0.05, abs(approx_count_distinct(i % 11000) / 11000 - 1) < 0.05,
  abs(approx_count_distinct('text ' || i) / 30000 - 1) < 0.05
FROM t;
----
3 | 500 | true | true | true

SELECT min(n), max(n) FROM (SELECT approx_count_distinct(i) AS n FROM t GROUP BY i % 1000);
----
30 | 30
