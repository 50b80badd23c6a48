CREATE TABLE t (id INTEGER, l INTEGER[], s TEXT);
INSERT INTO t VALUES (1, [10, NULL, 30], 'a part longer than a view,b'), (2, [], 'c'), (3, NULL, NULL), (4, [40], 'd,e');

SELECT id, unnest(l) FROM t;
----
1 | 10
1 | NULL
1 | 30
4 | 40

-- The shorter list is padded.
SELECT id, unnest(l), unnest(string_split(s, ',')) FROM t;
----
1 | 10 | a part longer than a view
1 | NULL | b
1 | 30 | NULL
2 | NULL | c
4 | 40 | d
4 | NULL | e

SELECT id, x FROM t, unnest(l) u(x) WHERE x > 10 ORDER BY id;
----
1 | 30
4 | 40

SELECT unnest([[1, 2], [], NULL]), unnest([{'a': true}]);
----
[1, 2] | {'a': true}
[] | NULL
NULL | NULL

-- Lists longer than a batch, and batches that span lists.
SELECT count(*), sum(x), sum(n) FROM (SELECT n, unnest(range(n * 700)) AS x FROM range(8) r(n));
----
19600 | 34290200 | 98000

SELECT unnest(range(n * 5000)) FROM range(3) r(n) LIMIT 2 OFFSET 4999;
----
4999
0
