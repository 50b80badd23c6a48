CREATE TABLE t (id INTEGER, x FLOAT);
INSERT INTO t VALUES (1, 1), (2, 0.25), (3, 100), (4, NULL);

SELECT sqrt(x), round(cbrt(x), 9), exp(x), ln(x), round(log(x), 9), round(log2(x), 9), round(log(2, x), 9), pow(x, 1.5), pow(10, -5) FROM t ORDER BY id;
----
1.0 | 1.0 | 2.718281828459045 | 0.0 | 0.0 | 0.0 | 0.0 | 1.0 | 1e-05
0.5 | 0.629960525 | 1.2840254166877414 | -1.3862943611198906 | -0.602059991 | -2.0 | -2.0 | 0.125 | 1e-05
10.0 | 4.641588834 | 2.6881171418161356e+43 | 4.605170185988092 | 2.0 | 6.64385619 | 6.64385619 | 1000.0 | 1e-05
NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | 1e-05

SELECT round(sin(x), 9), round(cos(x), 9), round(tan(x), 9), round(cot(x), 9), round(atan2(x, 2), 9), round(degrees(x), 9), round(radians(x), 9) FROM t ORDER BY id;
----
0.841470985 | 0.540302306 | 1.557407725 | 0.642092616 | 0.463647609 | 57.295779513 | 0.017453293
0.247403959 | 0.968912422 | 0.255341921 | 3.916317365 | 0.124354995 | 14.323944878 | 0.004363323
-0.506365641 | 0.862318872 | -0.587213915 | -1.702956919 | 1.550798993 | 5729.577951308 | 1.745329252
NULL | NULL | NULL | NULL | NULL | NULL | NULL

SELECT pi(), asin(1), acos(1), isnan('nan'::FLOAT), isinf(1e308 * 10), isfinite(1.5), isnan(NULL), signbit(-1);
----
3.141592653589793 | 1.5707963267948966 | 0.0 | true | true | true | NULL | true

SELECT gcd(12, -18), gcd(0, 0), lcm(4, 6), lcm(0, 5), factorial(0), factorial(25), bit_count(255), bit_count(-1::INTEGER);
----
6 | 0 | 12 | 0 | 1 | 15511210043330985984000000 | 8 | 64

SELECT sqrt(x - 1) FROM t;
---- error OVERFLOW: sqrt cannot take -0.75

SELECT ln(x - 1) FROM t WHERE id = 1;
---- error OVERFLOW: it must be positive

SELECT asin(x) FROM t;
---- error OVERFLOW: asin cannot take 100.0

SELECT factorial(34);
---- error OVERFLOW: factorial(34)

SELECT count(DISTINCT a), min(a) >= 0, max(a) < 1, count(*) FILTER (WHERE a = b), round(avg(a), 1) FROM (SELECT random() AS a, random() AS b FROM range(10000));
----
10000 | true | true | 0 | 0.5
