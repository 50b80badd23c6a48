-- The first rows of a sorted CTE are a left join's build side, while the whole CTE is its other side.
WITH m AS MATERIALIZED (SELECT range + 1 AS x FROM range(4))
SELECT a.x, b.x FROM m a LEFT JOIN (FROM m ORDER BY x LIMIT 2) b ON a.x = b.x ORDER BY 1;
----
1 | 1
2 | 2
3 | NULL
4 | NULL
