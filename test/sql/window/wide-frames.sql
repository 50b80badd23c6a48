-- None of these may cost rows times width.
-- settings: default

CREATE TABLE t AS SELECT i, i % 1000 AS v FROM range(24000) r(i);

-- A full frame has each value 20 times, and the row's own once more.
SELECT bool_and(commonest = v), min(others), min(estimate), min(deviation), max(deviation)
FROM (
  SELECT i, v, mode(v) OVER w AS commonest, approx_count_distinct(v) OVER w AS estimate, mad(i) OVER w AS deviation,
    count(DISTINCT i) OVER (ORDER BY i ROWS 20000 PRECEDING EXCLUDE CURRENT ROW) AS others
  FROM t WINDOW w AS (ORDER BY i ROWS 20000 PRECEDING)
) WHERE i >= 20000;
----
true | 20000 | 1000 | 5000.0 | 5000.0
