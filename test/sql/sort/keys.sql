CREATE TABLE t (id INTEGER, n INTEGER, f FLOAT, s TEXT, b BOOLEAN, d DECIMAL(38, 2), i INTERVAL);
INSERT INTO t VALUES
  (1, 9223372036854775807, 'NaN', 'a long string with a shared start, two', true, 123456789012345678901234567890.12, INTERVAL 1 MONTH),
  (2, NULL, 0, 'é', NULL, -0.01, INTERVAL 31 DAY),
  (3, -9223372036854775808, '-0.0'::FLOAT, '', false, NULL, INTERVAL 30 DAY),
  (4, 0, 'Infinity', NULL, true, -123456789012345678901234567890.12, INTERVAL 719 HOUR),
  (5, -1, NULL, 'a long string with a shared start', false, 0, NULL),
  (6, 0, '-Infinity', 'Z', NULL, 184467440737095516.16, INTERVAL '-1 second'),
  (7, 4294967296, 0, 'a long string with a shared start, one', true, 184467440737095516.15, INTERVAL 721 HOUR);

-- NULLs come last in both directions unless NULLS FIRST is given.
SELECT n FROM t ORDER BY n DESC;
----
9223372036854775807
4294967296
0
0
-1
-9223372036854775808
NULL

SELECT n FROM t ORDER BY n NULLS FIRST;
----
NULL
-9223372036854775808
-1
0
0
4294967296
9223372036854775807

-- The zeros tie, so they stay in the order of the input, and each keeps its sign.
SELECT id, f FROM t ORDER BY f;
----
6 | -inf
2 | 0.0
3 | -0.0
7 | 0.0
4 | inf
1 | nan
5 | NULL

SELECT s FROM t ORDER BY s;
----
(empty)
Z
a long string with a shared start
a long string with a shared start, one
a long string with a shared start, two
é
NULL

SELECT b, s FROM t ORDER BY b DESC NULLS FIRST, s DESC;
----
NULL | é
NULL | Z
true | a long string with a shared start, two
true | a long string with a shared start, one
true | NULL
false | a long string with a shared start
false | (empty)

SELECT d FROM t ORDER BY d;
----
-123456789012345678901234567890.12
-0.01
0.00
184467440737095516.15
184467440737095516.16
123456789012345678901234567890.12
NULL

-- A month is as long as 30 days.
SELECT id FROM t ORDER BY i, id DESC;
----
6
4
3
1
7
2
5

SELECT id FROM t ORDER BY [id % 2, -id];
----
6
4
2
7
5
3
1

SELECT id FROM t WHERE id > 7 ORDER BY s;
----

SELECT sum(place * i) FROM (SELECT i, row_number() OVER () AS place FROM (SELECT i FROM range(200000) r(i) ORDER BY (i * 7919 % 1000)::TEXT DESC, i));
----
2000693644150000
