-- ORDER BY, DISTINCT and LIMIT.
CREATE TABLE emp (id INTEGER, name TEXT, dept INTEGER, pay DECIMAL(8,2), hired DATE);
INSERT INTO emp VALUES
  (1, 'Ada', 10, 100.50, '2020-01-15'), (2, 'Bo', 10, 80.00, '2021-06-01'), (3, 'Cy', 20, 80.00, '2019-03-31'),
  (4, 'Di', 20, NULL, NULL), (5, 'a name longer than twelve bytes', NULL, 60.25, '2021-06-01');

SELECT id, pay FROM emp ORDER BY pay DESC, 1;
----
1 | 100.50
2 | 80.00
3 | 80.00
5 | 60.25
4 | NULL

SELECT id FROM emp ORDER BY pay NULLS FIRST, -id;
----
4
5
3
2
1

SELECT -id AS id FROM emp ORDER BY id;
----
-5
-4
-3
-2
-1

SELECT -id AS id FROM emp ORDER BY id + 0;
----
-1
-2
-3
-4
-5

SELECT -id AS id FROM emp ORDER BY emp.id;
----
-1
-2
-3
-4
-5

SELECT id * 2 AS twice FROM emp ORDER BY twice % 3, twice;
----
6
4
10
2
8

SELECT dept, id FROM emp ORDER BY ALL DESC;
----
20 | 4
20 | 3
10 | 2
10 | 1
NULL | 5

SELECT id FROM emp e ORDER BY (SELECT count(*) FROM emp WHERE pay > e.pay), id;
----
1
4
2
3
5

SELECT DISTINCT dept FROM emp;
---- unordered
10
20
NULL

SELECT DISTINCT pay, pay FROM emp ORDER BY pay DESC;
----
100.50 | 100.50
80.00 | 80.00
60.25 | 60.25
NULL | NULL

SELECT DISTINCT dept + 1 FROM emp ORDER BY dept + 1 DESC;
----
21
11
NULL

SELECT DISTINCT dept FROM emp ORDER BY id DESC;
----
NULL
20
10

SELECT DISTINCT count(*) FROM emp GROUP BY dept;
---- unordered
1
2

SELECT DISTINCT ON (dept) dept, id FROM emp ORDER BY dept, id DESC;
----
10 | 2
20 | 4
NULL | 5

SELECT DISTINCT ON (id % 2) name FROM emp ORDER BY id;
----
Ada
Bo

SELECT id FROM emp ORDER BY id LIMIT 1 + 1 OFFSET '1';
----
2
3

SELECT id FROM emp ORDER BY id LIMIT NULL OFFSET 3;
----
4
5

SELECT id FROM emp ORDER BY id OFFSET 1 ROWS FETCH FIRST 1 ROW ONLY;
----
2

SELECT id FROM emp LIMIT 0;
----

SELECT id FROM emp ORDER BY id LIMIT 9223372036854775807 OFFSET 4;
----
5

(SELECT id FROM emp ORDER BY id LIMIT 3) ORDER BY id DESC LIMIT 2;
----
3
2

VALUES (2), (1), (3) ORDER BY 1 DESC;
----
3
2
1

SELECT id FROM emp ORDER BY 0;
---- error NAME: ORDER BY 0 is out of range

SELECT id FROM emp LIMIT -1;
---- error CONVERSION: LIMIT cannot be negative

SELECT id FROM emp LIMIT id;
---- error NAME: "id" does not exist

SELECT id FROM emp ORDER BY pay DESC, id LIMIT (SELECT count(*) - 3 FROM emp) OFFSET (SELECT 1);
----
2
3

SELECT id FROM emp ORDER BY id LIMIT (SELECT NULL) OFFSET 3;
----
4
5

SELECT id, (SELECT count(*) FROM (FROM emp LIMIT e.id - 1)) FROM emp e WHERE id < 3 ORDER BY id;
----
1 | 0
2 | 1
