CREATE SCHEMA Shop; CREATE TABLE t (a INTEGER); INSERT INTO t VALUES (1); CREATE TABLE shop.t (a INTEGER);

CREATE SCHEMA SHOP;
---- error CONSTRAINT: "Shop" already exists

CREATE SCHEMA main;
---- error CONSTRAINT: already exists

USE SCHEMA shap;
---- error NAME: did you mean "Shop"

CREATE TABLE nowhere.t (a INTEGER);
---- error NAME: no schema "nowhere"

CREATE TABLE information_schema.t (a INTEGER);
---- error CONSTRAINT: cannot be in the schema

SHOW SCHEMAS;
----
Shop
main

-- Qualified names work in every statement.
INSERT INTO shop.t VALUES (5), (6); UPDATE shop.t SET a = shop.t.a + 1; DELETE FROM shop.t WHERE t.a = 7;
CREATE INDEX by_a ON shop.t (a); ALTER TABLE shop.t ADD COLUMN b TEXT; CREATE VIEW shop.v AS SELECT a FROM t;

DROP INDEX by_a;
---- error NAME: no index "by_a"

DROP INDEX shop.by_a;

-- A view's names are looked for in its own schema first, whoever reads it.
SELECT (SELECT a FROM shop.v), (SELECT a FROM t), current_schema();
----
6 | 1 | main

CREATE VIEW mine AS SELECT a FROM t; CREATE VIEW outside AS SELECT * FROM shop.v; USE shop;

SELECT (SELECT a FROM main.mine), (SELECT a FROM t), current_schema();
----
1 | 6 | Shop

SELECT * FROM mine;
---- error NAME: did you mean "main.mine"

SHOW TABLES;
----
t
v

SHOW VIEWS FROM main;
----
mine
outside

DROP SCHEMA shop;
---- error CONSTRAINT: is not empty

DROP SCHEMA main CASCADE;
---- error CONSTRAINT: built in

DROP SCHEMA shop CASCADE;

SHOW TABLES;
----
mine
t

DROP SCHEMA shop;
---- error NAME: no schema "shop"

BEGIN; CREATE SCHEMA brief; USE brief; CREATE TABLE t (a INTEGER); ROLLBACK;

SELECT current_schema(), count(*) FROM information_schema.schemata WHERE schema_name = 'brief';
----
main | 0

CREATE VIEW second AS SELECT * FROM mine; CREATE VIEW apart AS SELECT 1; DROP TABLE t CASCADE;

SHOW TABLES;
----
apart
