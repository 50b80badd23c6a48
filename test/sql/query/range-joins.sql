CREATE TABLE events AS SELECT n AS id, n % 3 AS kind, TIMESTAMP '2024-01-01' + n * INTERVAL 10 MINUTE AS stamp FROM range(1000) r(n);
CREATE TABLE periods AS SELECT n AS id, n % 3 AS kind, TIMESTAMP '2024-01-01' + n * INTERVAL 1 HOUR AS start FROM range(200) r(n);

-- Each event lies in one hour. Of an hour's six events, two are of its kind.
SELECT count(*), count(*) FILTER (WHERE p.id = e.id // 6)
FROM events e JOIN periods p ON e.stamp >= p.start AND e.stamp < p.start + INTERVAL 1 HOUR;
----
1000 | 1000

SELECT count(*) FROM events e JOIN periods p
ON e.kind = p.kind AND e.stamp >= p.start AND e.stamp < p.start + INTERVAL 1 HOUR WHERE p.id < 100;
----
200

SELECT min(id), count(*) FROM periods p
WHERE NOT EXISTS (FROM events e WHERE e.stamp BETWEEN p.start AND p.start + INTERVAL 5 MINUTE);
----
167 | 33

SELECT sum((SELECT count(*) FROM periods q WHERE q.start <= p.start)) FROM periods p;
----
20100

SELECT sum((SELECT p.id FROM periods p WHERE e.id >= 6 * p.id AND e.id <= 6 * p.id + 5) - id // 6) FROM events e;
----
0

SELECT (SELECT p.id FROM periods p WHERE e.id >= 6 * p.id AND e.id <= 6 * p.id + 6) FROM events e;
---- error CONSTRAINT: more than one row

-- The two zeros are equal, and NaN is above everything else.
CREATE TABLE floats (id INTEGER, x DOUBLE);
INSERT INTO floats VALUES (1, '-0.0'), (2, '0.0'), (3, 'Infinity'), (4, 'NaN'), (5, NULL), (6, '-Infinity'), (7, NULL), (8, NULL);

SELECT a.id, list(b.id ORDER BY b.id) FROM floats a LEFT JOIN floats b ON a.x < b.x GROUP BY 1 ORDER BY 1;
----
1 | [3, 4]
2 | [3, 4]
3 | [4]
4 | [NULL]
5 | [NULL]
6 | [1, 2, 3, 4]
7 | [NULL]
8 | [NULL]

-- A limit that cannot be computed is an error only if a pair needs it, on whichever side it is.
CREATE TABLE limits (id INTEGER, word TEXT, big BIGINT);
INSERT INTO limits VALUES (0, '2', 1), (1, '4', 2), (-5, 'none', 9223372036854775807);
INSERT INTO limits SELECT -5, '0', 0 FROM range(10);

SELECT count(*) FROM limits l FULL JOIN periods p ON l.id + p.kind >= 0 AND p.id < CAST(l.word AS INTEGER) WHERE l.id + p.id >= 0;
----
6

SELECT count(l.id + p.id) FROM periods p FULL JOIN limits l ON l.id + p.kind >= 0 AND p.id < l.big + 1;
----
5

SELECT count(l.id + p.id) FROM limits l FULL JOIN periods p ON l.id + p.kind >= 0 AND p.id < l.big + 1;
----
5

SELECT count(*) FROM periods p FULL JOIN limits l ON p.id < l.big + 1;
---- error OVERFLOW

SELECT count(*) FROM limits l FULL JOIN periods p ON p.id < CAST(l.word AS INTEGER);
---- error CONVERSION: none
