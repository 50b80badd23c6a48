CREATE TABLE t (a INTEGER PRIMARY KEY);

SAVEPOINT s;
---- error CONSTRAINT: only in a transaction

BEGIN; INSERT INTO t VALUES (1); SAVEPOINT first; INSERT INTO t VALUES (2); SAVEPOINT second; UPDATE t SET a = a + 10;
CREATE TABLE u (a INTEGER); ALTER TABLE t ADD b TEXT; ROLLBACK TO SAVEPOINT second;

SELECT * FROM t ORDER BY a;
----
1
2

SHOW TABLES;
----
t

-- A savepoint outlives a rollback to it, but those after it do not.
ROLLBACK TO first; INSERT INTO t VALUES (2), (3); ROLLBACK TO FIRST;

ROLLBACK TO second;
---- error NAME: no savepoint "second"

-- A failed statement leaves the transaction as it was.
INSERT INTO t VALUES (4), (1);
---- error CONSTRAINT: duplicate key

-- A repeated name hides the earlier savepoint until it is released.
INSERT INTO t VALUES (5); SAVEPOINT first; DELETE FROM t; ROLLBACK TO first; RELEASE SAVEPOINT first;

SELECT * FROM t ORDER BY a;
----
1
5

ROLLBACK TO first; INSERT INTO t VALUES (6); RELEASE first; COMMIT;

SELECT * FROM t ORDER BY a;
----
1
6
