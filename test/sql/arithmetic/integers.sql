CREATE TABLE t (id INTEGER, a INTEGER, b INTEGER);
INSERT INTO t VALUES (1, 7, 2), (2, -7, 2), (3, 7, -2), (4, 5, 0), (5, NULL, 3), (6, 2147483647, 2147483647), (7, 3, NULL);

SELECT a + b, a - b, a * b, a / b, a // b, a % b, -a FROM t ORDER BY id;
----
9 | 5 | 14 | 3.5 | 3 | 1 | -7
-5 | -9 | -14 | -3.5 | -3 | -1 | 7
5 | 9 | -14 | -3.5 | -3 | 1 | -7
5 | 5 | 0 | NULL | NULL | NULL | -5
NULL | NULL | NULL | NULL | NULL | NULL | NULL
4294967294 | 0 | 4611686014132420609 | 1.0 | 1 | 0 | -2147483647
NULL | NULL | NULL | NULL | NULL | NULL | -3

SELECT a // 2, a % 2, a // -3, a % -3, a // 0, a % 0, a / 0, a ** 2 FROM t ORDER BY id;
----
3 | 1 | -2 | 1 | NULL | NULL | NULL | 49.0
-3 | -1 | 2 | -1 | NULL | NULL | NULL | 49.0
3 | 1 | -2 | 1 | NULL | NULL | NULL | 49.0
2 | 1 | -1 | 2 | NULL | NULL | NULL | 25.0
NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
1073741823 | 1 | -715827882 | 1 | NULL | NULL | NULL | 4.6116860141324206e+18
1 | 1 | -1 | 0 | NULL | NULL | NULL | 9.0

SELECT a & b, a | b, xor(a, b), ~a, a >> 1, abs(a) << 3, a >> b FROM t ORDER BY id;
----
2 | 7 | 5 | -8 | 3 | 56 | 1
0 | -5 | -5 | 6 | -4 | 56 | -2
6 | -1 | -7 | -8 | 3 | 56 | 0
0 | 5 | 5 | -6 | 2 | 40 | 5
NULL | NULL | NULL | NULL | NULL | NULL | NULL
2147483647 | 2147483647 | 0 | -2147483648 | 1073741823 | 17179869176 | 0
NULL | NULL | NULL | -4 | 1 | 24 | NULL

SELECT '42' + 1, 7 DIV 2, mod(7, 4), TRUE + 1;
----
43 | 3 | 3 | 2

CREATE TABLE ends (a INTEGER);
INSERT INTO ends VALUES (9223372036854775807), (-9223372036854775808), (NULL);

SELECT a // 10, a % 10, a::HUGEINT * a, a::HUGEINT + a FROM ends ORDER BY a;
----
-922337203685477580 | -8 | 85070591730234615865843651857942052864 | -18446744073709551616
922337203685477580 | 7 | 85070591730234615847396907784232501249 | 18446744073709551614
NULL | NULL | NULL | NULL

SELECT a % -1 FROM ends ORDER BY a;
----
0
0
NULL

SELECT a + 1 FROM ends;
---- error OVERFLOW: 9223372036854775807 + 1

SELECT a - 1 FROM ends;
---- error OVERFLOW: -9223372036854775808 - 1

SELECT a * 2 FROM ends;
---- error OVERFLOW: out of range for INTEGER

SELECT -a FROM ends;
---- error OVERFLOW: -9223372036854775808

SELECT a // -1 FROM ends;
---- error OVERFLOW: -9223372036854775808 // -1

SELECT a::HUGEINT * a * a FROM ends;
---- error OVERFLOW: out of range for HUGEINT

SELECT a << 1 FROM t;
---- error OVERFLOW: neither side may be negative

-- A row that the query leaves out cannot overflow.
SELECT a + 1 FROM ends WHERE a < 0;
----
-9223372036854775807
