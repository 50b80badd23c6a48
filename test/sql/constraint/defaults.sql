CREATE TABLE t (a INTEGER DEFAULT 1 + 2, b TEXT DEFAULT upper('x'), c DATE DEFAULT '2024-01-01', d BOOLEAN DEFAULT true,
  e TIMESTAMP DEFAULT CURRENT_TIMESTAMP, f FLOAT DEFAULT random(), g FLOAT DEFAULT random());
INSERT INTO t DEFAULT VALUES; INSERT INTO t (b, a, f) VALUES (DEFAULT, NULL, DEFAULT), (NULL, DEFAULT, DEFAULT);
INSERT INTO t BY NAME SELECT false AS d;

SELECT a, b, c, d, e > '2020-01-01' FROM t;
----
3 | X | 2024-01-01 | true | true
NULL | X | 2024-01-01 | true | true
3 | NULL | 2024-01-01 | true | true
3 | X | 2024-01-01 | false | true

UPDATE t SET a = DEFAULT, b = DEFAULT;

SELECT sum(a), count(b), count(DISTINCT f), count(*) FILTER (WHERE f = g) FROM t;
----
12 | 4 | 4 | 0

CREATE TABLE bad (a INTEGER DEFAULT 'abc');
---- error CONVERSION: abc

CREATE TABLE bad (a INTEGER, b INTEGER DEFAULT a);
---- error NAME: "a" does not exist

CREATE TABLE n (id INTEGER PRIMARY KEY AUTO_INCREMENT, v TEXT);

INSERT INTO n (v) VALUES ('a'), ('b') RETURNING id;
----
1
2

INSERT INTO n VALUES (NULL, 'c'), (10, 'd'), (DEFAULT, 'e'), (-5, 'f'), (5, 'g'), (NULL, 'h') RETURNING id;
----
3
10
11
-5
5
12

INSERT INTO n VALUES (20, 'i'); DELETE FROM n WHERE id = 20;

INSERT INTO n DEFAULT VALUES RETURNING id;
----
21

UPDATE n SET id = 100 WHERE id = 21; BEGIN; INSERT INTO n (v) VALUES ('lost'); ROLLBACK;
INSERT INTO n SELECT NULL, 'many' FROM range(300); INSERT INTO n (v) SELECT 'many' FROM range(300);
INSERT INTO n (v) SELECT 'none' WHERE false;

SELECT min(id), max(id), count(*) FROM n WHERE v = 'many';
----
102 | 701 | 600

INSERT INTO n VALUES (9223372036854775807, 'last');

INSERT INTO n (v) VALUES ('over');
---- error OVERFLOW: run out of AUTO_INCREMENT

CREATE TABLE bad (a TEXT AUTO_INCREMENT);
---- error TYPE: needs an INTEGER

CREATE TABLE bad (a INTEGER AUTO_INCREMENT, b INTEGER AUTO_INCREMENT);
---- error CONSTRAINT: Only one
