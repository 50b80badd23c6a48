CREATE TABLE o (id INTEGER NOT NULL, k INTEGER, v INTEGER);
INSERT INTO o VALUES (1, 1, 10), (2, 1, 25), (3, 2, NULL), (4, 3, 30), (5, NULL, 10), (6, 4, 5);
CREATE TABLE i (id INTEGER NOT NULL, k INTEGER, v INTEGER);
INSERT INTO i VALUES (1, 1, 10), (2, 1, 20), (3, 2, NULL), (4, 2, 5), (5, NULL, 30), (6, 3, 30), (7, 3, 30), (8, 9, 1);
CREATE TABLE nothing (k INTEGER, v INTEGER);

SELECT (SELECT max(v) FROM i), (SELECT v FROM nothing), (SELECT v FROM i WHERE id = 2);
----
30 | NULL | 20

SELECT (SELECT v FROM i);
---- error CONSTRAINT

SELECT id, (SELECT v FROM i WHERE i.id = o.id + 3) FROM o ORDER BY id;
----
1 | 5
2 | 30
3 | 30
4 | 30
5 | 1
6 | NULL

SELECT id, (SELECT v FROM i WHERE i.k = o.k) FROM o;
---- error CONSTRAINT

-- Only the outer rows that are asked for can have too many matches.
SELECT id, (SELECT v FROM i WHERE i.k = o.k + 5) FROM o WHERE id > 4 ORDER BY id;
----
5 | NULL
6 | 1

-- Counts over no rows are 0.
SELECT id, (SELECT count(*) FROM i WHERE i.k = o.k), (SELECT sum(v) FROM i WHERE i.k = o.k) FROM o ORDER BY id;
----
1 | 2 | 30
2 | 2 | 30
3 | 2 | 5
4 | 2 | 60
5 | 0 | NULL
6 | 0 | NULL

SELECT id, (SELECT regr_count(v, id) FROM i WHERE i.k = o.k) FROM o ORDER BY id;
----
1 | 2
2 | 2
3 | 1
4 | 2
5 | 0
6 | 0

SELECT id FROM o WHERE (SELECT count(v) FROM i WHERE i.k = o.k) = 0 ORDER BY id;
----
5
6

SELECT id, (SELECT coalesce(max(v), -1) + count(*) + o.id FROM i WHERE i.k = o.k) FROM o ORDER BY id;
----
1 | 23
2 | 24
3 | 10
4 | 36
5 | 4
6 | 5

SELECT id, (SELECT count(*) FROM i WHERE i.k = o.k HAVING count(*) < 2) FROM o ORDER BY id;
----
1 | NULL
2 | NULL
3 | NULL
4 | NULL
5 | 0
6 | 0

-- With GROUP BY there is no row, and so no 0.
SELECT id, (SELECT count(*) FROM i WHERE i.k = o.k GROUP BY i.k) FROM o ORDER BY id;
----
1 | 2
2 | 2
3 | 2
4 | 2
5 | NULL
6 | NULL

SELECT id, (SELECT count(DISTINCT v) FROM i WHERE i.v < o.v OR o.v IS NULL) FROM o ORDER BY id;
----
1 | 2
2 | 4
3 | 5
4 | 4
5 | 2
6 | 1

SELECT id, (SELECT sum(i.v * o.id) FROM i WHERE i.k = o.k) FROM o ORDER BY id;
----
1 | 30
2 | 60
3 | 15
4 | 240
5 | NULL
6 | NULL

-- What the subquery computes is NULL where it has no row.
SELECT id, (SELECT coalesce(i.v, o.id) FROM i WHERE i.id = o.k + 5), (SELECT 7 FROM i WHERE i.id = o.v) FROM o ORDER BY id;
----
1 | 30 | NULL
2 | 30 | NULL
3 | 30 | NULL
4 | 1 | NULL
5 | NULL | NULL
6 | NULL | 7

SELECT id, (SELECT o.v + 1), (SELECT o.id WHERE o.v > 10) FROM o ORDER BY id;
----
1 | 11 | NULL
2 | 26 | 2
3 | NULL | NULL
4 | 31 | 4
5 | 11 | NULL
6 | 6 | NULL

SELECT k, (SELECT count(*) FROM i WHERE i.k = o.k) FROM o GROUP BY k
HAVING count(*) <= (SELECT count(*) FROM i WHERE i.k = o.k) ORDER BY (SELECT -o.k);
----
3 | 2
2 | 2
1 | 2
