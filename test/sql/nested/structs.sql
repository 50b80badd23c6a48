CREATE TABLE t (id INTEGER, s STRUCT(name TEXT, tags TEXT[], price DECIMAL(20, 2), ok BOOLEAN));
INSERT INTO t VALUES (1, {'name': 'a name longer than a view', 'tags': ['x', NULL], 'price': -12.5, 'ok': true}),
  (2, {'name': NULL, 'tags': [], 'price': NULL, 'ok': false}), (3, NULL);

SELECT id, s.name, s['tags'], s.tags[1], struct_extract(s, 'PRICE'), s.ok, s IS NULL FROM t ORDER BY id;
----
1 | a name longer than a view | [x, NULL] | x | -12.50 | true | false
2 | NULL | [] | NULL | NULL | false | false
3 | NULL | NULL | NULL | NULL | NULL | true

SELECT struct_pack(a := id, b := {'c': id / 2}), row(id, 'x')[2], [s][1].price FROM t ORDER BY id;
----
{'a': 1, 'b': {'c': 0.5}} | x | -12.50
{'a': 2, 'b': {'c': 1.0}} | x | NULL
{'a': 3, 'b': {'c': 1.5}} | x | NULL

SELECT s.nane FROM t;
---- error NAME: did you mean "name"
