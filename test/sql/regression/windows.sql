-- The quantile of a constant over a wide frame does not cost rows times width.
SELECT count(m), sum(m) FROM (
  SELECT median(2.5e0) OVER (ORDER BY n ROWS BETWEEN 1 FOLLOWING AND UNBOUNDED FOLLOWING) AS m
  FROM range(100000) numbers (n));
----
99999 | 249997.5
