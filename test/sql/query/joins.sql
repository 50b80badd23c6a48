-- The forms of FROM.
CREATE TABLE emp (id INTEGER, name TEXT, dept INTEGER, pay DECIMAL(8,2), hired DATE);
INSERT INTO emp VALUES
  (1, 'Ada', 10, 100.50, '2020-01-15'), (2, 'Bo', 10, 80.00, '2021-06-01'), (3, 'Cy', 20, 80.00, '2019-03-31'),
  (4, 'Di', 20, NULL, NULL), (5, 'a name longer than twelve bytes', NULL, 60.25, '2021-06-01');

CREATE TABLE dept (dept INTEGER, title TEXT);
INSERT INTO dept VALUES (10, 'sales'), (20, 'ops'), (30, 'empty'), (NULL, 'unknown');

SELECT count(*) FROM emp CROSS JOIN dept, dept d;
----
80

SELECT id, title FROM emp e LEFT JOIN dept d ON e.dept = d.dept AND title <> 'ops';
---- unordered
1 | sales
2 | sales
3 | NULL
4 | NULL
5 | NULL

SELECT id, title FROM emp e RIGHT JOIN dept d ON e.dept = d.dept AND id > 1;
---- unordered
2 | sales
4 | ops
3 | ops
NULL | empty
NULL | unknown

SELECT id, title FROM emp e FULL JOIN dept d ON e.dept > d.dept;
---- unordered
3 | sales
4 | sales
NULL | ops
NULL | empty
NULL | unknown
1 | NULL
2 | NULL
5 | NULL

SELECT id FROM emp SEMI JOIN dept USING (dept);
---- unordered
1
2
3
4

SELECT * FROM dept d ANTI JOIN emp e ON e.dept = d.dept;
---- unordered
30 | empty
NULL | unknown

SELECT title FROM emp SEMI JOIN dept USING (dept);
---- error NAME: "title" does not exist

-- USING merges its columns; each side's own is still there by its qualified name.
SELECT * FROM emp JOIN dept USING (dept) WHERE id = 1;
----
1 | Ada | 10 | 100.50 | 2020-01-15 | sales

SELECT * FROM dept NATURAL JOIN (SELECT id, dept FROM emp);
---- unordered
10 | sales | 2
20 | ops | 4
10 | sales | 1
20 | ops | 3

SELECT dept, emp.dept, dept.dept, id FROM emp FULL JOIN dept USING (dept);
---- unordered
10 | 10 | 10 | 1
10 | 10 | 10 | 2
20 | 20 | 20 | 3
20 | 20 | 20 | 4
NULL | NULL | NULL | 5
30 | NULL | 30 | NULL
NULL | NULL | NULL | NULL

SELECT * FROM (SELECT id, dept FROM emp) RIGHT JOIN dept USING (dept);
---- unordered
2 | 10 | sales
4 | 20 | ops
1 | 10 | sales
3 | 20 | ops
NULL | 30 | empty
NULL | NULL | unknown

SELECT d.* FROM emp LEFT JOIN dept d USING (dept) WHERE id > 3;
---- unordered
20 | ops
NULL | NULL

SELECT * FROM (VALUES (1), (2)) a(k) FULL JOIN (VALUES (2), (3)) b(k) USING (k) FULL JOIN (VALUES (3), (4.5)) c(k) USING (k);
---- unordered
3.0
4.5
1.0
2.0

SELECT dept, count(*) FROM emp FULL JOIN dept USING (dept) GROUP BY dept;
---- unordered
NULL | 2
10 | 2
20 | 2
30 | 1

SELECT id, d.title FROM emp e LEFT JOIN (dept d JOIN dept x ON d.dept < x.dept AND x.dept = 20) ON e.dept = d.dept;
---- unordered
2 | sales
1 | sales
5 | NULL
3 | NULL
4 | NULL

SELECT * FROM emp JOIN dept USING (title);
---- error NAME: "title" is not on the left of the join

SELECT * FROM emp NATURAL JOIN range(2);
---- error NAME: no column name in common

SELECT * FROM emp a CROSS JOIN emp b JOIN dept USING (dept);
---- error NAME: ambiguous

SELECT * FROM emp JOIN dept ON count(*) > 1;
---- error SYNTAX: An aggregate is not allowed in ON

-- A table may read those before it, with or without the word LATERAL.
SELECT title, n FROM dept d, LATERAL (SELECT count(*) AS n FROM emp WHERE dept = d.dept);
---- unordered
sales | 2
ops | 2
empty | 0
unknown | 0

SELECT title, id FROM dept d LEFT JOIN LATERAL (SELECT id FROM emp WHERE dept = d.dept ORDER BY id DESC LIMIT 1) ON true;
---- unordered
sales | 2
ops | 4
empty | NULL
unknown | NULL

SELECT id, twice FROM emp, (SELECT id * 2 AS twice) WHERE twice > 6;
---- unordered
4 | 8
5 | 10

SELECT id, n FROM emp e JOIN range(e.id) r(n) ON n > 2;
---- unordered
4 | 3
5 | 4
5 | 3

SELECT * FROM emp e FULL JOIN (SELECT e.id) ON true;
---- error SYNTAX: cannot read the left

-- Subqueries in ON.
SELECT id, title FROM emp e JOIN dept d ON e.dept = d.dept AND id = (SELECT max(id) FROM emp WHERE dept = d.dept);
---- unordered
2 | sales
4 | ops

SELECT id, title FROM emp e LEFT JOIN dept d ON e.dept = d.dept AND id = (SELECT max(id) FROM emp WHERE dept = d.dept);
---- unordered
2 | sales
4 | ops
1 | NULL
3 | NULL
5 | NULL

SELECT count(*), count(id + d.dept) FROM emp e FULL JOIN dept d ON e.dept = d.dept AND id IN (SELECT 1 UNION SELECT 3);
----
7 | 2

SELECT id, title FROM emp e LEFT JOIN dept d ON EXISTS (SELECT 1 FROM emp x WHERE x.id = e.id + 2 AND x.dept = d.dept) ORDER BY id;
----
1 | ops
2 | ops
3 | NULL
4 | NULL
5 | NULL

SELECT title, id FROM emp e RIGHT JOIN dept d ON (SELECT e.id * 10 = d.dept AND e.id > 1) ORDER BY title;
----
empty | 3
ops | 2
sales | NULL
unknown | NULL

SELECT id FROM emp e ANTI JOIN dept d ON (SELECT e.id * 10 = d.dept) ORDER BY id;
----
4
5
