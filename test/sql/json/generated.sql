CREATE TABLE json_tab(
  id INT UNSIGNED PRIMARY KEY AUTO_INCREMENT COMMENT 'Primary key',
  json_info JSON COMMENT 'JSON data',
  json_id INT GENERATED ALWAYS AS (json_info -> '$.id') COMMENT 'Virtual field for JSON data',
  json_name VARCHAR(5) GENERATED ALWAYS AS (json_info -> '$.NAME'),
  index json_info_id_idx (json_id)
)COMMENT 'JSON example table';
INSERT INTO json_tab (json_info) VALUES ('{"id": 7, "NAME": "SAM"}'), ('{"id": null}');
ALTER TABLE json_tab ADD COLUMN json_info1 JSON;
ALTER TABLE json_tab ADD INDEX (json_name);
ALTER TABLE json_tab drop COLUMN json_info1;

SELECT id, json_id, json_name FROM json_tab ORDER BY id;
----
1 | 7 | "SAM"
2 | NULL | NULL

SELECT id FROM json_tab WHERE json_info->'$.NAME' = 'SAM';
----
1

INSERT INTO json_tab (json_info) VALUES ('{"id": "seven"}');
---- error CONVERSION: seven

CREATE TABLE jn ( c JSON, g INT GENERATED ALWAYS AS (c->"$.id"));
CREATE INDEX idx1 ON jn(g);
INSERT INTO jn (c) VALUES
('{"id": "1", "name": "Fred"}'), ('{"id": "2", "name": "Wilma"}'),
('{"id": "3", "name": "Barney"}'), ('{"id": "4", "name": "Betty"}');

SELECT c->>"$.name" AS name FROM jn WHERE g <= 2\G
----
Fred
Wilma

SELECT c->>"$.name" FROM jn WHERE c->>"$.id" <= 2;
----
Fred
Wilma

INSERT INTO jn VALUES ('{"id": 1.6, "name": "Dino"}', DEFAULT);
INSERT INTO jn VALUES ('{"id": null, "name": "Nobody"}'), ('{"name": "Absent"}');

-- An index never changes what a comparison of JSON means: null is below every number, and a string above.
SELECT c->>"$.name" FROM jn WHERE c->"$.id" < 1.7;
----
Dino
Nobody

SELECT count(*) FROM jn WHERE c->"$.id" > 100;
----
4

SELECT c->>"$.name" FROM jn WHERE c->"$.id" BETWEEN 1.5 AND 1.7;
----
Dino

UPDATE jn SET c = json_set(c, '$.id', 10) WHERE g = 1 RETURNING g;
----
10

SELECT c->>'$.name' FROM jn WHERE g = 10 OR g = 1;
----
Fred

INSERT INTO jn VALUES ('{}', 1);
---- error CONSTRAINT: generated column

INSERT INTO jn (c, g) SELECT '{}', 1;
---- error CONSTRAINT: generated column

UPDATE jn SET g = 1;
---- error CONSTRAINT: generated column

ALTER TABLE jn DROP COLUMN c;
---- error CONSTRAINT: "g" depends on it

ALTER TABLE jn RENAME COLUMN c TO doc;
ALTER TABLE jn ADD COLUMN twice INT AS (g * 2) STORED;
UPDATE jn SET g = DEFAULT;

SHOW CREATE TABLE jn;
----
jn | CREATE TABLE jn (doc JSON, g INTEGER GENERATED ALWAYS AS (doc->"$.id") VIRTUAL, twice INTEGER GENERATED ALWAYS AS (g * 2) STORED, INDEX idx1 (g) USING BTREE)

SELECT sum(g), sum(twice) FROM jn;
----
21 | 42

ALTER TABLE jn MODIFY g INT AS (length(doc->>'$.name'));

SELECT twice FROM jn WHERE g = 5 ORDER BY 1;
----
10
10

CREATE TABLE keyed (doc JSON, k TEXT AS (doc->>'$.k') STORED NOT NULL UNIQUE, n INT AS (doc->'$.n') CHECK (n < 10));
INSERT INTO keyed VALUES ('{"k": "a", "n": 1}');

INSERT INTO keyed VALUES ('{"k": "a", "n": 2}') ON CONFLICT (k) DO UPDATE SET doc = excluded.doc RETURNING k, n;
----
a | 2

INSERT INTO keyed VALUES ('{"k": "a"}');
---- error CONSTRAINT

INSERT INTO keyed VALUES ('{}');
---- error CONSTRAINT: NOT NULL

UPDATE keyed SET doc = '{"k": "a", "n": 10}';
---- error CONSTRAINT: CHECK

CREATE TABLE bad (a INT, b FLOAT AS (a + random()));
---- error CONSTRAINT: random

CREATE TABLE bad (a INT, b TIMESTAMP AS (now()));
---- error CONSTRAINT: same result

CREATE TABLE bad (a INT AS (b), b INT AS (a));
---- error CONSTRAINT: not generated before it

CREATE TABLE bad (a INT AS (nope));
---- error NAME: nope

CREATE TABLE bad (a INT, b INT AS (a) DEFAULT 1);
---- error CONSTRAINT: a DEFAULT

-- The column is rounded, and a filter on the path is not.
CREATE TABLE rounded (j JSON, n INT AS (j->'$.n'), d DECIMAL(3, 1) AS (j->>'$.n'), INDEX (n), INDEX (d));
INSERT INTO rounded VALUES ('{"n": 1.96}'), ('{"n": 2}'), ('{"n": 2.04}'), ('{"n": null}');

SELECT j FROM rounded WHERE j->>'$.n' > 2 UNION ALL SELECT j FROM rounded WHERE j->>'$.n' < 2;
----
{"n":2.04}
{"n":1.96}
