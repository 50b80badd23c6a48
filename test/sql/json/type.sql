CREATE TABLE products (id INTEGER PRIMARY KEY, name TEXT NOT NULL, attributes JSON);
INSERT INTO products VALUES (1, 'a', '{"name":"John","age":30}'), (2, 'b', ' [1, 2,3 ,4] '), (3, 'c', '{"":""}'), (4, 'd', NULL), (5, 'e', 'null');

SELECT attributes, attributes IS NULL FROM products ORDER BY id;
----
{"name":"John","age":30} | false
[1,2,3,4] | false
{"":""} | false
NULL | true
null | false

INSERT INTO products VALUES (6, 'Invalid', '{brand:"Example"}');
---- error CONVERSION: Invalid JSON at position 2

SELECT '{"name":"John"'::JSON;
---- error CONVERSION: Invalid JSON at position 15: the text ends too early

SELECT '["é😀",}'::JSON;
---- error CONVERSION: Invalid JSON at position 7

SELECT count(TRY_CAST(x AS JSON)) FROM (VALUES ('{"a":1,}'), ('{"name":John}'), ('{name}'), ('[1,2,3,}'), ('NaN'), ('01'), ('TRUE'), ('Null'), (''), ('1.'), ('.5'), ('+1'), ('1e'), ('"\x"'), ('1 2'), ('-')) t(x);
----
0

-- Numbers stay as written, the last of two keys wins, and escapes take one form.
SELECT x::JSON FROM (VALUES ('[123456789012345678901234567890123456789012345, 0.10000000000000000000000000001, -10.22e2, 1.0]'), ('{"b": 1, "a": {"c": 1, "\u0063": 2}, "b": 3}'), ('"\u00e9\/\u000a\u0001\ud83d\ude00\uD800"')) t(x);
----
[123456789012345678901234567890123456789012345,0.10000000000000000000000000001,-10.22e2,1.0]
{"b":3,"a":{"c":2}}
"é/\n\u0001😀\ud800"

SELECT length((repeat('[', 99) || repeat(']', 99))::JSON::TEXT);
----
198

SELECT (repeat('[', 100) || repeat(']', 100))::JSON;
---- error LIMIT: 99

SELECT x::JSON FROM (VALUES (X'5B22C3A9225D'), (X'EFBBBF31'), (X'5B002200E90022005D00'), (X'FEFF0031'), (X'0000003100000032'), (X'FFFE000031000000')) t(x);
----
["é"]
1
["é"]
1
12
1

SELECT X'22FF22'::JSON;
---- error CONVERSION: Invalid JSON

SELECT '{"a": 1}'::JSON::MEDIUMTEXT, '"x"'::JSON::LONGTEXT, '"12"'::JSON::INT, '2.5'::JSON::FLOAT, 'true'::JSON::INT, 'null'::JSON::INT, '"2024-02-29"'::JSON::DATE, '[1,null]'::JSON::INT[], '{"a":[1]}'::JSON::STRUCT(a JSON, b INT);
----
{"a":1} | "x" | 12 | 2.5 | 1 | NULL | 2024-02-29 | [1, NULL] | {'a': [1], 'b': NULL}

SELECT '{}'::JSON::INT;
---- error CONVERSION: {}

SELECT 1.50::JSON, true::JSON, DATE '2024-01-02'::JSON, {'a': [1, NULL], 'b': 'x"'}::JSON, 1e100::JSON;
----
1.50 | true | "2024-01-02" | {"a":[1,null],"b":"x\""} | 1e+100

CREATE TABLE v (j JSON);
INSERT INTO v VALUES ('true'), ('false'), ('[1,2]'), ('[1]'), ('[]'), ('{"a":1,"b":2}'), ('{"b":2.0,"a":1}'), ('"b"'), ('"a b"'), ('"a"'), ('1e200'), ('10'), ('1e1'), ('9.5'), ('0.05'), ('-0'), ('-0.5'), ('-2'), ('-1e200'), ('null'), (NULL);

SELECT j, count(*) FROM v GROUP BY j ORDER BY j;
----
null | 1
-1e200 | 1
-2 | 1
-0.5 | 1
-0 | 1
0.05 | 1
9.5 | 1
10 | 2
1e200 | 1
"a" | 1
"a b" | 1
"b" | 1
{"a":1,"b":2} | 2
[] | 1
[1] | 1
[1,2] | 1
false | 1
true | 1
NULL | 1

SELECT count(DISTINCT j), len(list(DISTINCT j)), min(j), max(j), count(DISTINCT [j]) FROM v;
----
18 | 19 | null | true | 19

SELECT count(*) FROM v a JOIN v b USING (j);
----
24

SELECT count(*) FROM v WHERE j IN (SELECT '{"b":2,"a":1.00}'::JSON);
----
2

SELECT count(*) FROM (SELECT j FROM v INTERSECT SELECT '10.0'::JSON);
----
1

SELECT max(n), max(r) FROM (SELECT count(*) OVER (PARTITION BY j) n, dense_rank() OVER (ORDER BY j) r FROM v);
----
2 | 19

-- Text is parsed only if it is an object, an array or a quoted string.
SELECT count(*) FILTER (j = 'a'), count(*) FILTER (j = '"a"'), count(*) FILTER (j = '10'), count(*) FILTER (j = 10), count(*) FILTER (j = '{"b": 2, "a": 1}'), count(*) FILTER (j = true), count(*) FILTER (j IN ('b', 9.5, '[1]')), count(*) FILTER (j BETWEEN 0 AND 10) FROM v;
----
1 | 1 | 0 | 2 | 2 | 1 | 3 | 5

SELECT greatest('9'::JSON, '10'::JSON), coalesce(NULL::JSON, '{ }');
----
10 | {}

DESCRIBE v;
----
j | JSON | YES | NULL | NULL | NULL
