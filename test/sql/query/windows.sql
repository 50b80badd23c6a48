-- The syntax of window calls, and their place among the other clauses.
CREATE TABLE emp (id INTEGER, name TEXT, dept INTEGER, pay DECIMAL(8,2), hired DATE);
INSERT INTO emp VALUES
  (1, 'Ada', 10, 100.50, '2020-01-15'), (2, 'Bo', 10, 80.00, '2021-06-01'), (3, 'Cy', 20, 80.00, '2019-03-31'),
  (4, 'Di', 20, NULL, NULL), (5, 'a name longer than twelve bytes', NULL, 60.25, '2021-06-01');

SELECT id, row_number() OVER w, sum(id) OVER (w ROWS 1 PRECEDING), count(*) OVER () FROM emp WINDOW w AS (ORDER BY id);
---- unordered
1 | 1 | 1 | 5
2 | 2 | 3 | 5
3 | 3 | 5 | 5
4 | 4 | 7 | 5
5 | 5 | 9 | 5

SELECT id, sum(id) OVER b FROM emp WINDOW a AS (PARTITION BY dept), b AS (a ORDER BY id DESC);
---- unordered
4 | 4
3 | 7
2 | 2
1 | 3
5 | 5

SELECT id, sum(id) OVER (ORDER BY pay), count(*) FILTER (WHERE id > 2) OVER (PARTITION BY dept) FROM emp;
---- unordered
3 | 10 | 2
4 | 15 | 2
2 | 10 | 0
1 | 11 | 0
5 | 5 | 1

SELECT id, count(*) OVER (ORDER BY pay RANGE BETWEEN 20.5 PRECEDING AND 1 FOLLOWING) FROM emp;
---- unordered
5 | 1
2 | 3
3 | 3
1 | 3
4 | 1

SELECT id, count(*) OVER (ORDER BY hired RANGE INTERVAL 1 YEAR PRECEDING) FROM emp;
---- unordered
3 | 1
1 | 2
2 | 2
5 | 2
4 | 1

SELECT id, sum(id) OVER (ORDER BY dept GROUPS BETWEEN 1 PRECEDING AND CURRENT ROW EXCLUDE CURRENT ROW) FROM emp;
---- unordered
1 | 2
2 | 1
3 | 7
4 | 6
5 | 7

SELECT id, lag(pay IGNORE NULLS) OVER w, lead(id, 2, 0) OVER w, last(pay IGNORE NULLS) OVER w FROM emp WINDOW w AS (ORDER BY id);
---- unordered
1 | NULL | 3 | 100.50
2 | 100.50 | 4 | 80.00
3 | 80.00 | 5 | 80.00
4 | 80.00 | 0 | 80.00
5 | 80.00 | 0 | 60.25

SELECT dept, sum(sum(id)) OVER (ORDER BY dept) FROM emp GROUP BY dept HAVING count(*) > 1;
---- unordered
10 | 3
20 | 10

SELECT id FROM emp QUALIFY row_number() OVER (PARTITION BY dept ORDER BY id DESC) = 1;
---- unordered
5
2
4

SELECT id, rank() OVER (ORDER BY pay) AS r FROM emp WHERE id < 5 QUALIFY r = 1;
---- unordered
2 | 1
3 | 1

SELECT id FROM emp ORDER BY row_number() OVER (ORDER BY name DESC);
----
5
4
3
2
1

SELECT DISTINCT count(*) OVER (PARTITION BY dept) FROM emp;
---- unordered
2
1

SELECT row_number() FROM emp;
---- error SYNTAX: needs OVER

SELECT id FROM emp WHERE rank() OVER () = 1;
---- error SYNTAX: A window function is not allowed in WHERE

SELECT sum(rank() OVER ()) OVER () FROM emp;
---- error SYNTAX: not allowed in a window function

SELECT sum(rank() OVER ()) FROM emp;
---- error SYNTAX: not allowed in an aggregate

SELECT upper(name) OVER () FROM emp;
---- error SYNTAX: cannot take OVER

SELECT rank() OVER wine FROM emp WINDOW win AS ();
---- error NAME: did you mean "win"?

SELECT rank() OVER (w ORDER BY pay) FROM emp WINDOW w AS (ORDER BY id);
---- error SYNTAX: Cannot replace the ORDER BY

SELECT id FROM emp QUALIFY id = 1;
---- error SYNTAX: QUALIFY needs a window function

SELECT sum(id) OVER (ROWS BETWEEN CURRENT ROW AND 1 PRECEDING) FROM emp;
---- error SYNTAX: A frame cannot run

SELECT sum(id) OVER (ORDER BY id, pay RANGE 1 PRECEDING) FROM emp;
---- error SYNTAX: exactly one ORDER BY key

SELECT sum(id) OVER (ORDER BY name RANGE 1 PRECEDING) FROM emp;
---- error TYPE: cannot be ordered by TEXT

SELECT sum(id) OVER (ORDER BY id ROWS -1 PRECEDING) FROM emp;
---- error FUNCTION: cannot be negative

SELECT dept, sum(id) OVER () FROM emp GROUP BY dept;
---- error NAME: "id" must be in GROUP BY
