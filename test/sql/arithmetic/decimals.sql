CREATE TABLE t (id INTEGER, price DECIMAL(15,2), rate DECIMAL(4,3), wide DECIMAL(38,10));
INSERT INTO t VALUES (1, 19.95, 0.075, 1.5), (2, -0.05, 1.000, -1234567890123456789012.0123456789), (3, NULL, 0.500, 0), (4, 100, 0, NULL);

SELECT price + rate, price - rate, price * rate, price * (1 - rate), price % rate, -price, price / 4 FROM t ORDER BY id;
----
20.025 | 19.875 | 1.49625 | 18.45375 | 0.000 | -19.95 | 4.9875
0.950 | -1.050 | -0.05000 | 0.00000 | -0.050 | 0.05 | -0.0125
NULL | NULL | NULL | NULL | NULL | NULL | NULL
100.000 | 100.000 | 0.00000 | 100.00000 | NULL | -100.00 | 25.0

SELECT wide + price, wide * 3, wide % 7, wide - wide FROM t ORDER BY id;
----
21.4500000000 | 4.5000000000 | 1.5000000000 | 0.0000000000
-1234567890123456789012.0623456789 | -3703703670370370367036.0370370367 | -0.0123456789 | 0.0000000000
NULL | 0.0000000000 | 0.0000000000 | 0.0000000000
NULL | NULL | NULL | NULL

SELECT price // rate, price // 2, 7.5::FLOAT // 2 FROM t ORDER BY id;
----
266 | 9 | 3.0
0 | 0 | 3.0
NULL | NULL | 3.0
NULL | 50 | 3.0

SELECT 0.1 + 0.2, 0.1::FLOAT + 0.2, 1e308 * 10, -1e308 * 10, -(0.0::FLOAT), 7.5::FLOAT % 2, 2 ** -1;
----
0.3 | 0.30000000000000004 | inf | -inf | -0.0 | 1.5 | 0.5

SELECT wide * wide FROM t;
---- error OVERFLOW: out of range for DECIMAL(38,20)

SELECT 1::DECIMAL(38,20) * 1::DECIMAL(38,20);
---- error OVERFLOW: 40 digits after the point
