-- Lists, structs, and the functions that make rows.
CREATE TABLE t (id INTEGER, l INTEGER[], s STRUCT(a INTEGER, b TEXT));
INSERT INTO t VALUES (1, [3, NULL, 1], {a: 1, b: 'x'}), (2, [], (2, NULL)), (3, NULL, NULL), (4, [7], {'a': 4, 'b': 'y'});

SELECT [1, 2.5], [], [[1], []], {k: [1]}, ARRAY['a', NULL], struct_pack(p := 1, q := 'z');
----
[1.0, 2.5] | [] | [[1], []] | {'k': [1]} | [a, NULL] | {'p': 1, 'q': z}

SELECT [id, 0], l[1], l[-1], l[2:], l[:1], 'hello'[2:3] FROM t;
---- unordered
[1, 0] | 3 | 1 | [NULL, 1] | [3] | el
[2, 0] | NULL | NULL | [] | [] | el
[3, 0] | NULL | NULL | NULL | NULL | el
[4, 0] | 7 | 7 | [] | [7] | el

SELECT s.a, t.s.b, s['a'], (s).b, {id: id, l: l} FROM t;
---- unordered
1 | x | 1 | x | {'id': 1, 'l': [3, NULL, 1]}
2 | NULL | 2 | NULL | {'id': 2, 'l': []}
NULL | NULL | NULL | NULL | {'id': 3, 'l': NULL}
4 | y | 4 | y | {'id': 4, 'l': [7]}

SELECT s.* FROM t;
---- unordered
1 | x
2 | NULL
NULL | NULL
4 | y

SELECT id FROM t WHERE l = [7] OR s = {a: 1, b: 'x'};
---- unordered
1
4

SELECT s.c FROM t;
---- error NAME: no field "c"

SELECT id.a FROM t;
---- error TYPE: Cannot take the field "a" of INTEGER

SELECT {a: 1, A: 2};
---- error NAME: two fields

SELECT id, unnest(l), unnest([10, 20]) FROM t;
---- unordered
1 | 3 | 10
1 | NULL | 20
1 | 1 | NULL
2 | NULL | 10
2 | NULL | 20
3 | NULL | 10
3 | NULL | 20
4 | 7 | 10
4 | NULL | 20

SELECT unnest(unnest([[1, 2], [3]])) + 1 ORDER BY 1;
----
2
3
4

SELECT unnest(list(id)) * 2 AS x FROM t ORDER BY x DESC LIMIT 2;
----
8
6

SELECT unnest(NULL);
----

SELECT id, x FROM t, unnest(l) u(x);
---- unordered
1 | 3
1 | NULL
1 | 1
4 | 7

SELECT id, x FROM t LEFT JOIN unnest(l) u(x) ON true;
---- unordered
1 | 1
4 | 7
1 | NULL
1 | 3
2 | NULL
3 | NULL

SELECT id, x, n FROM t, unnest(l) WITH ORDINALITY u(x, n);
---- unordered
1 | 1 | 3
4 | 7 | 1
1 | NULL | 2
1 | 3 | 1

SELECT * FROM unnest([1, 2], ['a']) ORDER BY 1;
----
1 | a
2 | NULL

SELECT id FROM t WHERE unnest(l) = 1;
---- error SYNTAX: UNNEST is not allowed in WHERE

SELECT unnest(id) FROM t;
---- error TYPE: UNNEST needs a list, not INTEGER

SELECT range FROM range(3);
---- unordered
0
1
2

SELECT generate_series FROM generate_series(10, 1, -3);
---- unordered
10
7
4
1

SELECT (SELECT count(*) FROM range(0)), (SELECT count(*) FROM range(5, 1)), (SELECT count(*) FROM range(1, 7, 3)),
  (SELECT count(*) FROM generate_series(1, 7, 3)), (SELECT count(*) FROM range(NULL));
----
0 | 0 | 2 | 3 | 0

SELECT sum(i) FROM generate_series(1, 4) i;
----
10

SELECT * FROM range(5, 7) WITH ORDINALITY;
---- unordered
5 | 1
6 | 2

SELECT * FROM range(DATE '2020-01-30', DATE '2020-02-01', INTERVAL 18 HOUR);
---- unordered
2020-01-30 00:00:00
2020-01-30 18:00:00
2020-01-31 12:00:00

SELECT * FROM generate_series(TIMESTAMP '2020-01-01', TIMESTAMP '2020-03-01', INTERVAL 1 MONTH);
---- unordered
2020-01-01 00:00:00
2020-02-01 00:00:00
2020-03-01 00:00:00

SELECT id, list_transform(l, x -> x + id), list_filter(l, x -> x > 1), list_transform(l, (x, i) -> i) FROM t;
---- unordered
1 | [4, NULL, 2] | [3] | [1, 2, 3]
2 | [] | [] | []
3 | NULL | NULL | NULL
4 | [11] | [7] | [1]

SELECT [x * 2 FOR x IN [1, 2, 3] IF x > 1], list_transform([[1], [2, 3]], r -> list_transform(r, x -> x + len(r)));
----
[4, 6] | [[2], [4, 5]]

SELECT list_transform(list(id ORDER BY id), x -> x * 10) FROM t;
----
[10, 20, 30, 40]

SELECT list_transform(l, 1) FROM t;
---- error TYPE: needs a lambda

-- As a whole item, UNNEST spreads a struct.
SELECT unnest({a: 1, b: 2});
----
1 | 2

SELECT unnest(s) FROM (SELECT unnest([{a: 1, b: 2}]) s);
----
1 | 2

SELECT unnest([[1,2],[3]], recursive := true);
---- unordered
1
2
3

SELECT unnest([{a: 1, b: {c: [2], d: 3}}, NULL], recursive := true);
---- unordered
1 | [2] | 3
NULL | NULL | NULL

-- Structs merge by field name.
SELECT [{a:1,b:2},{b:3,a:4}];
----
[{'a': 1, 'b': 2}, {'a': 4, 'b': 3}]

SELECT [{a: 1}, {a: 2.5, b: 'x'}];
----
[{'a': 1.0, 'b': NULL}, {'a': 2.5, 'b': x}]
