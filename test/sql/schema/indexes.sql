CREATE TABLE t (n INTEGER, f FLOAT, d DATE, s TEXT, b BOOLEAN, INDEX (n), KEY by_f (f DESC), UNIQUE INDEX one_s (s));
CREATE INDEX ON t (d); CREATE INDEX ON t (b); CREATE INDEX ON t (n); CREATE INDEX sorted ON t USING BTREE (s);
CREATE INDEX few ON t (n) USING BITMAP; ALTER TABLE t ADD INDEX pair (s, n) USING HASH;

SHOW INDEXES FROM t;
----
t | t_n_idx | n | BTREE | false
t | by_f | f | BTREE | false
t | one_s | s | HASH | true
t | t_d_idx | d | BTREE | false
t | t_b_idx | b | BITMAP | false
t | t_n_idx1 | n | BTREE | false
t | sorted | s | BTREE | false
t | few | n | BITMAP | false
t | pair | s, n | HASH | false

CREATE TABLE u (a INTEGER PRIMARY KEY, b INTEGER, INDEX pair (a, b));

CREATE INDEX few ON u (a);
---- error CONSTRAINT: "few" already exists

CREATE INDEX IF NOT EXISTS few ON u (a); DROP INDEX IF EXISTS nope; ALTER TABLE u DROP INDEX IF EXISTS nope;

CREATE INDEX x ON u (c);
---- error NAME: no column "c"

CREATE INDEX x ON u (a, a);
---- error NAME: named twice

CREATE INDEX x ON u USING gin (a);
---- error NAME: no kind of index "gin"

DROP INDEX pair;
---- error NAME: Several tables

DROP INDEX pair ON u; DROP INDEX pair, few; ALTER TABLE t DROP INDEX sorted;

DROP INDEX u_pkey;
---- error CONSTRAINT: is the primary key

INSERT INTO u VALUES (1, 5), (2, 5), (3, NULL), (4, NULL);

CREATE UNIQUE INDEX one_b ON u (b);
---- error CONSTRAINT: unique index "one_b" of "u" is violated: duplicate key b = 5

DELETE FROM u WHERE a = 2; CREATE UNIQUE INDEX one_b ON u (b);

INSERT INTO u VALUES (9, 5);
---- error CONSTRAINT: duplicate key b = 5

BEGIN; DROP INDEX one_b; INSERT INTO u VALUES (9, 5); ROLLBACK;

INSERT INTO u VALUES (9, 5);
---- error CONSTRAINT: duplicate key b = 5

DROP INDEX one_b; INSERT INTO u VALUES (9, 5);

SELECT a FROM u WHERE b = 5 ORDER BY a;
----
1
9

CREATE TABLE documents (j JSON CHECK (documents.j ->> '$.a' <> '0')); ALTER TABLE documents RENAME j TO body;

INSERT INTO documents VALUES ('{"a": 0}');
---- error CONSTRAINT: CHECK (body ->> '$.a' <> '0')
