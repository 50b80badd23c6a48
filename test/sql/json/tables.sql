CREATE TABLE t (id INTEGER, j JSON);
INSERT INTO t VALUES (1, '{"a": 1, "b": [true, "x"]}'), (2, '[null, {}]'), (3, '5'), (4, NULL), (5, '[]');

SELECT id, e.* FROM t, json_each(j) e ORDER BY id, key;
----
1 | a | 1 | INTEGER | 1
1 | b | [true,"x"] | ARRAY | NULL
2 | 0 | null | NULL | NULL
2 | 1 | {} | OBJECT | NULL
3 | NULL | 5 | INTEGER | 5

SELECT key, value FROM t, json_each(j->'$.b') UNION ALL SELECT key, value FROM json_each('{"q": [7]}', '$.q');
---- unordered
0 | true
1 | "x"
0 | 7

SELECT * FROM JSON_TABLE('[{"a":"3"},{"a":2},{"b":1},{"a":[1,2]}]', '$[*]' COLUMNS (
  n FOR ORDINALITY,
  text VARCHAR(100) PATH '$.a' DEFAULT '111' ON EMPTY DEFAULT '999' ON ERROR,
  doc JSON PATH '$.a' DEFAULT '{"x": 333}' ON EMPTY,
  has_b INT EXISTS PATH '$.b',
  a INT)) AS tt;
----
1 | 3 | "3" | 0 | 3
2 | 2 | 2 | 0 | 2
3 | 111 | {"x":333} | 1 | NULL
4 | 999 | [1,2] | 0 | NULL

-- Sibling paths take turns, and a row without nested matches is kept.
SELECT * FROM JSON_TABLE('[{"a":1,"b":[11,111],"c":[{"d":[5,6]},{}]},{"a":2}]', '$[*]' COLUMNS (
  a INT PATH '$.a',
  NESTED PATH '$.b[*]' COLUMNS (b INT PATH '$'),
  NESTED '$.c[*]' COLUMNS (n FOR ORDINALITY, NESTED PATH '$.d[*]' COLUMNS (d INT PATH '$')))) x;
----
1 | 11 | NULL | NULL
1 | 111 | NULL | NULL
1 | NULL | 1 | 5
1 | NULL | 1 | 6
1 | NULL | 2 | NULL
2 | NULL | NULL | NULL

SELECT id, a, b FROM t LEFT JOIN JSON_TABLE(j, '$' COLUMNS (a INT PATH '$.a', NESTED PATH '$.b[*]' COLUMNS (b TEXT PATH '$'))) x ON true WHERE id IN (1, 4) ORDER BY id, b;
----
1 | 1 | true
1 | 1 | x
4 | NULL | NULL

SELECT * FROM JSON_TABLE('[{}]', '$[*]' COLUMNS (a INT PATH '$.a' ERROR ON EMPTY)) x;
---- error FUNCTION: no value

SELECT * FROM JSON_TABLE('[]', '$[*]' COLUMNS (a INT, A INT)) x;
---- error NAME: two columns
