-- No rule may show an expression that can fail a row that the query kept from it.
CREATE TABLE settings (name TEXT, value TEXT);
INSERT INTO settings VALUES ('width', '80'), ('height', '24'), ('colour', 'green');
CREATE TABLE numeric_settings (name TEXT, lowest INTEGER);
INSERT INTO numeric_settings VALUES ('width', 80), ('height', 30);

SELECT name FROM settings WHERE name <> 'colour' AND CAST(value AS INTEGER) = 80;
----
width

SELECT s.name FROM settings s JOIN numeric_settings n ON s.name = n.name WHERE CAST(value AS INTEGER) > 50;
----
width

SELECT s.name FROM settings s, numeric_settings n WHERE s.name = n.name AND CAST(value AS INTEGER) = lowest;
----
width

SELECT s.name, lowest FROM settings s LEFT JOIN numeric_settings ON s.name <> 'colour' AND CAST(value AS INTEGER) = lowest;
---- unordered
width | 80
height | NULL
colour | NULL

SELECT name FROM (SELECT * FROM settings WHERE name IN (SELECT name FROM numeric_settings)) t WHERE CAST(value AS INTEGER) < 50;
----
height

SELECT value FROM (SELECT value FROM settings GROUP BY value HAVING min(name) <> 'colour') t WHERE CAST(value AS INTEGER) < 50;
----
24

SELECT name, (SELECT CAST(value AS INTEGER) FROM settings s WHERE s.name = n.name) FROM numeric_settings n ORDER BY 1;
----
height | 24
width | 80

SELECT name, (SELECT sum(CAST(value AS INTEGER)) FROM settings s WHERE s.name = n.name) FROM numeric_settings n ORDER BY 1;
----
height | 24
width | 80

SELECT name FROM numeric_settings n WHERE EXISTS (SELECT * FROM settings s WHERE s.name = n.name AND CAST(value AS INTEGER) > 50);
----
width

SELECT sum(DISTINCT CAST(value AS INTEGER)) FILTER (WHERE name <> 'colour') FROM settings;
----
104

CREATE TABLE extremes (id INTEGER, n BIGINT); INSERT INTO extremes VALUES (80, 1), (0, 9223372036854775807);

SELECT id FROM extremes, numeric_settings WHERE id = lowest AND n + 1 > 0;
----
80

-- A constant that cannot be computed fails only if a row reaches it.
SELECT CASE WHEN lowest < 0 THEN 9223372036854775807 + 1 ELSE 0 END FROM numeric_settings;
----
0
0

SELECT 9223372036854775807 + 1 FROM numeric_settings;
---- error OVERFLOW

-- A volatile value is computed once for each row.
SELECT count(*) FROM (SELECT random() AS r FROM range(200)) t WHERE r = r;
----
200

WITH c AS (SELECT random() AS r FROM range(50)) SELECT count(*) FROM c a JOIN c b ON a.r = b.r;
----
50
