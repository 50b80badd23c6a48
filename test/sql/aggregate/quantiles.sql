CREATE TABLE t AS SELECT n % 3 AS g, CASE WHEN n % 11 > 0 THEN n * n % 97 - 40 END AS small, n * n * 1000003 % 9999999967 AS big FROM range(5002) r(n);

-- Counted integers, selected integers of both widths, and floats.
SELECT g, median(small), median(big % 1000003), median(big), median(-big / 4), quantile_cont(small, [0, 0.25, 1]), quantile_disc(big, [0.1, 0.5]),
  quantile_disc(small, -0.1), mad(small), mode(small)
FROM t GROUP BY ROLLUP (g) ORDER BY g;
----
0 | 8.0 | 465784.0 | 4750367857.0 | -1187591964.25 | [-40.0, -18.0, 56.0] | [763014494, 4744571281] | 51 | 26.0 | -4
1 | 8.0 | 471614.0 | 5030472167.0 | -1257618041.75 | [-40.0, -18.0, 56.0] | [870840788, 5030472167] | 51 | 26.0 | -24
2 | 8.0 | 466950.0 | 4771236749.0 | -1192809187.25 | [-40.0, -18.0, 56.0] | [798554779, 4771236749] | 51 | 26.0 | -15
NULL | 8.0 | 468661.0 | 4866419836.5 | -1216604959.125 | [-40.0, -18.0, 56.0] | [798554779, 4864284889] | 51 | 26.0 | 39

SELECT percentile_cont(0.25) WITHIN GROUP (ORDER BY big), percentile_disc(0.25) WITHIN GROUP (ORDER BY big DESC), median(DISTINCT small),
  median(small) FILTER (WHERE g > 5), quantile_cont(small, [0.5]) FILTER (WHERE g > 5), median('k' || big), mode('k' || small)
FROM t;
----
2317350510.75 | 7324896220 | 8.0 | NULL | NULL | k5452680373 | k39

CREATE TABLE kinds (d DECIMAL(4, 1), wide DECIMAL(30, 1), day DATE, i INTERVAL, s TEXT, b BOOLEAN, f FLOAT);
INSERT INTO kinds VALUES (1.0, 10000000000000000000000.0, '2020-01-01', '1 day', 'b', true, 'NaN'),
  (2.3, -1.0, '2020-01-02', '3 days', 'a', false, '-Infinity'), (NULL, NULL, NULL, NULL, NULL, NULL, 1);

SELECT median(d), quantile_disc(wide, 1), median(day), quantile_disc(day, 0.5), median(i), median(s), median(b), median(f), quantile_disc(f, [0, 1])
FROM kinds;
----
1.6 | 10000000000000000000000.0 | 2020-01-01 12:00:00 | 2020-01-01 | 1 day | a | false | 1.0 | [-inf, nan]

SELECT median(wide) FROM kinds;
----
4999999999999999999999.5

SELECT quantile_cont(small, 1.5) FROM t;
---- error FUNCTION: 1.5

SELECT quantile_cont(s, 0.5) FROM kinds;
---- error TYPE: quantile_disc

-- Large groups are narrowed by a sample. Each of 0 to 40000 comes once.
CREATE TABLE large AS SELECT n * 7919 % 40001 AS v FROM range(40001) r(n);

SELECT median(v * 1000), quantile_disc(v * 10000000000, [0, 0.25, 1]), quantile_cont(20000.5::DOUBLE - v, [0, 0.5, 1]),
  median(v * 1000) FILTER (WHERE v > 0)
FROM large;
----
20000000.0 | [0, 100000000000000, 400000000000000] | [-19999.5, 0.5, 20000.5] | 20000500.0

-- Too many values are equal for the sample to narrow them.
SELECT quantile_disc(CASE WHEN v < 30000 THEN 7 ELSE v * 1000 END, [0.9, 0.5, 0.8]),
  quantile_disc(CASE WHEN v < 39000 THEN v::DOUBLE ELSE 'NaN'::DOUBLE END, [0.5, 0.99])
FROM large;
----
[36000000, 7, 32000000] | [20000.0, nan]
