CREATE TABLE p (id INTEGER PRIMARY KEY, note TEXT); INSERT INTO p SELECT i, NULL FROM range(300) r(i);
CREATE TABLE plain (p INTEGER REFERENCES p); INSERT INTO plain VALUES (1), (NULL);

INSERT INTO plain VALUES (2), (300);
---- error CONSTRAINT: The foreign key "plain_p_fkey" of "plain" is violated: "p" has no row with id = 300

INSERT INTO plain SELECT * FROM range(301);
---- error CONSTRAINT: no row with id = 300

UPDATE plain SET p = -1 WHERE p = 1;
---- error CONSTRAINT: no row with id = -1

DELETE FROM p WHERE id = 1;
---- error CONSTRAINT: it still refers to the row of "p" with id = 1

TRUNCATE p;
---- error CONSTRAINT: with id = 1

UPDATE p SET id = id + 2;
---- error CONSTRAINT: with id = 1

-- Under NO ACTION another row may take the key over. Under RESTRICT it may not.
UPDATE p SET id = 299 - id; UPDATE p SET note = 'x', id = id;
CREATE TABLE strict (p INTEGER REFERENCES p (id) ON UPDATE RESTRICT ON DELETE RESTRICT); INSERT INTO strict VALUES (2);
UPDATE p SET id = id;

UPDATE p SET id = 299 - id;
---- error CONSTRAINT: "strict_p_fkey"

DROP TABLE p;
---- error CONSTRAINT: Cannot drop "p" without CASCADE

ALTER TABLE p DROP CONSTRAINT p_pkey;
---- error CONSTRAINT: needs that key

ALTER TABLE p MODIFY id TEXT;
---- error CONSTRAINT: depends on it

DROP TABLE plain, strict;
CREATE TABLE c (id INTEGER PRIMARY KEY, p INTEGER REFERENCES p ON DELETE CASCADE ON UPDATE CASCADE);
CREATE TABLE g (c INTEGER REFERENCES c ON DELETE SET NULL, p INTEGER DEFAULT 1 REFERENCES p ON DELETE SET DEFAULT ON UPDATE SET NULL);
INSERT INTO c SELECT i, i // 2 FROM range(600) r(i); UPDATE p SET id = id + 1;
INSERT INTO g VALUES (10, 200), (599, 2), (0, 3);

SELECT min(p), max(p), count(*) FILTER (WHERE p = id // 2 + 1) FROM c;
----
1 | 300 | 600

ALTER TABLE p RENAME TO parent; ALTER TABLE parent RENAME id TO k; DELETE FROM parent WHERE k > 100;
UPDATE parent SET k = -3 WHERE k = 3;

SELECT *, (SELECT count(*) FROM c) FROM g ORDER BY c;
----
0 | NULL | 200
10 | 1 | 200
NULL | 2 | 200

-- The default must exist too, and a failed action undoes all the others.
DELETE FROM parent;
---- error CONSTRAINT: "parent" has no row with k = 1

SELECT count(*) FROM c;
----
200

DROP TABLE parent CASCADE; INSERT INTO c VALUES (1000, 1000);

-- A table may refer to itself, and to rows of the same statement.
CREATE TABLE tree (up INTEGER REFERENCES tree ON DELETE CASCADE ON UPDATE CASCADE, id INTEGER PRIMARY KEY);
INSERT INTO tree SELECT nullif(i // 2, 0), i FROM range(255, 0, -1) r(i); UPDATE tree SET id = id * 10; DELETE FROM tree WHERE id = 20;

SELECT count(*), max(up) FROM tree;
----
128 | 1270

-- Several columns, in another order than the key's. A NULL in any of them exempts the row.
CREATE TABLE two (a INTEGER, b TEXT, UNIQUE (a, b)); INSERT INTO two VALUES (1, 'x'), (2, 'y');
CREATE TABLE ref (b VARCHAR(5), a INTEGER, FOREIGN KEY (b, a) REFERENCES two (b, a) ON UPDATE CASCADE);
INSERT INTO ref VALUES ('x', 1), ('z', NULL); UPDATE two SET b = 'w' WHERE a = 1;

INSERT INTO ref VALUES ('y', 1);
---- error CONSTRAINT: (b, a) = ('y', 1)

SELECT * FROM ref ORDER BY b;
----
w | 1
z | NULL

ALTER TABLE ref ADD CONSTRAINT late FOREIGN KEY (a) REFERENCES tree;
---- error CONSTRAINT: "late" of "ref" is violated: "tree" has no row with id = 1

CREATE TABLE bad (a INTEGER REFERENCES two);
---- error CONSTRAINT: no primary key to refer to

CREATE TABLE bad (a INTEGER REFERENCES two (a));
---- error CONSTRAINT: no primary key or unique index on (a)

CREATE TABLE bad (a TEXT REFERENCES tree);
---- error TYPE: cannot refer to "id"

CREATE TABLE bad (a INTEGER REFERENCES two (a, b));
---- error TYPE: has 1 column

CREATE TEMP TABLE bad (a INTEGER REFERENCES tree);
---- error CONSTRAINT: temporary

CREATE TABLE prices (x DECIMAL(5, 2) PRIMARY KEY); CREATE TABLE fine (x DECIMAL(9, 3) REFERENCES prices);
INSERT INTO prices VALUES (2.25); INSERT INTO fine VALUES (2.25);

INSERT INTO fine VALUES (2.251);
---- error CONSTRAINT: no row with x = 2.251

-- Two tables that pass a swap back and forth never settle.
CREATE TABLE a (id INTEGER PRIMARY KEY); CREATE TABLE b (id INTEGER PRIMARY KEY REFERENCES a ON UPDATE CASCADE);
INSERT INTO a VALUES (1), (2); INSERT INTO b FROM a; ALTER TABLE a ADD FOREIGN KEY (id) REFERENCES b ON UPDATE CASCADE;
UPDATE a SET id = id + 10;

-- settings: default
UPDATE a SET id = 23 - id;
---- error LIMIT: cascades over
