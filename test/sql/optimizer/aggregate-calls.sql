CREATE TABLE o (id INTEGER NOT NULL, k INTEGER, v INTEGER);
INSERT INTO o VALUES (1, 1, 10), (2, 1, 25), (3, 2, NULL), (4, 3, 30), (5, NULL, 10), (6, 4, 5);
CREATE TABLE i (id INTEGER NOT NULL, k INTEGER, v INTEGER);
INSERT INTO i VALUES (1, 1, 10), (2, 1, 20), (3, 2, NULL), (4, 2, 5), (5, NULL, 30), (6, 3, 30), (7, 3, 30), (8, 9, 1);
CREATE TABLE nothing (k INTEGER, v INTEGER);

SELECT k, count(DISTINCT v), sum(DISTINCT v) FROM i GROUP BY k ORDER BY k;
----
1 | 2 | 30
2 | 1 | 5
3 | 1 | 30
9 | 1 | 1
NULL | 1 | 30

SELECT k, count(DISTINCT v), count(DISTINCT id), count(*), max(DISTINCT v) FROM i GROUP BY k ORDER BY k;
----
1 | 2 | 2 | 2 | 20
2 | 1 | 2 | 2 | 5
3 | 1 | 2 | 2 | 30
9 | 1 | 1 | 1 | 1
NULL | 1 | 1 | 1 | 30

SELECT count(DISTINCT k), count(DISTINCT v), count(*), count(DISTINCT 1) FROM nothing;
----
0 | 0 | 0 | 0

SELECT count(DISTINCT 1), count(DISTINCT k) FROM i;
----
1 | 4

SELECT k, count(DISTINCT k) FROM i GROUP BY k ORDER BY k;
----
1 | 1
2 | 1
3 | 1
9 | 1
NULL | 0

-- A group stays when FILTER leaves out all of its rows.
SELECT k, count(DISTINCT v) FILTER (WHERE id > 5), count(DISTINCT v) FILTER (WHERE id < 3) FROM i GROUP BY k ORDER BY k;
----
1 | 0 | 2
2 | 0 | 0
3 | 1 | 0
9 | 1 | 0
NULL | 0 | 0

SELECT list(id ORDER BY v DESC, id), list(id ORDER BY id DESC), sum(v ORDER BY id) FROM i;
----
[5, 6, 7, 2, 1, 4, 8, 3] | [8, 7, 6, 5, 4, 3, 2, 1] | 126

SELECT k, list(DISTINCT v ORDER BY v DESC), first(id ORDER BY id DESC) FROM i GROUP BY k ORDER BY k;
----
1 | [20, 10] | 2
2 | [5, NULL] | 4
3 | [30] | 7
9 | [1] | 8
NULL | [30] | 5

SELECT list(id ORDER BY id DESC) FILTER (WHERE v = 30), count(*) FROM i;
----
[7, 6, 5] | 8

-- Large enough to be aggregated below the join.
CREATE TABLE facts AS SELECT n % 4 AS k, nullif(n % 10, 3) AS v FROM range(4000) r(n);

SELECT o.id, count(*), count(facts.v), sum(facts.v), min(facts.v) FROM o LEFT JOIN facts ON o.k = facts.k GROUP BY 1 ORDER BY 1;
----
1 | 1000 | 800 | 4400 | 1
2 | 1000 | 800 | 4400 | 1
3 | 1000 | 1000 | 4000 | 0
4 | 1000 | 800 | 4400 | 1
5 | 1 | 0 | NULL | NULL
6 | 1 | 0 | NULL | NULL

SELECT o.v, count(*), sum(facts.v) FILTER (WHERE facts.v > 4) FROM o JOIN facts ON o.k = facts.k GROUP BY 1 ORDER BY 1;
----
10 | 1000 | 4200
25 | 1000 | 4200
30 | 1000 | 4200
NULL | 1000 | 2800

SELECT o.id, sum(coalesce(facts.v, 100)) FROM o LEFT JOIN facts ON o.k = facts.k GROUP BY 1 ORDER BY 1;
----
1 | 24400
2 | 24400
3 | 4000
4 | 24400
5 | 100
6 | 100

SELECT count(*), sum(facts.v) FROM o JOIN facts ON o.k = facts.k AND o.id + facts.k > 100;
----
0 | NULL

-- Tables that give keys of long text are joined after a first aggregate. Here two buyers share each name.
CREATE TABLE buyers AS SELECT n AS buyer, n % 4 AS k, 'Buyer ' || n // 2 AS name FROM range(24000) r(n);
CREATE TABLE purchases AS SELECT n // 3 AS buyer, n % 7 AS amount FROM range(30000) r(n);

SELECT name, o.v, count(*), sum(amount), max(amount) FROM purchases p JOIN buyers b USING (buyer) JOIN o USING (k)
GROUP BY 1, 2 ORDER BY 1, 2 LIMIT 6;
----
Buyer 0 | 10 | 3 | 12 | 5
Buyer 0 | 25 | 3 | 12 | 5
Buyer 1 | 30 | 3 | 9 | 4
Buyer 1 | NULL | 3 | 7 | 6
Buyer 10 | 10 | 3 | 3 | 2
Buyer 10 | 25 | 3 | 3 | 2
