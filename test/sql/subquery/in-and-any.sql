CREATE TABLE o (id INTEGER NOT NULL, k INTEGER, v INTEGER);
INSERT INTO o VALUES (1, 1, 10), (2, 1, 25), (3, 2, NULL), (4, 3, 30), (5, NULL, 10), (6, 4, 5);
CREATE TABLE i (id INTEGER NOT NULL, k INTEGER, v INTEGER);
INSERT INTO i VALUES (1, 1, 10), (2, 1, 20), (3, 2, NULL), (4, 2, 5), (5, NULL, 30), (6, 3, 30), (7, 3, 30), (8, 9, 1);
CREATE TABLE nothing (k INTEGER, v INTEGER);

SELECT id, v IN (SELECT v FROM i), v NOT IN (SELECT v FROM i WHERE v IS NOT NULL) FROM o ORDER BY id;
----
1 | true | false
2 | NULL | true
3 | NULL | NULL
4 | true | false
5 | true | false
6 | true | false

-- Nothing is in an empty set, not even NULL.
SELECT id, v IN (SELECT v FROM nothing), v > ALL (SELECT v FROM nothing) FROM o ORDER BY id;
----
1 | false | true
2 | false | true
3 | false | true
4 | false | true
5 | false | true
6 | false | true

SELECT count(*) FROM o WHERE v NOT IN (SELECT v FROM i);
----
0

SELECT id FROM o WHERE v NOT IN (SELECT v FROM i WHERE v > 5) ORDER BY id;
----
2
6

SELECT id FROM o WHERE id NOT IN (SELECT id FROM i WHERE v = 30) ORDER BY id;
----
1
2
3
4

SELECT id FROM o WHERE (v IN (SELECT v FROM i)) IS NULL ORDER BY id;
----
2
3

SELECT id, v IN (SELECT v FROM i WHERE i.k = o.k) FROM o ORDER BY id;
----
1 | true
2 | false
3 | NULL
4 | true
5 | false
6 | false

SELECT id, v IN (SELECT v FROM i WHERE i.k > o.k) FROM o ORDER BY id;
----
1 | NULL
2 | NULL
3 | NULL
4 | false
5 | false
6 | false

SELECT id, 35 IN (SELECT i.v + o.v FROM i WHERE i.k = o.k) FROM o ORDER BY id;
----
1 | false
2 | true
3 | NULL
4 | false
5 | false
6 | false

SELECT id, 0 IN (SELECT count(*) FROM i WHERE i.k = o.k) FROM o ORDER BY id;
----
1 | false
2 | false
3 | false
4 | false
5 | true
6 | true

SELECT id, v > ANY (SELECT v FROM i WHERE v > 5), v >= ALL (SELECT v FROM i), v <> ANY (SELECT 10) FROM o ORDER BY id;
----
1 | false | false | false
2 | true | false | true
3 | NULL | NULL | NULL
4 | true | NULL | true
5 | false | false | false
6 | false | false | true

SELECT id, v >= ALL (SELECT v FROM i WHERE i.k = o.k) FROM o ORDER BY id;
----
1 | false
2 | true
3 | NULL
4 | true
5 | true
6 | true

-- Rows differ as soon as one pair of fields does, whatever NULLs the others hold.
SELECT (1, 2) NOT IN (SELECT NULL::INTEGER, 9), (1, 2) NOT IN (SELECT NULL::INTEGER, 2);
----
true | NULL

SELECT id, (k, v) IN (SELECT k, v FROM i) FROM o ORDER BY id;
----
1 | true
2 | false
3 | NULL
4 | true
5 | NULL
6 | false

SELECT id, (k, v) IN (SELECT k, v FROM i WHERE i.id > o.id) FROM o ORDER BY id;
----
1 | false
2 | false
3 | NULL
4 | true
5 | false
6 | false

-- Large enough that comparing every pair would not finish.
SELECT count(*), count(found), count(*) FILTER (WHERE found)
FROM (SELECT nullif(a, 7) IN (SELECT nullif(b * 2, 4) FROM range(100000) s(b)) AS found FROM range(100000) r(a)) t;
----
100000 | 49999 | 49999
