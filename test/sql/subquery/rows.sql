CREATE TABLE t (a INTEGER, b INTEGER); INSERT INTO t VALUES (1, 1), (2, NULL), (3, 2), (NULL, 7), (NULL, NULL);
CREATE TABLE u (a INTEGER, b INTEGER); INSERT INTO u VALUES (1, 1), (2, 5), (NULL, 3);

SELECT (a, b) > ANY (FROM u WHERE a > 0), (a, b) <= ALL (FROM u WHERE a > 0), (a, b) <> ANY (SELECT 1, 1),
  (a, b) = ALL (FROM u WHERE false)
FROM t ORDER BY a, b;
----
false | true | false | true
true | false | true | true
true | false | true | true
NULL | NULL | true | true
NULL | NULL | NULL | true

-- A row with a NULL is unknown only beside one that agrees in the other columns.
SELECT (a, b) IN (FROM u), (a, b, 1) IN (SELECT a, b, NULL::INTEGER FROM u), (a, b) IN (FROM u WHERE u.b > t.a)
FROM t ORDER BY a, b;
----
true | NULL | false
NULL | NULL | NULL
false | false | false
false | false | false
NULL | NULL | false

SELECT t.a, t.b, u.b FROM t FULL JOIN u ON EXISTS (FROM u w WHERE w.a = t.a AND w.b = u.b) ORDER BY ALL;
----
1 | 1 | 1
2 | NULL | 5
3 | 2 | NULL
NULL | 7 | NULL
NULL | NULL | 3
NULL | NULL | NULL

SELECT (SELECT count(*) FROM t x FULL JOIN u ON (SELECT x.a + u.a) = t.a + 1) FROM t WHERE a < 3 ORDER BY a;
----
7
6

SELECT count(u.*), count(u.a) FROM t LEFT JOIN u USING (a);
----
5 | 2

SELECT count(v.*) FROM t;
---- error NAME: "v"
