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

-- Repeats, and the order of the rows, change nothing: on either side of the last exact count, and far beyond it.
SELECT k, n = (SELECT approx_count_distinct(j) FROM range(20000) r(j) WHERE j < k), n = k OR k > 512
FROM (SELECT k, approx_count_distinct((29999 - i) % k) AS n FROM t, (VALUES (1), (17), (512), (513), (1025), (9000)) v(k) GROUP BY k)
ORDER BY k;
----
1 | true | true
17 | true | true
512 | true | true
513 | true | true
1025 | true | true
9000 | true | true
