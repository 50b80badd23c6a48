CREATE TABLE t (i INTEGER, s TEXT, l INTEGER[]); INSERT INTO t VALUES (2, 'Abc', [3, 1, 2]);

SELECT l[:i], s[:i], l[1:3:2], l[3:1:-1], l @> [1], l <@ [1], l && [2, 9] FROM t;
----
[3, 1] | Ab | [3, 2] | [2, 1, 3] | true | false | true

SELECT s ~~ 'a%', s !~~ 'a%', s ~~* 'a%', s !~~* 'a%', s ^@ 'Ab' FROM t;
----
false | true | true | false | true

SELECT a LIKE b ESCAPE c
FROM (VALUES ('a%', 'a$%', '$'), ('ab', 'a$%', '$'), ('a\b', 'a\b', '$'), ('a\b', 'a\\b', '\'), ('a', 'a', NULL)) v(a, b, c);
----
true
false
true
true
NULL

SELECT s LIKE 'a' ESCAPE s FROM t;
---- error FUNCTION: one ASCII character

SELECT len(range(300000)), range(300000)[-1], (SELECT sum(x) FROM unnest(range(300000)) u(x)), range(300000)[i] FROM t;
----
300000 | 299999 | 44999850000 | 1

SELECT count(DISTINCT uuid()) FROM (FROM range(1500) UNION ALL FROM range(1500));
----
3000
