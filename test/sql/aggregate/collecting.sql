CREATE TABLE t (id INTEGER, g INTEGER, s TEXT, k FLOAT);
INSERT INTO t VALUES (1, 1, NULL, 0), (2, 1, 'a string longer than a view', 2), (3, 1, 'b', 1), (4, 2, '', NULL), (5, 2, 'c', 5), (6, 2, NULL, 5), (7, 3, NULL, NULL);

SELECT g, first(s), last(s), any_value(s || '!'), last(s ORDER BY id DESC), first(k > 1), arg_min(s, k), arg_max(id, k), arg_max(id, s || '!'), arg_min_null(s, k)
FROM t GROUP BY g ORDER BY g;
----
1 | NULL | b | a string longer than a view! | NULL | false | b | 2 | 3 | NULL
2 | (empty) | NULL | ! | (empty) | NULL | c | 5 | 5 | c
3 | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL

SELECT g, list(s), list(id ORDER BY id DESC), string_agg(s), string_agg(id, 'é' ORDER BY id DESC), string_agg(s, ''), list(DISTINCT k ORDER BY k)
FROM t GROUP BY g ORDER BY g;
----
1 | [NULL, a string longer than a view, b] | [3, 2, 1] | a string longer than a view,b | 3é2é1 | a string longer than a viewb | [0.0, 1.0, 2.0]
2 | ['', c, NULL] | [6, 5, 4] | ,c | 6é5é4 | c | [5.0, NULL]
3 | [NULL] | [7] | NULL | 7 | NULL | [NULL]

SELECT list(s), string_agg(s, ','), first(s), arg_min(s, k), mode(s) FROM t WHERE id > 9;
----
NULL | NULL | NULL | NULL | NULL

-- Rows keep their order across batches and threads.
CREATE TABLE many AS SELECT n FROM range(20000) r(n);

SELECT n % 2, md5(string_agg(n, ',')), list(n)[9000], first('a long prefix of text ' || n), last('a long prefix of text ' || n) FROM many GROUP BY 1 ORDER BY 1;
----
0 | 4b2a21edcc3d7662dce8d172535b6fcb | 17998 | a long prefix of text 0 | a long prefix of text 19998
1 | 7d62b2c61f9e460b382da9f6d3bbf528 | 17999 | a long prefix of text 1 | a long prefix of text 19999

-- A window merges each state into many others.
SELECT sum(m), sum(len(l) * l[1] * l[-1]), sum(length(s)), round(sum(v), 3), sum(a)
FROM (
  SELECT median(n * n % 101) OVER w AS m, list(n) OVER w AS l, string_agg(n) OVER (ORDER BY n) AS s, var_pop(n * n % 101) OVER w AS v,
    arg_max(n, n * 37 % 1009) OVER w AS a
  FROM range(600) r(n) WINDOW w AS (ORDER BY n ROWS BETWEEN 70 PRECEDING AND 3 FOLLOWING)
);
----
29419.0 | 4417058530 | 659595 | 547895.936 | 157842

SELECT g, entropy(v) FROM (VALUES (1, 'a'), (1, 'a'), (1, 'b'), (1, 'c'), (1, NULL), (2, 'a'), (3, NULL)) t(g, v) GROUP BY g ORDER BY g;
----
1 | 1.5
2 | 0.0
3 | 0.0

SELECT entropy(i % 1024) FROM range(4096) r(i);
----
10.0

-- Numbers are kept as they are, and packed at the end. 4999 and -1 come twice, and so do the two zeros.
SELECT mode(v), mode(v * 10000000000), mode(CASE WHEN v = 1 THEN '-0.0'::DOUBLE ELSE v / 2 END) FILTER (WHERE n < 4000),
  list(v * 10000000000)[4999:], list(v > 0)[:2], list(v / 2)[:2]
FROM (SELECT n, CASE WHEN n < 5000 THEN n WHEN n = 5002 THEN 4999 ELSE -1 END AS v FROM range(5003) r(n));
----
4999 | 49990000000000 | 0.0 | [49980000000000, 49990000000000, -10000000000, -10000000000, 49990000000000] | [false, true] | [0.0, 0.5]
