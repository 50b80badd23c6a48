CREATE TABLE t (id INTEGER PRIMARY KEY, email TEXT UNIQUE);
INSERT INTO t SELECT i, 'a rather long address ' || i FROM range(500) r(i);

INSERT INTO t VALUES (500, 'x'), (7, 'y');
---- error CONSTRAINT: The primary key "t_pkey" of "t" is violated: duplicate key id = 7

INSERT INTO t VALUES (500, 'it''s'), (501, 'it''s');
---- error CONSTRAINT: The unique constraint "t_email_key" of "t" is violated: duplicate key email = 'it''s'

INSERT INTO t VALUES (NULL, 'x');
---- error CONSTRAINT: "t"."id" is NOT NULL

-- Keys are judged at the end of the statement, and NULLs never clash.
UPDATE t SET id = id + 1; UPDATE t SET id = 501 - id; INSERT INTO t VALUES (501, NULL), (502, NULL);

UPDATE t SET id = id + 1 WHERE id < 10;
---- error CONSTRAINT: duplicate key id = 10

SELECT count(*), sum(id), count(email) FROM t;
----
502 | 126253 | 500

BEGIN; DELETE FROM t WHERE id = 3; INSERT INTO t VALUES (3, 'back'); COMMIT;

SELECT email FROM t WHERE id = 3;
----
back

CREATE TABLE pairs (a INTEGER, b TEXT, c DATE, CONSTRAINT both_parts PRIMARY KEY (a, b), UNIQUE (b, c));
INSERT INTO pairs VALUES (1, 'x', NULL), (1, 'y', '2024-01-01'), (2, 'x', NULL);

INSERT INTO pairs VALUES (1, 'y', NULL);
---- error CONSTRAINT: "both_parts" of "pairs" is violated: duplicate key (a, b) = (1, 'y')

INSERT INTO pairs VALUES (3, 'y', '2024-01-01');
---- error CONSTRAINT: (b, c) = ('y', 2024-01-01)

CREATE TABLE bad (a INTEGER PRIMARY KEY, b INTEGER PRIMARY KEY);
---- error CONSTRAINT: already has a primary key

CREATE TABLE bad (a INTEGER, CONSTRAINT c UNIQUE (a), CONSTRAINT c CHECK (a > 0));
---- error CONSTRAINT: named "c"

SELECT * FROM bad;
---- error NAME: does not exist
