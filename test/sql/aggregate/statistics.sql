CREATE TABLE t AS SELECT n % 3 AS g, CASE WHEN n % 11 > 0 THEN n * n % 97 END AS x, n * 7 % 31 + n / 100 AS y FROM range(5000) r(n);

SELECT g, round(var_samp(x), 6), round(var_pop(x), 6), round(stddev(x), 6), round(stddev_pop(y), 6), round(sem(x), 6), round(skewness(x), 6),
  round(kurtosis(x), 6), round(kurtosis_pop(y), 6)
FROM t GROUP BY ROLLUP (g) ORDER BY g;
----
0 | 917.38696 | 916.781424 | 30.288396 | 17.009206 | 0.777905 | 0.00617 | -1.287425 | -0.715408
1 | 920.016696 | 919.409825 | 30.331777 | 16.973192 | 0.778762 | 0.004206 | -1.290471 | -0.719673
2 | 925.337214 | 924.726027 | 30.419356 | 16.977627 | 0.781526 | 0.005092 | -1.295507 | -0.720058
NULL | 920.51668 | 920.314146 | 30.340018 | 16.986688 | 0.449988 | 0.005175 | -1.290904 | -0.718354

SELECT g, round(corr(y, x), 6), round(covar_pop(y, x), 6), round(covar_samp(y, x), 6), round(regr_slope(y, x), 6), round(regr_intercept(y, x), 6),
  round(regr_r2(y, x), 8) > 0, round(regr_avgx(y, x), 6), round(regr_avgy(y, x), 6), round(regr_sxx(y, x), 3), round(regr_syy(y, x), 3),
  round(regr_sxy(y, x), 3), regr_count(y, x)
FROM t GROUP BY ROLLUP (g) ORDER BY g;
----
0 | 0.004747 | 2.443808 | 2.445422 | 0.002666 | 39.852951 | true | 48.045545 | 39.981023 | 1388923.857 | 437931.897 | 3702.369 | 1515
1 | -0.011092 | -5.71352 | -5.717291 | -0.006214 | 40.284404 | true | 47.938654 | 39.986497 | 1393825.295 | 437507.15 | -8661.696 | 1516
2 | 0.002747 | 1.417715 | 1.418652 | 0.001533 | 39.916805 | true | 48.177675 | 39.990667 | 1400035.205 | 436159.734 | 2146.421 | 1514
NULL | -0.001201 | -0.618714 | -0.61885 | -0.000672 | 40.018368 | true | 48.053905 | 39.986062 | 4182827.793 | 1311598.852 | -2812.055 | 4545

-- Too few rows, and values that never vary.
SELECT var_samp(x), var_pop(x), corr(x, x), covar_samp(x, x), regr_intercept(x, x), skewness(x), regr_count(x, x) FROM range(1) r(x);
----
NULL | 0.0 | nan | NULL | NULL | NULL | 1

SELECT stddev(x), corr(x, y), regr_count(x, y), product(x), bool_and(x > 0), count_if(x > 0), approx_count_distinct(x) FROM t WHERE g > 5;
----
NULL | NULL | 0 | NULL | NULL | NULL | 0

SELECT g, stddev(0.1 + g), regr_r2(0.1, y), regr_r2(y, 0.1) FROM t GROUP BY g ORDER BY g;
----
0 | 0.0 | 1.0 | NULL
1 | 0.0 | 1.0 | NULL
2 | 0.0 | 1.0 | NULL

-- Neither a large mean nor a first value far from the rest costs digits.
SELECT n % 2, round(var_pop(1e15 + n % 4), 9), round(covar_pop(1e15 + n % 4, n % 4), 9) FROM range(4000) r(n) GROUP BY 1 ORDER BY 1;
----
0 | 1.0 | 1.0
1 | 1.0 | 1.0

SELECT stddev(x) FROM (VALUES (1e308), (-1e308)) v(x);
---- error OVERFLOW: stddev_samp

SELECT g, count_if(x > 50), bool_and(x > 0), bool_and(y >= 0), bool_or(x > 95), bool_or(x > 96), bit_and(x | 8), bit_or(x), bit_xor(-x),
  round(geomean(y + 1), 6)
FROM t GROUP BY ROLLUP (g) ORDER BY g;
----
0 | 687 | false | true | true | false | 8 | 127 | -7 | 36.457395
1 | 688 | false | true | true | false | 8 | 127 | 55 | 36.532134
2 | 690 | false | true | true | false | 8 | 127 | -19 | 36.565183
NULL | 2065 | false | true | true | false | 8 | 127 | 35 | 36.5182

SELECT product(n) FROM range(1, 11) r(n);
----
3628800.0

SELECT geomean(x) FROM t;
---- error FUNCTION: positive

SELECT approx_count_distinct(n % 3), approx_count_distinct(n) BETWEEN 8000 AND 12000, approx_count_distinct('k' || n) BETWEEN 8000 AND 12000,
  approx_count_distinct(n / 7) BETWEEN 8000 AND 12000
FROM range(10000) r(n);
----
3 | true | true | true
