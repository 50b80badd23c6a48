-- GROUP BY in all its forms, and what may stand above it.
CREATE TABLE emp (id INTEGER, name TEXT, dept INTEGER, pay DECIMAL(8,2), hired DATE);
INSERT INTO emp VALUES
  (1, 'Ada', 10, 100.50, '2020-01-15'), (2, 'Bo', 10, 80.00, '2021-06-01'), (3, 'Cy', 20, 80.00, '2019-03-31'),
  (4, 'Di', 20, NULL, NULL), (5, 'a name longer than twelve bytes', NULL, 60.25, '2021-06-01');

SELECT dept, count(*), count(pay), sum(pay) FILTER (WHERE id > 1), count(DISTINCT pay) FROM emp GROUP BY dept;
---- unordered
10 | 2 | 2 | 80.00 | 2
20 | 2 | 1 | 80.00 | 1
NULL | 1 | 1 | 60.25 | 1

SELECT id % 2 + 1, max(id) FROM emp GROUP BY id % 2;
---- unordered
1 | 4
2 | 5

SELECT id % 2 AS odd, max(id) FROM emp GROUP BY odd HAVING odd = 1;
----
1 | 5

SELECT dept, hired IS NULL, count(*) FROM emp GROUP BY 2, 1;
---- unordered
10 | false | 2
20 | false | 1
20 | true | 1
NULL | false | 1

SELECT e.dept, count(*) FROM emp e GROUP BY dept, e.dept, (dept);
---- unordered
NULL | 1
10 | 2
20 | 2

SELECT dept, id > 2, 7, sum(id) + 1 FROM emp GROUP BY ALL;
---- unordered
10 | false | 7 | 4
NULL | true | 7 | 6
20 | true | 7 | 8

SELECT 7, count(*) FROM emp WHERE false GROUP BY ALL;
----
7 | 0

SELECT 'k' AS k, count(*) FROM emp WHERE false GROUP BY k;
----

SELECT count(*), sum(id) FROM emp WHERE false GROUP BY ();
----
0 | NULL

SELECT 1 FROM emp HAVING count(*) = 5;
----
1

SELECT count(*);
----
1

SELECT dept FROM emp GROUP BY dept ORDER BY sum(id) DESC;
----
20
NULL
10

-- In HAVING an alias wins over a column that is not a key; inside an aggregate the column does.
SELECT dept, sum(id) AS id FROM emp GROUP BY dept HAVING id > 4 AND min(id) < 4;
----
20 | 7

SELECT dept + 1 AS dept FROM emp GROUP BY dept HAVING dept = 10;
----
11

SELECT string_agg(name, '/' ORDER BY id DESC), list(DISTINCT dept ORDER BY dept), first(id ORDER BY pay, id) FROM emp WHERE id < 5;
----
Di/Cy/Bo/Ada | [10, 20] | 2

SELECT percentile_cont(0.25) WITHIN GROUP (ORDER BY id), percentile_cont(0.25) WITHIN GROUP (ORDER BY id DESC),
  percentile_disc(0.4) WITHIN GROUP (ORDER BY id DESC), mode() WITHIN GROUP (ORDER BY pay)
FROM emp;
----
2.0 | 4.0 | 4 | 80.00

SELECT percentile_disc(0) WITHIN GROUP (ORDER BY id DESC), listagg(id, '-') WITHIN GROUP (ORDER BY id DESC) FROM emp;
----
5 | 5-4-3-2-1

SELECT quantile_disc(id, [0, 0.5, 1]) FROM emp;
----
[1, 3, 5]

SELECT dept, pay, count(*), grouping(dept), grouping(dept, pay) FROM emp GROUP BY ROLLUP (dept, pay);
---- unordered
NULL | NULL | 5 | 1 | 3
10 | NULL | 2 | 0 | 1
NULL | NULL | 1 | 0 | 1
20 | NULL | 2 | 0 | 1
10 | 100.50 | 1 | 0 | 0
20 | NULL | 1 | 0 | 0
10 | 80.00 | 1 | 0 | 0
20 | 80.00 | 1 | 0 | 0
NULL | 60.25 | 1 | 0 | 0

SELECT dept, id > 2 AS late, sum(id), max(dept) FROM emp GROUP BY CUBE (dept, late) HAVING grouping(late) = 1 OR late;
---- unordered
NULL | NULL | 15 | 20
10 | NULL | 3 | 10
NULL | NULL | 5 | NULL
20 | NULL | 7 | 20
NULL | true | 5 | NULL
20 | true | 7 | 20
NULL | true | 12 | 20

