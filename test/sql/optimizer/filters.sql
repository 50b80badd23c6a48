CREATE TABLE o (id INTEGER NOT NULL, k INTEGER, v INTEGER);
INSERT INTO o VALUES (1, 1, 10), (2, 1, 25), (3, 2, NULL), (4, 3, 30), (5, NULL, 10), (6, 4, 5);
CREATE TABLE i (id INTEGER NOT NULL, k INTEGER, v INTEGER);
INSERT INTO i VALUES (1, 1, 10), (2, 1, 20), (3, 2, NULL), (4, 2, 5), (5, NULL, 30), (6, 3, 30), (7, 3, 30), (8, 9, 1);
CREATE TABLE nothing (k INTEGER, v INTEGER);

SELECT o.id, i.id FROM o LEFT JOIN i ON o.k = i.k WHERE i.v > 10 ORDER BY 1, 2;
----
1 | 2
2 | 2
4 | 6
4 | 7

SELECT o.id, i.id FROM o LEFT JOIN i ON o.k = i.k WHERE i.v IS NULL OR o.v = 25 ORDER BY 1, 2;
----
2 | 1
2 | 2
3 | 3
5 | NULL
6 | NULL

SELECT o.id, i.id FROM o LEFT JOIN i ON o.k = i.k WHERE coalesce(i.v, 0) < 6 ORDER BY 1, 2;
----
3 | 3
3 | 4
5 | NULL
6 | NULL

-- A condition in ON drops no row of the preserved side.
SELECT o.id, i.id FROM o LEFT JOIN i ON o.k = i.k AND o.k = 2 ORDER BY 1, 2;
----
1 | NULL
2 | NULL
3 | 3
3 | 4
4 | NULL
5 | NULL
6 | NULL

SELECT o.id, i.id FROM o RIGHT JOIN i ON o.k = i.k AND i.v = 30 AND false ORDER BY 2;
----
NULL | 1
NULL | 2
NULL | 3
NULL | 4
NULL | 5
NULL | 6
NULL | 7
NULL | 8

SELECT o.id, i.id FROM o FULL JOIN i ON o.k = i.k WHERE i.v < 10 ORDER BY 1, 2;
----
3 | 4
NULL | 8

SELECT o.id, i.id FROM o FULL JOIN i ON o.k = i.k WHERE o.v < 20 ORDER BY 1, 2;
----
1 | 1
1 | 2
5 | NULL
6 | NULL

SELECT o.id, i.id FROM o, i WHERE (o.k = i.k AND o.v = 10 AND i.v = 20) OR (o.k = i.k AND o.v = 30) ORDER BY 1, 2;
----
1 | 2
4 | 6
4 | 7

SELECT a.id, b.id, c.id FROM o a, i b, i c WHERE a.k = b.k AND b.k = c.id AND c.id = a.id ORDER BY 1, 2, 3;
----
1 | 1 | 1
1 | 2 | 1

SELECT id, n FROM (SELECT id, k, v, count(*) OVER (PARTITION BY k) AS n FROM i) t WHERE k = 1 AND v = 10;
----
1 | 2

SELECT id FROM (SELECT * FROM i ORDER BY id LIMIT 3) t WHERE id > 1 ORDER BY id;
----
2
3

SELECT n FROM (SELECT count(*) AS n FROM i WHERE false) t WHERE n = 0;
----
0

SELECT x FROM (SELECT 1 AS tag, id AS x FROM o UNION ALL SELECT 2, id FROM i) t WHERE tag = 2 AND x > 6 ORDER BY x;
----
7
8

-- Casts moved from the column to the constant.
SELECT id, v > 9.5, v <= 10.5, v = 10.0, v = 10.5, v >= -0.5e0, v IN (5.0, 10.5) FROM o ORDER BY id;
----
1 | true | true | true | false | true | false
2 | true | false | false | false | true | false
3 | NULL | NULL | NULL | NULL | NULL | NULL
4 | true | false | false | false | true | false
5 | true | true | true | false | true | false
6 | false | true | false | false | true | true

SELECT id, k = 1 OR k = 3 OR k = NULL, NOT (k = 1 OR v > 10), (k = 1 AND v = 10) OR k = 1 FROM o ORDER BY id;
----
1 | true | false | true
2 | true | false | true
3 | NULL | NULL | false
4 | true | false | false
5 | NULL | NULL | NULL
6 | NULL | true | false
