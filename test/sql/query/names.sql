-- How names find columns, tables and aliases.
CREATE TABLE emp (id INTEGER, name TEXT, dept INTEGER, pay DECIMAL(8,2), hired DATE);
INSERT INTO emp VALUES
  (1, 'Ada', 10, 100.50, '2020-01-15'), (2, 'Bo', 10, 80.00, '2021-06-01'), (3, 'Cy', 20, 80.00, '2019-03-31'),
  (4, 'Di', 20, NULL, NULL), (5, 'a name longer than twelve bytes', NULL, 60.25, '2021-06-01');

CREATE TABLE dept (dept INTEGER, title TEXT);
INSERT INTO dept VALUES (10, 'sales'), (20, 'ops'), (30, 'empty'), (NULL, 'unknown');

SELECT 1, 'a', NULL;
----
1 | a | NULL

SELECT 1 WHERE false;
----

SELECT ID, Emp.Name, main.emp.dept, "PAY" FROM emp WHERE id = 1;
----
1 | Ada | 10 | 100.50

FROM dept;
---- unordered
10 | sales
20 | ops
30 | empty
NULL | unknown

FROM dept SELECT title WHERE dept = 10;
----
sales

SELECT e.*, d.title FROM emp e, dept d WHERE e.dept = d.dept AND id = 3;
----
3 | Cy | 20 | 80.00 | 2019-03-31 | ops

SELECT * EXCLUDE (name, hired) FROM emp WHERE id = 1;
----
1 | 10 | 100.50

SELECT * EXCLUDE (d.dept, name) FROM emp e JOIN dept d ON e.dept = d.dept WHERE id = 1;
----
1 | 10 | 100.50 | 2020-01-15 | sales

SELECT * REPLACE (dept + 1 AS dept) FROM dept;
---- unordered
11 | sales
21 | ops
31 | empty
NULL | unknown

SELECT label FROM (SELECT * RENAME (title AS label) FROM dept);
---- unordered
sales
ops
empty
unknown

SELECT n, title FROM dept d(n);
---- unordered
10 | sales
20 | ops
30 | empty
NULL | unknown

SELECT a, a_1 FROM (SELECT 1 AS a, 2 AS a);
----
1 | 2

SELECT "count_star()", "sum(id)", "(max(id) + 1)" FROM (SELECT count(*), SUM(id), max(id)+1 FROM emp);
----
5 | 15 | 6

SELECT col0, col1 FROM (VALUES (1, 'x'));
----
1 | x

SELECT d FROM dept d WHERE dept = 10;
----
{'dept': 10, 'title': sales}

-- An alias is in reach of later items and of every other clause, but a column of the same name comes first.
SELECT id + 1 AS a, a * 2 AS b, a + b FROM emp WHERE b > 6;
---- unordered
4 | 8 | 12
5 | 10 | 15
6 | 12 | 18

SELECT id + 10 AS id, id + 1 FROM emp WHERE id < 3;
---- unordered
11 | 2
12 | 3

SELECT id AS k, (SELECT k + 1) FROM emp;
---- unordered
1 | 2
2 | 3
3 | 4
4 | 5
5 | 6

SELECT (SELECT max(dept) FROM dept d WHERE d.dept < e.dept) AS below, below + 1 FROM emp e WHERE below > 0;
----
10 | 11
10 | 11

SELECT sum(id) AS total, total * 2 FROM emp;
----
15 | 30

-- A random value is drawn once, however often it is named.
SELECT count(*) FROM (SELECT random() AS r, r AS again FROM range(500) WHERE r < 2) WHERE r = again;
----
500

SELECT count(CASE floor(random() * 2) WHEN 0 THEN 1 WHEN 1 THEN 1 END) FROM range(500);
----
500

SELECT nmae FROM emp;
---- error NAME: Column "nmae" does not exist; did you mean "name"? (line 1, column 8)

SELECT e.titel FROM dept e;
---- error NAME: did you mean "title"?

SELECT emp.id FROM emp e;
---- error NAME: Table "emp" is not in FROM

SELECT x.* FROM emp;
---- error NAME: Table "x" is not in FROM

SELECT *
FROM depts;
---- error NAME: Table "depts" does not exist; did you mean "dept"? (line 2, column 6)

SELECT * FROM nowhere.emp;
---- error NAME: nowhere.emp

SELECT dept FROM emp, dept;
---- error NAME: write emp.dept or dept.dept

SELECT emp.id FROM emp, emp;
---- error NAME: ambiguous

SELECT b + 1, id AS b FROM emp;
---- error NAME: "b" does not exist

SELECT *;
---- error SYNTAX: needs a FROM clause

SELECT * EXCLUDE (nope) FROM emp;
---- error NAME: "nope"

SELECT * EXCLUDE (dept, title) FROM dept;
---- error SYNTAX: no columns

SELECT * FROM dept d(a, b, c);
---- error NAME: 3 names are given for 2 columns

SELECT lenght(name) FROM emp;
---- error NAME: did you mean "length"?

SELECT * FROM rnage(3);
---- error NAME: did you mean "range"?

SELECT 1::INTEGR;
---- error NAME: did you mean "integer"?

SELECT upper(DISTINCT name) FROM emp;
---- error SYNTAX: cannot take DISTINCT

SELECT upper(name, 1, 2) FROM emp;
---- error TYPE: upper cannot take (TEXT, INTEGER, INTEGER)

SELECT nullif(1);
---- error TYPE: takes 2 arguments