SELECT dept, hired, count(DISTINCT pay) FROM emp GROUP BY GROUPING SETS ((dept), (hired), (), ());
---- unordered
10 | NULL | 2
NULL | NULL | 1
20 | NULL | 1
NULL | 2020-01-15 | 1
NULL | 2021-06-01 | 2
NULL | 2019-03-31 | 1
NULL | NULL | 0
NULL | NULL | 3
NULL | NULL | 3

SELECT id, dept, pay, count(*) FROM emp WHERE id < 3 GROUP BY id, ROLLUP ((dept, pay));
---- unordered
2 | NULL | NULL | 1
1 | NULL | NULL | 1
2 | 10 | 80.00 | 1
1 | 10 | 100.50 | 1

SELECT dept, count(*) FROM emp WHERE false GROUP BY ROLLUP (dept);
----
NULL | 0

SELECT dept FROM emp GROUP BY ROLLUP (dept) ORDER BY grouping(dept), dept;
----
10
20
NULL
NULL

SELECT dept, grouping(dept) FROM emp GROUP BY dept;
---- unordered
10 | 0
20 | 0
NULL | 0

SELECT 'k' AS k, count(*) FROM emp GROUP BY ROLLUP (k);
---- unordered
NULL | 5
k | 5

SELECT dept, sum(id), rank() OVER (PARTITION BY grouping(dept) ORDER BY sum(id)) FROM emp GROUP BY ROLLUP (dept);
---- unordered
10 | 3 | 1
NULL | 5 | 2
20 | 7 | 3
NULL | 15 | 1

SELECT dept, name FROM emp GROUP BY dept;
---- error NAME: Column "name" must be in GROUP BY or inside an aggregate (line 1, column 14)

SELECT id, count(*) FROM emp;
---- error NAME: "id" must be in GROUP BY

SELECT * FROM emp GROUP BY id;
---- error NAME: "name" must be in GROUP BY

SELECT dept FROM emp GROUP BY dept ORDER BY id;
---- error NAME: "id" must be in GROUP BY

SELECT id FROM emp WHERE sum(id) > 1;
---- error SYNTAX: An aggregate is not allowed in WHERE

SELECT sum(id) AS s FROM emp WHERE s > 1;
---- error SYNTAX: An aggregate is not allowed in WHERE

SELECT sum(id) FROM emp GROUP BY 1;
---- error SYNTAX: An aggregate is not allowed in GROUP BY

SELECT sum(max(id)) FROM emp;
---- error SYNTAX: An aggregate is not allowed in an aggregate

SELECT dept FROM emp GROUP BY 2;
---- error NAME: GROUP BY 2 is out of range

SELECT sum(*) FROM emp;
---- error SYNTAX: Only count can take *

SELECT sum(name) FROM emp;
---- error TYPE: sum cannot take (TEXT)

SELECT grouping(id) FROM emp GROUP BY dept;
---- error NAME: must be in GROUP BY

SELECT quantile_cont(pay, id) FROM emp;
---- error UNSUPPORTED: must be a constant

SELECT list(DISTINCT dept ORDER BY id) FROM emp;
---- error SYNTAX: ordered only by its arguments

SELECT 1 FROM emp GROUP BY CUBE (id, id, id, id, id, id, id, id, id, id, id, id, id);
---- error LIMIT: 8192 grouping sets

-- A key that repeats an item with a subquery.
SELECT (SELECT max(id) FROM emp WHERE dept = e.dept), count(*) FROM emp e GROUP BY (SELECT max(id) FROM emp WHERE dept = e.dept);
---- unordered
2 | 2
NULL | 1
4 | 2

SELECT list_transform([id%2], x -> x+1), count(*) FROM emp GROUP BY list_transform([id%2], x -> x+1);
---- unordered
[2] | 3
[1] | 2

SELECT id // 2 AS id, count(*) FROM emp GROUP BY 1 HAVING id // 2 = 2;
----

SELECT upper(name) AS name, count(*) FROM emp GROUP BY upper(name) ORDER BY upper(name);
----
A NAME LONGER THAN TWELVE BYTES | 1
ADA | 1
BO | 1
CY | 1
DI | 1
