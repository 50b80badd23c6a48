CREATE SCHEMA s;
CREATE TABLE s.p (id INTEGER PRIMARY KEY, code VARCHAR(3) UNIQUE COMMENT 'short', price DECIMAL(9, 2) DEFAULT 1.5) COMMENT 'parts';
CREATE TABLE c (p INTEGER REFERENCES s.p ON DELETE CASCADE, CONSTRAINT positive CHECK (p > 0));
CREATE VIEW v (x) AS SELECT code FROM s.p; CREATE TEMP TABLE scratch (a DATE);

SELECT table_schema, table_name, table_type, table_comment FROM information_schema.tables ORDER BY 1, 2;
----
main | c | BASE TABLE | NULL
main | v | VIEW | NULL
s | p | BASE TABLE | parts
temp | scratch | LOCAL TEMPORARY | NULL

SELECT * EXCLUDE (table_catalog, table_schema) FROM information_schema.columns WHERE table_name IN ('p', 'v') ORDER BY 1, 3;
----
p | id | 1 | NULL | NO | BIGINT | NULL | NULL | NULL | NULL
p | code | 2 | NULL | YES | VARCHAR | 3 | NULL | NULL | short
p | price | 3 | 1.5 | YES | DECIMAL(9,2) | NULL | 9 | 2 | NULL
v | x | 1 | NULL | YES | VARCHAR | 3 | NULL | NULL | NULL

SELECT constraint_name, constraint_type, column_name
FROM information_schema.table_constraints LEFT JOIN information_schema.key_column_usage USING (constraint_name) ORDER BY 1;
----
c_p_fkey | FOREIGN KEY | p
p_code_key | UNIQUE | code
p_pkey | PRIMARY KEY | id
positive | CHECK | NULL

SELECT unique_constraint_schema, unique_constraint_name, update_rule, delete_rule FROM information_schema.referential_constraints;
----
s | p_pkey | NO ACTION | CASCADE

SELECT check_clause, view_definition FROM information_schema.check_constraints, INFORMATION_SCHEMA.VIEWS;
----
p > 0 | SELECT code FROM s.p

DELETE FROM information_schema.tables;
---- error TYPE: not a table

DESCRIBE s.p;
----
id | BIGINT | NO | PRI | NULL | NULL
code | VARCHAR | YES | UNI | NULL | NULL
price | DECIMAL(9,2) | YES | NULL | 1.5 | NULL

DESCRIBE SELECT x, 1 AS one FROM v;
----
x | VARCHAR | YES | NULL | NULL | NULL
one | BIGINT | YES | NULL | NULL | NULL

SHOW CREATE VIEW v;
----
v | CREATE VIEW v (x) AS SELECT code FROM s.p

SHOW CREATE TABLE c;
----
c | CREATE TABLE c (p INTEGER, CONSTRAINT positive CHECK (p > 0), CONSTRAINT c_p_fkey FOREIGN KEY (p) REFERENCES s.p (id) ON DELETE CASCADE)
