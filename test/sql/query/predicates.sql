-- Comparisons and conditionals over every mix of values and NULL.
CREATE TABLE p (a INTEGER, b INTEGER);
INSERT INTO p VALUES (1, 1), (1, 2), (2, 1), (1, NULL), (2, NULL), (NULL, 1), (NULL, NULL);

SELECT a, b, a IS DISTINCT FROM b, a IS NOT DISTINCT FROM b, a IS NULL, b IS NOT NULL FROM p;
---- unordered
1 | 1 | false | true | false | true
1 | 2 | true | false | false | true
2 | 1 | true | false | false | true
1 | NULL | true | false | false | false
2 | NULL | true | false | false | false
NULL | 1 | true | false | true | true
NULL | NULL | false | true | true | false

SELECT a, b, (a = b) IS TRUE, (a = b) IS NOT TRUE, (a = b) IS FALSE, (a = b) IS NOT FALSE FROM p;
---- unordered
1 | 1 | true | false | false | true
1 | 2 | false | true | true | false
2 | 1 | false | true | true | false
1 | NULL | false | true | false | true
2 | NULL | false | true | false | true
NULL | 1 | false | true | false | true
NULL | NULL | false | true | false | true

SELECT a, b, a BETWEEN b AND 1, a NOT BETWEEN 2 AND b FROM p;
---- unordered
1 | 1 | true | true
1 | 2 | false | true
2 | 1 | false | true
1 | NULL | NULL | true
2 | NULL | false | NULL
NULL | 1 | NULL | NULL
NULL | NULL | NULL | NULL

SELECT a, b, a IN (1, 3), a NOT IN (1, NULL), a IN (b, 2), a NOT IN (b), a IN (NULL) FROM p;
---- unordered
1 | 1 | true | false | true | false | NULL
1 | 2 | true | false | false | true | NULL
2 | 1 | false | NULL | true | true | NULL
1 | NULL | true | false | NULL | NULL | NULL
2 | NULL | false | NULL | true | NULL | NULL
NULL | 1 | NULL | NULL | NULL | NULL | NULL
NULL | NULL | NULL | NULL | NULL | NULL | NULL

SELECT a IN (), a NOT IN () FROM p WHERE a IS NULL AND b = 1;
----
false | true

SELECT a, b, CASE a WHEN b THEN 'same' WHEN 2 THEN 'two' END, nullif(a, b), ifnull(a, b), if(a < b, a, 0) FROM p;
---- unordered
1 | 1 | same | NULL | 1 | 0
1 | 2 | NULL | 1 | 1 | 1
2 | 1 | two | 2 | 2 | 0
1 | NULL | NULL | 1 | 1 | 0
2 | NULL | two | 2 | 2 | 0
NULL | 1 | NULL | NULL | 1 | 0
NULL | NULL | NULL | NULL | NULL | 0

SELECT nvl(a, 7), nvl2(a, 'set', 'unset'), coalesce(NULL, a, b, 9) FROM p WHERE a IS NULL AND b = 1;
----
7 | unset | 1

-- Rows compare field by field, as the standard has it: NULL matters only if the fields before it are equal.
SELECT a, b, (a, b) = (1, 2), (a, b) <> (1, 2), (a, b) < (1, 2), (a, b) >= (1, 2) FROM p ORDER BY a, b;
----
1 | 1 | false | true | true | false
1 | 2 | true | false | false | true
1 | NULL | NULL | NULL | NULL | NULL
2 | 1 | false | true | false | true
2 | NULL | false | true | false | true
NULL | 1 | false | true | NULL | NULL
NULL | NULL | NULL | NULL | NULL | NULL

SELECT a, b FROM p WHERE (a, b) IS NOT DISTINCT FROM (2, NULL);
----
2 | NULL

SELECT a, b FROM p WHERE (a, b) IN ((1, 2), (2, 1));
---- unordered
1 | 2
2 | 1

SELECT a, b FROM p WHERE (a, b) NOT IN ((1, 2), (1, 1)) ORDER BY a, b;
----
2 | 1
2 | NULL

SELECT a, b FROM p WHERE (a, b) BETWEEN (1, 2) AND (2, 1);
----
1 | 2
2 | 1

SELECT a, b FROM p WHERE (a, b) = (SELECT 1, 2);
----
1 | 2

SELECT (1, 2) = (1, 2, 3);
---- error TYPE: Cannot compare 2 columns with 3

SELECT s LIKE 'a%', s NOT LIKE '_b', s ILIKE 'A%', s LIKE 'a!%' ESCAPE '!', s SIMILAR TO 'a.', s FROM (VALUES ('ab'), ('a%'), ('Abc'), (NULL)) t(s);
---- unordered
true | false | true | false | true | ab
true | true | true | true | true | a%
false | true | true | false | false | Abc
NULL | NULL | NULL | NULL | NULL | NULL

SELECT a, b, a = ANY ([1, 3]), a <> ALL ([2, NULL]), a > ANY ([b, 5]), a >= ALL ([b, 1]) FROM p;
---- unordered
1 | 1 | true | NULL | false | true
1 | 2 | true | NULL | false | false
2 | 1 | false | false | true | true
1 | NULL | true | NULL | NULL | NULL
2 | NULL | false | false | NULL | NULL
NULL | 1 | NULL | NULL | NULL | NULL
NULL | NULL | NULL | NULL | NULL | NULL
