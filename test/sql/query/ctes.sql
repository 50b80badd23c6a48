-- WITH, recursion and views.
CREATE TABLE emp (id INTEGER, name TEXT, dept INTEGER, pay DECIMAL(8,2), hired DATE);
INSERT INTO emp VALUES
  (1, 'Ada', 10, 100.50, '2020-01-15'), (2, 'Bo', 10, 80.00, '2021-06-01'), (3, 'Cy', 20, 80.00, '2019-03-31'),
  (4, 'Di', 20, NULL, NULL), (5, 'a name longer than twelve bytes', NULL, 60.25, '2021-06-01');

WITH a AS (SELECT id FROM emp WHERE id < 3), b(k) AS (SELECT id * 10 FROM a) SELECT * FROM a, b;
---- unordered
1 | 10
2 | 10
1 | 20
2 | 20

WITH a AS MATERIALIZED (SELECT id, id AS again FROM emp) SELECT count(*) FROM a x JOIN a y ON x.id < y.again;
----
10

WITH a AS NOT MATERIALIZED (SELECT 1 AS k) SELECT (SELECT k FROM a) + k FROM a;
----
2

WITH emp AS (SELECT id FROM emp WHERE id = 1) SELECT (SELECT count(*) FROM main.emp), id FROM emp;
----
5 | 1

WITH a AS (SELECT 1 AS k) SELECT * FROM (WITH a AS (SELECT k + 1 AS k FROM a) FROM a), a;
----
2 | 1

WITH r AS (SELECT random() AS v) SELECT x.v = y.v FROM r x, r y;
----
true

WITH unread AS (SELECT 'x'::INTEGER) SELECT 1;
----
1

WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 100) SELECT sum(i) FROM n;
----
5050

WITH RECURSIVE n(i) AS (SELECT 0 UNION SELECT (i + 1) % 3 FROM n) FROM n;
---- unordered
0
1
2

WITH RECURSIVE chain AS (
  SELECT id, name AS path FROM emp WHERE id = 1
  UNION ALL SELECT e.id, path || '/' || e.name FROM chain c JOIN emp e ON e.id = c.id + 1
)
SELECT path FROM chain WHERE id = 4;
----
Ada/Bo/Cy/Di

WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT 5 UNION ALL SELECT i + 1 FROM n WHERE i % 5 = 1) FROM n;
---- unordered
1
5
2

WITH RECURSIVE plain AS (SELECT 1 AS i UNION ALL SELECT 2), other AS (FROM plain) FROM other;
---- unordered
1
2

WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 3) SELECT count(*) FROM n a, n b;
----
9

WITH a AS (SELECT 1), A AS (SELECT 2) FROM a;
---- error NAME: defined twice

WITH a AS (FROM b), b AS (SELECT 1) FROM a;
---- error NAME: Table "b" does not exist

WITH RECURSIVE n AS (FROM n UNION ALL SELECT 1) FROM n;
---- error NAME: can read itself only after its last UNION

WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i, i FROM n) FROM n;
---- error TYPE: different numbers of columns

WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 3) FROM n;
----
1
2
3

CREATE VIEW totals (unit) AS SELECT dept, sum(pay) AS pay FROM emp GROUP BY dept;
CREATE VIEW rich AS SELECT unit FROM totals WHERE pay > 70;

SELECT rich.unit, t.pay FROM rich JOIN totals t USING (unit);
---- unordered
10 | 180.50
20 | 80.00

-- A view sees nothing of the query that reads it.
WITH emp AS (SELECT 1) SELECT count(*) FROM totals;
----
3

CREATE OR REPLACE VIEW totals AS SELECT unit, 100 AS pay FROM rich;

SELECT * FROM rich;
---- error NAME: defined in terms of itself

-- The step types what the seed leaves open, and the seed's length is no limit.
WITH RECURSIVE n(i, p) AS (SELECT 1, NULL UNION ALL SELECT i+1, i FROM n WHERE i < 3) FROM n;
---- unordered
1 | NULL
2 | 1
3 | 2

WITH RECURSIVE n(i, p) AS (SELECT 1, [] UNION ALL SELECT i+1, list_append(p, i) FROM n WHERE i < 3) FROM n;
---- unordered
1 | []
2 | [1]
3 | [1, 2]

WITH RECURSIVE n(i, p) AS (SELECT 1, 'a'::VARCHAR(1) UNION ALL SELECT i+1, p || 'b' FROM n WHERE i < 3) FROM n;
---- unordered
1 | a
2 | ab
3 | abb

SELECT id, (WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i+1 FROM n WHERE i < e.id) SELECT sum(i) FROM n) FROM emp e;
---- unordered
1 | 1
2 | 3
3 | 6
4 | 10
5 | 15
