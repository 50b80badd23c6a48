WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r LIMIT 10 OFFSET 1) SELECT sum(n) FROM r;
----
65

WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r WHERE n < 9 ORDER BY 1 DESC LIMIT 2) FROM r ORDER BY n;
----
8
9

-- Only the optimiser brings a CTE next to the LIMIT that reads it.
-- settings: default, tiny, threads
WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r) SELECT n * 2 FROM r WHERE n % 7 = 0 LIMIT 2 OFFSET 1;
----
28
42
