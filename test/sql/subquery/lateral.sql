CREATE TABLE o (id INTEGER NOT NULL, k INTEGER, v INTEGER);
INSERT INTO o VALUES (1, 1, 10), (2, 1, 25), (3, 2, NULL), (4, 3, 30), (5, NULL, 10), (6, 4, 5);
CREATE TABLE i (id INTEGER NOT NULL, k INTEGER, v INTEGER);
INSERT INTO i VALUES (1, 1, 10), (2, 1, 20), (3, 2, NULL), (4, 2, 5), (5, NULL, 30), (6, 3, 30), (7, 3, 30), (8, 9, 1);
CREATE TABLE nothing (k INTEGER, v INTEGER);

SELECT o.id, t.id FROM o, LATERAL (SELECT id FROM i WHERE i.k = o.k AND i.v >= o.v) t ORDER BY 1, 2;
----
1 | 1
1 | 2
4 | 6
4 | 7

SELECT o.id, t.id FROM o, LATERAL (SELECT id FROM i WHERE i.k >= o.k ORDER BY id DESC LIMIT 2) t WHERE o.id < 3 ORDER BY 1, 2;
----
1 | 7
1 | 8
2 | 7
2 | 8

SELECT o.id, x, one FROM o LEFT JOIN LATERAL (SELECT i.v + o.id AS x, 1 AS one FROM i WHERE i.k = o.k) t ON true ORDER BY 1, 2;
----
1 | 11 | 1
1 | 21 | 1
2 | 12 | 1
2 | 22 | 1
3 | 8 | 1
3 | NULL | 1
4 | 34 | 1
4 | 34 | 1
5 | NULL | NULL
6 | NULL | NULL

SELECT o.id, n FROM o, LATERAL (SELECT count(*) AS n FROM i WHERE i.k = o.k) t ORDER BY 1;
----
1 | 2
2 | 2
3 | 2
4 | 2
5 | 0
6 | 0

SELECT o.id, n FROM o LEFT JOIN LATERAL (SELECT count(*) AS n FROM i WHERE i.k = o.k) t ON n < o.id ORDER BY 1;
----
1 | NULL
2 | NULL
3 | 2
4 | 2
5 | 0
6 | 0

SELECT id, x, y FROM o, LATERAL (SELECT v * 2 AS x) a, LATERAL (SELECT x + 1 AS y WHERE x > 10) b ORDER BY id;
----
1 | 20 | 21
2 | 50 | 51
4 | 60 | 61
5 | 20 | 21

SELECT id, x FROM o, unnest([k, v]) u(x) WHERE id < 4 ORDER BY 1, 2;
----
1 | 1
1 | 10
2 | 1
2 | 25
3 | 2
3 | NULL
