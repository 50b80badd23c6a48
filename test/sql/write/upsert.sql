CREATE TABLE t (id INTEGER PRIMARY KEY, code TEXT UNIQUE, n INTEGER DEFAULT 0 CHECK (n < 1000));
INSERT INTO t VALUES (1, 'a', 10), (2, 'b', 20);

-- The result is that of inserting the rows one by one.
INSERT INTO t VALUES (1, 'z', 0), (3, 'b', 0), (3, 'c', 30), (4, 'c', 0), (4, NULL, 40), (5, NULL, 50) ON CONFLICT DO NOTHING RETURNING *;
---- unordered
3 | c | 30
4 | NULL | 40
5 | NULL | 50

INSERT INTO t VALUES (6, 'a', 0) ON CONFLICT (id) DO NOTHING;
---- error CONSTRAINT: duplicate key code = 'a'

INSERT INTO t (id, n) VALUES (1, 1), (6, 60), (1, 2), (6, 3) ON CONFLICT (id) DO UPDATE SET n = n + excluded.n;

INSERT INTO t AS old (id, code, n) VALUES (0, 'a', 5), (0, 'b', 500)
ON CONFLICT ON CONSTRAINT t_code_key DO UPDATE SET n = excluded.n WHERE excluded.n > old.n RETURNING id, n;
----
2 | 500

INSERT INTO t VALUES (3, 'q', 1), (99, 'b', 2), (7, 'g', 70) ON DUPLICATE KEY UPDATE n = t.n + VALUES(n);
INSERT OR IGNORE INTO t VALUES (7, 'h', 0); INSERT IGNORE INTO t VALUES (7, 'h', 0);
INSERT OR REPLACE INTO t (id, code) VALUES (4, 'first'), (4, 'd');

SELECT * FROM t ORDER BY id;
----
1 | a | 13
2 | b | 502
3 | c | 31
4 | d | 40
5 | NULL | 50
6 | NULL | 63
7 | g | 70

INSERT INTO t (id) VALUES (1) ON CONFLICT (id) DO UPDATE SET n = 1000;
---- error CONSTRAINT: violated by n = 1000

INSERT INTO t (id) VALUES (1) ON CONFLICT (id) DO UPDATE SET id = 2;
---- error CONSTRAINT: duplicate key id = 2

INSERT INTO t (id) VALUES (1000) ON CONFLICT (id) DO UPDATE SET n = excluded.nope;
---- error NAME: excluded.nope

INSERT INTO t (id) VALUES (1) ON CONFLICT (n) DO NOTHING;
---- error CONSTRAINT: no primary key or unique index on (n)

CREATE TABLE counts (word TEXT, day INTEGER, n INTEGER, PRIMARY KEY (word, day));
INSERT INTO counts SELECT 'word number ' || i % 100, i % 3, 1 FROM range(1000) r(i) ON CONFLICT (day, word) DO UPDATE SET n = n + 1;

SELECT count(*), sum(n), min(n), max(n) FROM counts;
----
300 | 1000 | 3 | 4

CREATE TABLE keyless (a INTEGER); INSERT INTO keyless VALUES (1), (1) ON CONFLICT DO NOTHING;

INSERT OR REPLACE INTO keyless VALUES (1);
---- error CONSTRAINT: no primary key or unique index

INSERT INTO counts SELECT 'same', 0, 1 FROM range(5000) ON CONFLICT DO UPDATE SET n = n + 1;
---- error LIMIT: group them by key first

INSERT INTO counts SELECT 'same', 0, i FROM range(5000) r(i) ON CONFLICT DO NOTHING RETURNING n;
----
0
