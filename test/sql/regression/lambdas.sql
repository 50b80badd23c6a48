CREATE TABLE t (k INTEGER, l INTEGER[]);
INSERT INTO t VALUES (1, [1, 2, 3]), (1, [2, 3]), (2, [0, 5]);

-- An aggregate that reads no column belongs to the query around the lambda.
SELECT k, list_transform([10, 20], x -> x * count(*)) FROM t GROUP BY k ORDER BY k;
----
1 | [20, 40]
2 | [10, 20]

SELECT list_transform(l, x -> sum(x)) FROM t;
---- error SYNTAX: An aggregate is not allowed in a lambda

SELECT list_transform([10], x -> x + rank() OVER (ORDER BY k)) FROM t ORDER BY k;
----
[11]
[11]
[13]

-- A key with a lambda is recognised within larger expressions, and in every clause.
SELECT len(list_filter(l, x -> x > 1)), list_filter(l, x -> x > 1)[1], count(*)
FROM t
GROUP BY list_filter(l, x -> x > 1)
HAVING list_filter(l, x -> x > 1) IS NOT NULL
ORDER BY list_filter(l, x -> x > 1);
----
2 | 2 | 2
1 | 5 | 1

-- An aggregate in a lambda may hold lambdas and subqueries of its own.
SELECT k, list_transform([1, 2], x -> x + sum(len(list_filter(l, y -> y > 1)))) FROM t GROUP BY k ORDER BY k;
----
1 | [5, 6]
2 | [2, 3]

SELECT list_transform([1, 2], x -> list_transform([10], z -> x * z + max((SELECT k + 1)))) FROM t;
----
[[13], [23]]

SELECT list_transform([1, 2], x -> sum(len(list_filter(l, y -> y > x)))) FROM t;
---- error SYNTAX: An aggregate is not allowed in a lambda
