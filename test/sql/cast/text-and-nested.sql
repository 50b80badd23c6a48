SELECT 'héllo'::VARCHAR(5), TRY_CAST('héllo!' AS VARCHAR(5)), TRY_CAST(123456 AS VARCHAR(5));
----
héllo | NULL | NULL

SELECT 'too long for this'::VARCHAR(5);
---- error CONVERSION: 'too long for this' to VARCHAR(5): it is too long

SELECT '\x00ab\xFF'::BLOB, TRY_CAST('\q' AS BLOB), NULL::DATE;
----
\x00ab\xFF | NULL | NULL

SELECT ['a b', 'a,b', '', 'null', 'it''s', NULL]::TEXT, {'a': 'x,y', 'b': [1, 2]}::TEXT;
----
[a b, 'a,b', '', 'null', 'it\'s', NULL] | {'a': 'x,y', 'b': [1, 2]}

CREATE TABLE t (id INTEGER, l TEXT[]);
INSERT INTO t VALUES (1, ['1', NULL, '2.5']), (2, []), (3, NULL), (4, ['x', '4']);

SELECT TRY_CAST(l AS INTEGER[]), TRY_CAST(l AS FLOAT[]) FROM t ORDER BY id;
----
[1, NULL, 3] | [1.0, NULL, 2.5]
[] | []
NULL | NULL
[NULL, 4] | [NULL, 4.0]

SELECT l::INTEGER[] FROM t;
---- error CONVERSION: 'x' to INTEGER

SELECT '[[1, 2], null, []]'::INTEGER[][], '[a, ''b,c'', "d"]'::TEXT[], TRY_CAST('[1, 2' AS INTEGER[]);
----
[[1, 2], NULL, []] | [a, 'b,c', d] | NULL

SELECT '{b: x, ''a'': 1}'::STRUCT(a INTEGER, b TEXT), {'a': 1, 'b': 2}::STRUCT(b FLOAT, c TEXT), ROW(1, '2')::STRUCT(x TEXT, y INTEGER);
----
{'a': 1, 'b': x} | {'b': 2.0, 'c': NULL} | {'x': 1, 'y': 2}
