CREATE TABLE o (id INTEGER NOT NULL, k INTEGER, v INTEGER);
INSERT INTO o VALUES (1, 1, 10), (2, 1, 25), (3, 2, NULL), (4, 3, 30), (5, NULL, 10), (6, 4, 5);
CREATE TABLE i (id INTEGER NOT NULL, k INTEGER, v INTEGER);
INSERT INTO i VALUES (1, 1, 10), (2, 1, 20), (3, 2, NULL), (4, 2, 5), (5, NULL, 30), (6, 3, 30), (7, 3, 30), (8, 9, 1);
CREATE TABLE nothing (k INTEGER, v INTEGER);

SELECT id FROM o WHERE EXISTS (SELECT * FROM i WHERE i.k = o.k) ORDER BY id;
----
1
2
3
4

SELECT id FROM o WHERE NOT EXISTS (SELECT * FROM i WHERE i.k = o.k) ORDER BY id;
----
5
6

-- A condition beside the key.
SELECT id FROM o WHERE EXISTS (SELECT * FROM i WHERE i.k = o.k AND i.v <> o.v) ORDER BY id;
----
1
2

SELECT id FROM o WHERE NOT EXISTS (SELECT * FROM i WHERE i.v > o.v) ORDER BY id;
----
3
4

-- A condition on the outer row alone.
SELECT id FROM o WHERE NOT EXISTS (SELECT * FROM i WHERE i.k = o.k AND o.v > 20) ORDER BY id;
----
1
3
5
6

SELECT id, EXISTS (SELECT * FROM i WHERE i.k IS NOT DISTINCT FROM o.k) FROM o ORDER BY id;
----
1 | true
2 | true
3 | true
4 | true
5 | true
6 | false

SELECT id FROM o WHERE v = 5 OR EXISTS (SELECT * FROM i WHERE i.k = o.k AND i.v = 30) ORDER BY id;
----
4
6

SELECT EXISTS (SELECT * FROM i), EXISTS (SELECT * FROM nothing), EXISTS (SELECT * FROM i LIMIT 0);
----
true | false | false

-- An aggregate without keys always has a row, unless HAVING drops it.
SELECT id FROM o WHERE EXISTS (SELECT max(v) FROM i WHERE i.k = o.k) ORDER BY id;
----
1
2
3
4
5
6

SELECT id FROM o WHERE EXISTS (SELECT count(*) FROM i WHERE i.k = o.k HAVING count(*) = 0) ORDER BY id;
----
5
6

SELECT id FROM o WHERE EXISTS (SELECT v FROM i WHERE i.k = o.k GROUP BY v HAVING count(*) > 1) ORDER BY id;
----
4

SELECT id FROM o WHERE EXISTS (SELECT * FROM i WHERE i.k <= o.k LIMIT 1 OFFSET 3) ORDER BY id;
----
3
4
6
