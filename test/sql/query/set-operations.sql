-- UNION, INTERSECT and EXCEPT count NULLs as equal.
CREATE TABLE a (x INTEGER, y TEXT); CREATE TABLE b (x INTEGER, y TEXT);
INSERT INTO a VALUES (1, 'p'), (1, 'p'), (1, 'p'), (2, NULL), (2, NULL), (3, 'q'), (NULL, NULL);
INSERT INTO b VALUES (1, 'p'), (1, 'p'), (2, NULL), (4, 'q'), (NULL, NULL), (NULL, NULL);

FROM a UNION FROM b;
---- unordered
2 | NULL
3 | q
1 | p
4 | q
NULL | NULL

SELECT count(*) FROM (FROM a UNION ALL FROM b UNION ALL FROM a);
----
20

FROM a INTERSECT FROM b;
---- unordered
2 | NULL
1 | p
NULL | NULL

FROM a INTERSECT ALL FROM b;
---- unordered
1 | p
1 | p
NULL | NULL
2 | NULL

FROM a EXCEPT FROM b;
----
3 | q

FROM a EXCEPT ALL FROM b;
---- unordered
1 | p
3 | q
2 | NULL

SELECT x FROM a EXCEPT ALL SELECT 1 EXCEPT ALL SELECT 1 EXCEPT ALL SELECT 2;
---- unordered
3
1
2
NULL

SELECT x FROM a INTERSECT ALL SELECT x FROM b INTERSECT ALL VALUES (1), (2), (2);
---- unordered
1
2

SELECT 9 UNION SELECT x FROM a INTERSECT SELECT x FROM b EXCEPT SELECT 2;
---- unordered
NULL
1
9

SELECT x, x FROM a UNION SELECT 1, 2;
---- unordered
1 | 1
3 | 3
2 | 2
NULL | NULL
1 | 2

SELECT 1 UNION ALL SELECT 2.5 UNION ALL SELECT NULL;
---- unordered
1.0
2.5
NULL

SELECT 1 UNION ALL SELECT 'one';
---- unordered
1
one

SELECT 1 INTERSECT SELECT 1.0;
----
1.0

SELECT x AS k FROM a UNION SELECT x FROM b ORDER BY k DESC LIMIT 2;
----
4
3

SELECT a.x FROM a UNION SELECT x FROM b ORDER BY a.x;
----
1
2
3
4
NULL

SELECT x FROM a UNION SELECT x FROM b ORDER BY -x LIMIT 1;
----
4

(SELECT x FROM a ORDER BY x LIMIT 1) UNION ALL (SELECT x FROM b ORDER BY x DESC LIMIT 1);
---- unordered
1
4

SELECT 1 AS p, 2 AS q UNION ALL BY NAME SELECT 3 AS q, 4 AS r;
---- unordered
1 | 2 | NULL
NULL | 3 | 4

SELECT x FROM a UNION FROM b;
---- error TYPE: different numbers of columns: 1 and 2

SELECT 1 AS k UNION SELECT DATE '2020-01-01';
---- error TYPE: UNION cannot mix INTEGER and DATE in column "k"

SELECT x FROM a UNION SELECT x FROM b ORDER BY y;
---- error NAME: "y" does not exist

-- ORDER BY may name or repeat an item of any branch.
SELECT 2 AS p UNION SELECT 1 AS q ORDER BY q;
----
1
2

SELECT x + 1 FROM a UNION SELECT 9 ORDER BY x + 1 DESC;
----
9
4
3
2
NULL
