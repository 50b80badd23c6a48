CREATE TABLE t (id INTEGER, j JSON);
INSERT INTO t VALUES (1, '{"a": {"b": [10, 20, {"c": "x\ty"}], "n": null}, "k y": true, "s": "Fred", "p": "}\"]\\", "z": 1.50}'), (2, '[1, [2, 3], {"b": 4}]'), (3, '"text"'), (4, NULL);

SELECT j->'$.s', j->>'$.s', j->"$.a.b[1]", j->>"$.""k y""", j->'$.a.n', j->>'$.a.n', j->'$.z', j->'$.nope' FROM t ORDER BY id;
----
"Fred" | Fred | 20 | true | null | null | 1.50 | NULL
NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL

-- A value that is not an array is its own first and last element.
SELECT j->'$[1]', j->'$[last]'->'$.b', j->'$[last-1][0]', j->'$[0 to 1]'->>'$[0].s', j->'$[1 to last]', j->'$[*]' FROM t ORDER BY id;
----
NULL | NULL | NULL | Fred | NULL | NULL
[2,3] | 4 | 2 | NULL | [[2,3],{"b":4}] | [1,[2,3],{"b":4}]
NULL | NULL | NULL | NULL | NULL | NULL
NULL | NULL | NULL | NULL | NULL | NULL

SELECT j->'$**.b', j->'$.a.*', json_extract(j, '$.s', '$[1][*]', '$.z'), json_query(j, '$.a.b[2]') FROM t WHERE id < 3 ORDER BY id;
----
[[10,20,{"c":"x\ty"}]] | [[10,20,{"c":"x\ty"}],null] | ["Fred",1.50] | {"c":"x\ty"}
[4] | NULL | [2,3] | NULL

SELECT j->'a'->'b'->0, j->'a'->'b'->-2, j->>'k y', j->'a'->'b'->id, j->>'$.p', j->>'$.a.b[2].c' = E'x\ty' FROM t WHERE id = 1;
----
10 | 20 | true | 20 | }"]\ | true

SELECT json_extract(j, p) FROM t, (VALUES (1, '$.s'), (2, '$.z'), (3, NULL)) v(n, p) WHERE id = 1 ORDER BY n;
----
"Fred"
1.50
NULL

-- An arrow binds tightly, and is a lambda only where one is expected.
SELECT upper(j->>'$.s'), if(j->'$.z' = 1.5 AND id = 1, 'y', 'n'), j->'$.z' + 1, j->>'$.a.b[0]'::INT * 2, list_transform([j], x -> x->>'$.s'), list_transform([1], x -> '$.a') FROM t WHERE id = 1;
----
FRED | y | 2.5 | 20 | [Fred] | [$.a]

SELECT j->'$.a[' FROM t WHERE false;
---- error SYNTAX: Invalid JSON path '$.a['

SELECT json_extract(j, 'a') FROM t;
---- error SYNTAX: Invalid JSON path

SELECT j->'$**' FROM t;
---- error SYNTAX: Invalid JSON path

SELECT j->'$[3 to 1]' FROM t;
---- error SYNTAX: a range ends before it starts

SELECT json_extract('{}', '$' || repeat('.*', 64));
---- error LIMIT: 63 steps

SELECT json_exists(j, '$.a.n'), json_type(j), json_length(j), json_array_length(j), json_keys(j), json_length(j, '$.a.b'), json_type(j, '$.z') FROM t ORDER BY id;
----
true | OBJECT | 5 | 0 | ["a","k y","s","p","z"] | 3 | DOUBLE
false | ARRAY | 3 | 3 | NULL | NULL | NULL
false | STRING | 1 | 0 | NULL | NULL | NULL
NULL | NULL | NULL | NULL | NULL | NULL | NULL

SELECT x IS JSON, x IS NOT JSON, x IS JSON OBJECT, x IS JSON ARRAY, x IS JSON SCALAR, json_valid(x) FROM (VALUES (' {}'), ('[]'), ('1'), ('{'), (NULL)) v(x);
----
true | false | true | false | false | true
true | false | false | true | false | true
true | false | false | false | true | true
false | true | false | false | false | false
NULL | NULL | NULL | NULL | NULL | NULL

SELECT json_unquote('"a\u00e9"'), json_unquote('[1, 2]'), json_quote('a"b');
----
aé | [1, 2] | "a\"b"

SELECT json_value(j, '$.s'), json_value(j, '$.z' RETURNING DECIMAL(4, 1)), json_value(j, '$.a'), json_value(j, '$.a.n' DEFAULT 'd' ON EMPTY DEFAULT 'e' ON ERROR), json_value(j, '$.s' RETURNING SIGNED), json_value(j, '$.a.b' RETURNING JSON)->0, json_value(j, '$**.c') = E'x\ty' FROM t WHERE id = 1;
----
Fred | 1.5 | NULL | NULL | NULL | 10 | true

SELECT json_value(j, '$[1]' RETURNING INT DEFAULT -1 ON EMPTY DEFAULT -2 ON ERROR), json_value(j, '$.s' RETURNING CHAR(2) NULL ON EMPTY DEFAULT '?' ON ERROR) FROM t ORDER BY id;
----
-1 | ?
-2 | NULL
-1 | NULL
NULL | NULL

SELECT id FROM t WHERE JSON_VALUE(j, '$.s' RETURNING CHAR) = 'Fred';
----
1

SELECT json_value(j, '$.s' ERROR ON EMPTY ERROR ON ERROR) FROM t WHERE id = 1;
----
Fred

SELECT json_value(j, '$.s' ERROR ON EMPTY) FROM t;
---- error FUNCTION: no value at the JSON path $.s

SELECT json_value(j, '$.s' RETURNING INT ERROR ON ERROR) FROM t;
---- error CONVERSION: Fred

SELECT json_value(j, '$.a' ERROR ON ERROR) FROM t;
---- error FUNCTION: an object

SELECT json_value(j, '$.a' NULL ON ERROR ERROR ON ERROR) FROM t;
---- error SYNTAX: only one ON ERROR

-- What ->> gives is used as a number without rounding, and null is then NULL.
CREATE TABLE prices (id INTEGER, j JSON);
INSERT INTO prices VALUES (19, '{"p": 19.4}'), (2, '{"p": null}'), (3, '{"p": "20"}'), (9007199254740993, '{"p": 9007199254740993}');

SELECT j->>'$.p' > 19, j->>'$.p' = id, json_value(j, '$.p') IN (19, 20), j->>'$.p' = 9007199254740992 FROM prices ORDER BY id;
----
NULL | NULL | NULL | NULL
true | false | true | false
true | false | false | false
true | true | false | false

SELECT sum(j->>'$.p'), max(j->>'$.p' * 2), count(CAST(j->>'$.p' AS INT)) FROM prices WHERE id < 100;
----
39.4 | 40.0 | 2
