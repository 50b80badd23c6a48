CREATE TABLE t (id INTEGER, d DECIMAL(6,3), f FLOAT, i INTEGER, digits INT);
INSERT INTO t VALUES (1, 2.5, 2.5, 25, 0), (2, -2.5, -2.5, -25, -1), (3, 123.456, 123.456, 1234, 2), (4, NULL, NULL, NULL, 1), (5, 0, 0.49999999999999994, 0, NULL);

SELECT floor(d), ceil(d), round(d), trunc(d), round(d, 2), round(d, 5), round(d, -1), trunc(d, 1), abs(d), sign(d) FROM t ORDER BY id;
----
2 | 3 | 3 | 2 | 2.50 | 2.500 | 0 | 2.5 | 2.500 | 1
-3 | -2 | -3 | -2 | -2.50 | -2.500 | 0 | -2.5 | 2.500 | -1
123 | 124 | 123 | 123 | 123.46 | 123.456 | 120 | 123.4 | 123.456 | 1
NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
0 | 0 | 0 | 0 | 0.00 | 0.000 | 0 | 0.0 | 0.000 | 0

SELECT floor(f), ceil(f), round(f), trunc(f), round(f, 2), round(f, -1), round(f, digits), even(f), abs(f), sign(f) FROM t ORDER BY id;
----
2.0 | 3.0 | 3.0 | 2.0 | 2.5 | 0.0 | 3.0 | 4.0 | 2.5 | 1
-3.0 | -2.0 | -3.0 | -2.0 | -2.5 | -0.0 | -0.0 | -4.0 | 2.5 | -1
123.0 | 124.0 | 123.0 | 123.0 | 123.46 | 120.0 | 123.46 | 124.0 | 123.456 | 1
NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
0.0 | 1.0 | 0.0 | 0.0 | 0.5 | 0.0 | NULL | 2.0 | 0.49999999999999994 | 1

SELECT floor(i), round(i), round(i, -1), trunc(i, -1), round(i, digits), round(i, -50), abs(i), sign(i) FROM t ORDER BY id;
----
25.0 | 25 | 30 | 20 | 25 | 0 | 25 | 1
-25.0 | -25 | -30 | -20 | -30 | 0 | 25 | -1
1234.0 | 1234 | 1230 | 1230 | 1234 | 0 | 1234 | 1
NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
0.0 | 0 | 0 | 0 | NULL | 0 | 0 | 0

SELECT round(1e300, 20), round(1.5::FLOAT, 400), round(1.5::FLOAT, -400);
----
1e+300 | 1.5 | 0.0

SELECT abs(-9223372036854775808);
---- error OVERFLOW: abs(-9223372036854775808)

-- A carry has room, and digits that vary leave the scale as it is.
SELECT round(99::DECIMAL(2,0), -2), round(9.9, digits) FROM t WHERE id = 1;
----
100 | 10.0
