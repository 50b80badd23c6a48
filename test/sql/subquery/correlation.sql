CREATE TABLE o (id INTEGER NOT NULL, k INTEGER, v INTEGER);
INSERT INTO o VALUES (1, 1, 10), (2, 1, 25), (3, 2, NULL), (4, 3, 30), (5, NULL, 10), (6, 4, 5);
CREATE TABLE i (id INTEGER NOT NULL, k INTEGER, v INTEGER);
INSERT INTO i VALUES (1, 1, 10), (2, 1, 20), (3, 2, NULL), (4, 2, 5), (5, NULL, 30), (6, 3, 30), (7, 3, 30), (8, 9, 1);
CREATE TABLE nothing (k INTEGER, v INTEGER);

-- LIMIT applies to each outer row's rows.
SELECT id, (SELECT i.id FROM i WHERE i.k = o.k ORDER BY v DESC, i.id LIMIT 1) FROM o ORDER BY id;
----
1 | 2
2 | 2
3 | 4
4 | 6
5 | NULL
6 | NULL

SELECT id, (SELECT i.id FROM i ORDER BY abs(i.id - o.id), i.id LIMIT 1 OFFSET 1) FROM o ORDER BY id;
----
1 | 2
2 | 1
3 | 2
4 | 3
5 | 4
6 | 5

SELECT id, (SELECT x FROM (SELECT i.id AS x FROM i WHERE i.id > o.id ORDER BY x DESC LIMIT 3) t LIMIT 1 OFFSET 2)
FROM o ORDER BY id;
----
1 | 6
2 | 6
3 | 6
4 | 6
5 | 6
6 | NULL

SELECT id, (SELECT max(n) FROM (SELECT rank() OVER (ORDER BY v) AS n FROM i WHERE i.k <= o.k) t) FROM o ORDER BY id;
----
1 | 2
2 | 2
3 | 4
4 | 6
5 | NULL
6 | 6

SELECT id, (SELECT sum(x) FROM (SELECT v AS x FROM i WHERE i.k = o.k UNION SELECT o.v UNION ALL SELECT 100) t)
FROM o ORDER BY id;
----
1 | 130
2 | 155
3 | 105
4 | 130
5 | 110
6 | 105

SELECT id, (SELECT count(*) FROM (SELECT v FROM i EXCEPT SELECT v FROM i WHERE i.k = o.k) t) FROM o ORDER BY id;
----
1 | 4
2 | 4
3 | 4
4 | 5
5 | 6
6 | 6

SELECT id, (SELECT count(b.id) * 100 + count(*) FROM i a LEFT JOIN (SELECT * FROM i WHERE i.k = o.k) b ON a.v = b.v)
FROM o ORDER BY id;
----
1 | 208
2 | 208
3 | 108
4 | 611
5 | 8
6 | 8

SELECT id, (
  SELECT count(*) FROM (SELECT v FROM i WHERE i.k = o.k) a FULL JOIN (SELECT v FROM i WHERE i.id = o.id) b ON a.v = b.v
) FROM o ORDER BY id;
----
1 | 2
2 | 2
3 | 3
4 | 3
5 | 1
6 | 1

SELECT id, (WITH c AS (SELECT DISTINCT v FROM i WHERE i.k <= o.k) SELECT count(*) FROM c a, c b WHERE a.v < b.v)
FROM o ORDER BY id;
----
1 | 1
2 | 1
3 | 3
4 | 6
5 | 0
6 | 6

SELECT id, (WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < o.k) SELECT sum(n) FROM c)
FROM o ORDER BY id;
----
1 | 1
2 | 1
3 | 3
4 | 6
5 | 1
6 | 10

-- A subquery inside the step of a recursion runs afresh in each round.
WITH RECURSIVE c(n) AS (SELECT 1 UNION ALL SELECT (SELECT min(id) FROM i WHERE id > n + 1) FROM c WHERE n < 6)
SELECT n FROM c ORDER BY n;
----
1
3
5
7

SELECT id, (SELECT sum(x) FROM (SELECT unnest([o.id, v]) AS x FROM i WHERE i.k = o.k) t) FROM o ORDER BY id;
----
1 | 32
2 | 34
3 | 11
4 | 68
5 | NULL
6 | NULL

SELECT id, (SELECT string_agg(CAST(i.id AS TEXT), '-' ORDER BY i.id DESC) FROM i WHERE i.k <= o.k) FROM o ORDER BY id;
----
1 | 2-1
2 | 2-1
3 | 4-3-2-1
4 | 7-6-4-3-2-1
5 | NULL
6 | 7-6-4-3-2-1

-- The innermost query reads both of those around it.
SELECT id FROM o WHERE EXISTS (
  SELECT * FROM i WHERE i.k = o.k AND NOT EXISTS (SELECT * FROM i j WHERE j.id > i.id AND j.v = o.v)
) ORDER BY id;
----
1
2
3
4

SELECT id, (SELECT sum((SELECT count(*) FROM i j WHERE j.id < i.id AND j.v <= o.v)) FROM i WHERE i.k >= o.k)
FROM o ORDER BY id;
----
1 | 9
2 | 14
3 | 0
4 | 15
5 | NULL
6 | 1

-- Outer values that are equal but not the same each get their own answer.
CREATE TABLE alike (id INTEGER, f FLOAT, span INTERVAL);
INSERT INTO alike VALUES (1, 0, INTERVAL 1 MONTH), (2, CAST('-0.0' AS FLOAT), INTERVAL 30 DAY);

SELECT (SELECT CAST(f AS TEXT) FROM i LIMIT 1), (SELECT CAST(span AS TEXT) FROM i LIMIT 1) FROM alike ORDER BY id;
----
0.0 | 1 month
-0.0 | 30 days
