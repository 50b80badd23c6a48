-- Subqueries in every clause.
CREATE TABLE emp (id INTEGER, name TEXT, dept INTEGER, pay DECIMAL(8,2), hired DATE);
INSERT INTO emp VALUES
  (1, 'Ada', 10, 100.50, '2020-01-15'), (2, 'Bo', 10, 80.00, '2021-06-01'), (3, 'Cy', 20, 80.00, '2019-03-31'),
  (4, 'Di', 20, NULL, NULL), (5, 'a name longer than twelve bytes', NULL, 60.25, '2021-06-01');

CREATE TABLE dept (dept INTEGER, title TEXT);
INSERT INTO dept VALUES (10, 'sales'), (20, 'ops'), (30, 'empty'), (NULL, 'unknown');

SELECT (SELECT 1), (SELECT id FROM emp WHERE false), EXISTS (FROM emp), NOT EXISTS (FROM emp WHERE false);
----
1 | NULL | true | true

SELECT title, (SELECT count(*) FROM emp WHERE dept = d.dept), (SELECT max(name) FROM emp WHERE dept = d.dept) FROM dept d;
---- unordered
sales | 2 | Bo
ops | 2 | Di
empty | 0 | NULL
unknown | 0 | NULL

SELECT id, (SELECT id), (SELECT (SELECT e.id + d.dept) FROM dept d WHERE d.dept = 10) FROM emp e;
---- unordered
1 | 1 | 11
2 | 2 | 12
3 | 3 | 13
4 | 4 | 14
5 | 5 | 15

SELECT title, (SELECT id FROM emp WHERE dept = d.dept ORDER BY id DESC LIMIT 1) FROM dept d;
---- unordered
sales | 2
ops | 4
empty | NULL
unknown | NULL

SELECT dept, dept IN (SELECT dept FROM emp), dept NOT IN (SELECT dept FROM emp WHERE id < 5), dept IN (SELECT 1 WHERE false) FROM dept;
---- unordered
10 | true | false | false
20 | true | false | false
30 | NULL | true | false
NULL | NULL | NULL | false

SELECT id, pay > ALL (SELECT pay FROM emp WHERE id IN (2, 5)), pay < ANY (SELECT pay FROM emp), id <> ANY (SELECT 1) FROM emp;
---- unordered
5 | false | true | true
2 | false | true | true
3 | false | true | true
1 | true | NULL | false
4 | NULL | NULL | true

SELECT id FROM emp WHERE pay IN (SELECT 80) AND '2' IN (SELECT id FROM emp);
---- unordered
2
3

SELECT id FROM emp WHERE (id, dept) IN (SELECT dept // 10, dept FROM dept);
----
1

SELECT (1, 2) NOT IN (SELECT NULL::INTEGER, 9), (1, 2) NOT IN (SELECT NULL::INTEGER, 2);
----
true | NULL

SELECT id FROM emp e WHERE id = 5 OR EXISTS (FROM emp WHERE pay = e.pay AND id <> e.id);
---- unordered
2
3
5

SELECT (SELECT min(id) FROM emp) IN (SELECT id FROM emp), (SELECT 2) BETWEEN 1 AND (SELECT 3);
----
true | true

SELECT id, (SELECT sum(k) FROM (SELECT e.id AS k UNION SELECT 1)) FROM emp e;
---- unordered
1 | 1
2 | 3
3 | 4
4 | 5
5 | 6

SELECT id, (WITH w AS (SELECT e.id AS k) SELECT a.k + b.k FROM w a, w b) FROM emp e;
---- unordered
1 | 2
2 | 4
3 | 6
4 | 8
5 | 10

SELECT id, (SELECT max(n) FROM (SELECT count(*) AS n FROM emp WHERE id <= e.id GROUP BY ROLLUP (dept))) FROM emp e;
---- unordered
1 | 1
2 | 2
3 | 3
4 | 4
5 | 5

SELECT title, ARRAY(SELECT id FROM emp WHERE dept = d.dept ORDER BY -id) FROM dept d;
---- unordered
sales | [2, 1]
ops | [4, 3]
empty | []
unknown | []

-- Around an aggregation.
SELECT sum((SELECT count(*) FROM dept d WHERE d.dept <= e.dept)) FROM emp e;
----
6

SELECT dept, (SELECT title FROM dept d WHERE d.dept = e.dept), count(*) FROM emp e GROUP BY dept;
---- unordered
NULL | NULL | 1
10 | sales | 2
20 | ops | 2

SELECT (SELECT title FROM dept d WHERE d.dept = e.dept) AS t, count(*) FROM emp e GROUP BY t;
---- unordered
sales | 2
NULL | 1
ops | 2

SELECT dept FROM emp e GROUP BY dept HAVING sum(id) > (SELECT count(*) FROM emp WHERE dept = e.dept) + 1;
---- unordered
NULL
20

SELECT dept, max(id) IN (SELECT dept // 5 FROM dept) FROM emp GROUP BY dept;
---- unordered
NULL | NULL
10 | true
20 | true

SELECT (SELECT id % 2) FROM emp GROUP BY id % 2 ORDER BY 1;
----
0
1

-- An aggregate over outer columns alone belongs to the outer query.
SELECT (SELECT max(e.id)) FROM emp e;
----
5

SELECT dept FROM emp e GROUP BY dept HAVING EXISTS (FROM dept d WHERE d.dept = max(e.id) * 5);
---- unordered
10
20

SELECT id, (SELECT sum(d.dept + e.id) FROM dept d) FROM emp e;
---- unordered
2 | 66
5 | 75
1 | 63
3 | 69
4 | 72

SELECT id, sum((SELECT e.id * 2)) OVER (ORDER BY (SELECT -e.id)) FROM emp e;
---- unordered
5 | 10
4 | 18
3 | 24
2 | 28
1 | 30

SELECT (SELECT id FROM emp);
---- error CONSTRAINT: more than one row

SELECT (SELECT id, name FROM emp);
---- error TYPE: must give one column, not 2

SELECT 1 IN (SELECT id, name FROM emp);
---- error TYPE: Cannot compare 1 column with 2

SELECT (SELECT e.name) FROM emp e GROUP BY dept;
---- error NAME: "name" must be in GROUP BY

SELECT id FROM emp e WHERE (SELECT max(e.id)) > 1;
---- error SYNTAX: An aggregate is not allowed in WHERE

SELECT (1, 2) < ANY (SELECT 1, 3);
----
true

SELECT id, (SELECT count(*) FROM (SELECT dept FROM emp WHERE id <= e.id INTERSECT ALL SELECT dept FROM dept)) FROM emp e;
---- unordered
1 | 1
2 | 1
3 | 2
4 | 2
5 | 3

SELECT id, (SELECT id FROM (SELECT DISTINCT ON (dept) id, dept FROM emp WHERE id >= e.id ORDER BY dept, id) ORDER BY id DESC LIMIT 1) FROM emp e;
---- unordered
1 | 5
2 | 5
3 | 5
4 | 5
5 | 5

SELECT dept, (SELECT grouping(e.dept)) FROM emp e GROUP BY ROLLUP(dept);
---- unordered
NULL | 1
10 | 0
NULL | 0
20 | 0
