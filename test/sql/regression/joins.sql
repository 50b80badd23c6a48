CREATE TABLE t AS SELECT n FROM range(50000) numbers (n);

-- Conditions that each read one side of an outer join are not tested on all 2.5 billion pairs.
SELECT count(*), count(a.n), count(b.n) FROM t a FULL JOIN t b ON b.n = 3 AND a.n < 10;
----
99999 | 50000 | 50009

SELECT count(*), count(b.n) FROM t a LEFT JOIN t b ON nullif(a.n, 1) < 4 AND b.n < a.n;
----
50003 | 5
