-- Literals, and the conversions that happen unasked.
CREATE TABLE emp (id INTEGER, name TEXT, dept INTEGER, pay DECIMAL(8,2), hired DATE);
INSERT INTO emp VALUES
  (1, 'Ada', 10, 100.50, '2020-01-15'), (2, 'Bo', 10, 80.00, '2021-06-01'), (3, 'Cy', 20, 80.00, '2019-03-31'),
  (4, 'Di', 20, NULL, NULL), (5, 'a name longer than twelve bytes', NULL, 60.25, '2021-06-01');

SELECT typeof(1) = typeof(-9223372036854775808), typeof(9223372036854775808), typeof(12.50);
----
true | HUGEINT | DECIMAL(4,2)

SELECT 9223372036854775808, -9223372036854775808, .5 + 1, 1e3, 0.1 + 0.2;
----
9223372036854775808 | -9223372036854775808 | 1.5 | 1000.0 | 0.3

SELECT 1e999;
---- error OVERFLOW: 1e999

SELECT '42' + 1, '1.5' + 1, 2 * '3', '7' / 2;
----
43 | 2.5 | 6 | 3.5

SELECT 'x' + 1;
---- error CONVERSION: 'x'

SELECT name + 1 FROM emp;
---- error TYPE: cannot take TEXT and INTEGER

SELECT true + 1, (id > 1) * 5, true = 1, NOT 0 FROM emp WHERE id = 2;
----
2 | 5 | true | true

SELECT id FROM emp WHERE id - 1;
---- unordered
2
3
4
5

SELECT id FROM emp WHERE hired;
---- error TYPE: must be BOOLEAN, not DATE

SELECT id FROM emp WHERE hired = 1;
---- error TYPE: Cannot compare DATE with INTEGER

SELECT +name FROM emp WHERE id = 1;
----
Ada

-- A constant that the column's type cannot hold still compares exactly.
SELECT id, id = 2.0, id < 2.5, id = 2.5, id > 2e0, pay > 80, pay = 60.250, pay < 60.251, pay < 1000000000 FROM emp;
---- unordered
1 | false | true | false | false | true | false | false | true
2 | true | true | false | false | false | false | false | true
3 | false | false | false | true | false | false | false | true
4 | false | false | false | true | NULL | NULL | NULL | NULL
5 | false | false | false | true | false | true | true | true

SELECT id FROM emp WHERE id = '2' OR id > '4.5' ORDER BY id;
----
2
5

SELECT id, hired = '2021-06-01', hired < TIMESTAMP '2021-06-01 00:00:01', hired >= TIMESTAMP '2021-06-01' FROM emp;
---- unordered
1 | false | true | false
2 | true | true | true
3 | false | true | false
4 | NULL | NULL | NULL
5 | true | true | true

SELECT count(*) FROM emp WHERE hired = '2021-06-01 12:00:00';
----
0

SELECT s FROM (VALUES ('1'), ('02')) t(s) WHERE s = 2;
----
02

SELECT id, id IN (1, 2.0, 2.5), id IN (1.5, 2.5), pay IN (80, 60.25, 1.001), id IN ('1', 3), id IN (1e0, 4) FROM emp;
---- unordered
1 | true | false | false | true | true
2 | true | false | true | false | false
3 | false | false | true | true | false
4 | false | false | NULL | false | true
5 | false | false | true | false | false

SELECT id FROM emp WHERE hired IN ('2020-01-15', DATE '2019-03-31', TIMESTAMP '2021-06-01 10:00:00');
---- unordered
1
3

SELECT CASE WHEN id = 1 THEN 1 WHEN id = 2 THEN 2.5 ELSE pay END, coalesce(hired, '2000-01-01') FROM emp;
---- unordered
1.00 | 2020-01-15
2.50 | 2021-06-01
80.00 | 2019-03-31
NULL | 2000-01-01
60.25 | 2021-06-01

SELECT CASE WHEN id = 1 THEN id ELSE name END FROM emp;
---- error TYPE: CASE cannot mix INTEGER and TEXT

SELECT coalesce(hired, 1) FROM emp;
---- error TYPE: COALESCE cannot mix DATE and INTEGER

-- Nanoseconds reach only from 1678 to 2261, and other units to 9999.
CREATE TABLE moments (fine TIMESTAMP, wide TIMESTAMP(6), day DATE);
INSERT INTO moments VALUES
  ('2020-01-01 00:00:00.000000001', '2020-01-01', '2020-01-01'), ('2020-01-01', '2020-01-01', '2020-01-01'),
  ('2020-01-02', '9999-12-31', '0001-01-01'), ('2020-01-03', NULL, NULL);

SELECT fine = wide, fine > wide, fine <= day, fine IS DISTINCT FROM wide FROM moments ORDER BY fine;
----
true | false | true | false
false | true | false | true
false | false | false | true
NULL | NULL | NULL | true

SELECT count(*) FROM moments a JOIN moments b ON a.fine = b.wide;
----
2

SELECT count(*) FROM moments WHERE fine < '9999-12-31' AND fine > DATE '0001-01-01' AND fine > '2020-01-01';
----
3

SELECT count(*) FROM moments WHERE wide < '2020-01-01 00:00:00.000000001';
----
2

SELECT count(*) FILTER (wide IN ('2020-01-01 00:00:00.000000001', '9999-12-31')),
  count(*) FILTER (fine IN ('2020-01-01 00:00:00.000000001', '9999-12-31', '2020-01-02'))
FROM moments;
----
1 | 2

SELECT coalesce(fine, TIMESTAMP '2000-01-01') FROM moments ORDER BY 1 LIMIT 1 OFFSET 1;
----
2020-01-01 00:00:00.000000001

SELECT TIMESTAMP '9999-12-31', TIMESTAMP '2020-01-01 00:00:00.123456789';
----
9999-12-31 00:00:00 | 2020-01-01 00:00:00.123456789

SELECT INTERVAL 3 DAY, INTERVAL '2' MONTH, INTERVAL '90 minutes', INTERVAL (id) YEAR, INTERVAL 1 WEEK FROM emp WHERE id = 2;
----
3 days | 2 months | 01:30:00 | 2 years | 7 days

SELECT hired + INTERVAL 1 MONTH, hired + 1 FROM emp WHERE id = 3;
----
2019-04-30 00:00:00 | 2019-04-01

SELECT 1::TINYINT, 1::INT8, '1.5'::DOUBLE PRECISION, 1.5::NUMERIC, 1.55::DECIMAL(3,1), 1::BOOL, 1::STRING;
----
1 | 1 | 1.5 | 1.500 | 1.6 | true | 1

SELECT 1::DECIMAL(39,0);
---- error TYPE: precision from 1 to 38

SELECT CAST(hired AS BOOLEAN) FROM emp;
---- error TYPE: Cannot convert DATE to BOOLEAN

-- A constant that fails does so only where a row reaches it.
SELECT CASE WHEN id > 9 THEN 'x'::INTEGER ELSE 0 END FROM emp WHERE id = 1;
----
0

SELECT 7 / 2, -7 // 2, 2 ** 3, 6 & 3, 6 | 3, 1 << 4, ~1;
----
3.5 | -3 | 8.0 | 2 | 7 | 16 | -2

SET integer_division = true;

SELECT 7 / 2, -7 / 2, 7.0 / 2, id / 2 FROM emp WHERE id = 5;
----
3 | -3 | 3.5 | 2

SELECT '7.5' / 2, '7' / 2;
----
3.75 | 3
