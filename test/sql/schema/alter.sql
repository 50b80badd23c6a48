CREATE TABLE t (id INTEGER PRIMARY KEY, junk TEXT UNIQUE, n INTEGER CHECK (t.n >= 0), s TEXT);
INSERT INTO t SELECT i, 'j' || i, i % 10, CAST(i AS TEXT) FROM range(300) r(i);
ALTER TABLE t DROP COLUMN junk, ADD COLUMN tag TEXT NOT NULL DEFAULT 'old', ADD later DATE;
ALTER TABLE t ALTER COLUMN tag SET DEFAULT 'new'; INSERT INTO t (id, n) VALUES (300, 1);

SELECT * FROM t WHERE id >= 299 ORDER BY id;
----
299 | 9 | 299 | old | NULL
300 | 1 | NULL | new | NULL

ALTER TABLE t ADD COLUMN N INTEGER;
---- error CONSTRAINT: already has a column "N"

ALTER TABLE t ADD COLUMN IF NOT EXISTS n TEXT, DROP COLUMN IF EXISTS nope; ALTER TABLE IF EXISTS nope ADD a INTEGER;

ALTER TABLE t ADD COLUMN must INTEGER NOT NULL;
---- error CONSTRAINT: "must" is NOT NULL

ALTER TABLE t ADD COLUMN same INTEGER DEFAULT 1 UNIQUE;
---- error CONSTRAINT: duplicate key same = 1

ALTER TABLE t ADD COLUMN fine INTEGER, DROP COLUMN id;
---- error CONSTRAINT: "t_pkey" depends on it

SELECT fine FROM t;
---- error NAME: "fine" does not exist

-- A CHECK follows its column and its table to new names.
ALTER TABLE t RENAME COLUMN n TO "order"; ALTER TABLE t RENAME TO u;

UPDATE u SET "order" = -1 WHERE id = 7;
---- error CONSTRAINT: CHECK ("order" >= 0), is violated by order = -1

ALTER TABLE u RENAME COLUMN s TO tag;
---- error CONSTRAINT: already has a column

ALTER TABLE u ALTER COLUMN s SET NOT NULL;
---- error CONSTRAINT: "s" is NOT NULL

ALTER TABLE u ALTER COLUMN id DROP NOT NULL;
---- error CONSTRAINT: must be NOT NULL

ALTER TABLE u MODIFY COLUMN tag INTEGER;
---- error CONVERSION: old

ALTER TABLE u MODIFY COLUMN s VARCHAR(2);
---- error CONVERSION: 100

ALTER TABLE u MODIFY COLUMN s INTEGER DEFAULT 0; ALTER TABLE u ALTER id TYPE FLOAT USING id / 2;

SELECT sum(s), max(id), count(*) FROM u;
----
44850 | 150.0 | 301

INSERT INTO u (id) VALUES (0.5);
---- error CONSTRAINT: duplicate key id = 0.5

ALTER TABLE u ALTER id TYPE INTEGER;
---- error CONSTRAINT: duplicate key

ALTER TABLE u ADD COLUMN r FLOAT DEFAULT random(), ADD COLUMN serial INTEGER AUTO_INCREMENT UNIQUE;
INSERT INTO u (id) VALUES (-1);

SELECT count(DISTINCT r), min(serial), max(serial), count(s) FROM u;
----
302 | 1 | 302 | 301

ALTER TABLE u ADD CONSTRAINT small CHECK (s < 299);
---- error CONSTRAINT: "small" of "u", CHECK (s < 299), is violated by s = 299

ALTER TABLE u ADD CONSTRAINT small CHECK (s + "order" < 1000);

ALTER TABLE u DROP COLUMN s;
---- error CONSTRAINT: "small" depends on it

ALTER TABLE u DROP CONSTRAINT smal;
---- error NAME: did you mean "small"

ALTER TABLE u DROP CONSTRAINT small, DROP CONSTRAINT IF EXISTS small, DROP s, DROP r, DROP CONSTRAINT t_pkey;
ALTER TABLE u ADD PRIMARY KEY (serial), ALTER tag DROP DEFAULT, ALTER tag DROP NOT NULL;

DESCRIBE u;
----
id | DOUBLE | NO | NULL | NULL | NULL
order | BIGINT | YES | NULL | NULL | NULL
tag | VARCHAR | YES | NULL | NULL | NULL
later | DATE | YES | NULL | NULL | NULL
serial | BIGINT | NO | PRI | NULL | auto_increment

BEGIN; ALTER TABLE u DROP tag, ADD tag INTEGER DEFAULT 4; ALTER TABLE u MODIFY later TEXT; DELETE FROM u; ROLLBACK;

SELECT tag, count(*) FROM u GROUP BY 1 ORDER BY 1;
----
new | 2
old | 300

CREATE TABLE one (a INTEGER);

ALTER TABLE one DROP COLUMN a;
---- error CONSTRAINT: would have no columns

ALTER TABLE one RENAME TO U;
---- error CONSTRAINT: already exists
