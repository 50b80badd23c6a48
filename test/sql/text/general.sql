CREATE TABLE t (id INTEGER, a INTEGER, b INTEGER, f FLOAT, s TEXT);
INSERT INTO t VALUES (1, 1, 5000000000, 0.5, 'b'), (2, NULL, -3, 'NaN', 'a string longer than a view'), (3, 7, NULL, NULL, NULL), (4, NULL, NULL, -1, '');

SELECT id, greatest(a, b), least(a, b, 2), greatest(f, a), least(f, 0), greatest(s, 'a'), least([a], [b]), greatest(a > 1, b > 1),
  greatest(a::HUGEINT * 100000000000000000000, b)
FROM t ORDER BY id;
----
1 | 5000000000 | 1 | 1.0 | 0.0 | b | [1] | true | 100000000000000000000
2 | -3 | -3 | nan | 0.0 | a string longer than a view | [-3] | false | -3
3 | 7 | 2 | 7.0 | 0.0 | a | [7] | true | 700000000000000000000
4 | NULL | 2 | -1.0 | -1.0 | a | [NULL] | NULL | NULL

SELECT typeof(a), typeof(f), typeof([s]), typeof(NULL), typeof(1.5) FROM t WHERE id = 4;
----
INTEGER | FLOAT | TEXT[] | NULL | DECIMAL(2,1)

SELECT count(DISTINCT hash(a)), count(*) FILTER (WHERE hash(a) = hash(7)), min(hash(a, s)) >= 0 FROM t;
----
3 | 1 | true

SELECT count(DISTINCT u), bool_and(u LIKE '________-____-4___-____-____________') FROM (SELECT uuid() AS u FROM range(3000));
----
3000 | true

SELECT CASE WHEN id > 9 THEN error('unreached') ELSE id END FROM t WHERE id = 1;
----
1

SELECT CASE WHEN id = 2 THEN error('bad row ' || id) ELSE id END FROM t;
---- error FUNCTION: bad row 2
