CREATE TABLE t (g INTEGER, k TEXT, v DECIMAL(4, 1), j JSON);
INSERT INTO t VALUES (1, 'a', 1.5, '{"x": 1}'), (1, 'b"', NULL, NULL), (2, 'a', 3, '[]'), (2, 'a', 4, '7');

SELECT json_object(k, v, 'j', j, 'k', k), json_array(g, k, v, j, g = 1, NULL, [g]) FROM t WHERE g = 1 ORDER BY k;
----
{"a":1.5,"j":{"x":1},"k":"a"} | [1,"a",1.5,{"x":1},true,null,[1]]
{"b\"":null,"j":null,"k":"b\""} | [1,"b\"",null,null,true,null,[1]]

SELECT json_object(), json_array(), json_object('a', 1, 2, '[]', 'a', DATE '2024-01-02');
----
{} | [] | {"a":"2024-01-02","2":"[]"}

SELECT json_object(NULL, 1);
---- error FUNCTION: cannot be NULL

SELECT json_object('a');
---- error TYPE: a value after each key

SELECT json_array((repeat('[', 99) || repeat(']', 99))::JSON);
---- error LIMIT: 99

SELECT g, json_arrayagg(v ORDER BY v), json_objectagg(k, j ORDER BY v) FROM t GROUP BY g ORDER BY g;
----
1 | [1.5,null] | {"a":{"x":1},"b\"":null}
2 | [3.0,4.0] | {"a":7}

SELECT json_arrayagg(v), json_objectagg(k, v) FROM t WHERE g = 3;
----
NULL | NULL

SELECT json_arrayagg(v) OVER (ORDER BY v) FROM t WHERE g = 2 ORDER BY v;
----
[3.0]
[3.0,4.0]

SELECT json_set(d, '$.a', 10, '$.c', '[true]'), json_insert(d, '$.a', 10, '$.c', NULL), json_replace(d, '$.a', '[1]'::JSON, '$.c', 1), json_remove(d, '$.b[0]', '$.b[0]', '$.q') FROM (VALUES ('{"a": 1, "b": [2, 3]}')) v(d);
----
{"a":10,"b":[2,3],"c":"[true]"} | {"a":1,"b":[2,3],"c":null} | {"a":[1],"b":[2,3]} | {"a":1,"b":[]}

SELECT json_set('[1]', '$[5]', 2), json_set('1', '$[1]', 2), json_set('1', '$[0]', 2), json_set('{}', '$.a.b', 1), json_set('[1,2]', '$[last]', 3), json_set('{}', '$', 1), json_set(NULL, '$', 1), json_set('{}', NULL, 1);
----
[1,2] | [1,2] | 2 | {} | [1,3] | 1 | NULL | NULL

SELECT json_array_append('["a", ["b"]]', '$[1]', 1, '$[0]', 2, '$[7]', 3, '$', 4);
----
[["a",2],["b",1],4]

SELECT json_set('[]', '$[*]', 1);
---- error FUNCTION: wildcard

SELECT json_remove('[]', '$');
---- error FUNCTION: whole document

SELECT json_merge_patch('{"a":1,"b":{"x":1}}', '{"a":null,"b":{"y":2}}', '{"c":{"d":null}}'), json_merge_patch('[1]', '{"a":1}'), json_merge_patch(NULL, '{}'), json_merge_patch('{}', NULL, '[1]');
----
{"b":{"x":1,"y":2},"c":{}} | {"a":1} | NULL | [1]

SELECT json_contains(d, '1.0', '$.a'), json_contains(d, '1'), json_contains(d, '{"c": {"d": 4}}'), json_contains(d, '[3, 2]', '$.b'), json_contains(d, '2', '$.b'), json_contains(d, '[2, 9]', '$.b'), json_contains(d, '1', '$.q') FROM (VALUES ('{"a": 1, "b": [2, 3], "c": {"d": 4, "e": 5}}')) v(d);
----
true | false | true | true | true | false | NULL
