CREATE TABLE t (id INTEGER, a BIGINT[], w TEXT[]);
INSERT INTO t VALUES (1, [300, NULL, -2, 300, 0], ['a long shared beginning, z', 'a long shared beginning', NULL, '', 'é']),
  (2, [], []), (3, NULL, NULL), (4, [NULL], [NULL]), (5, [9223372036854775807, 9223372036854775807, 1], ['b', 'a', 'b']);

SELECT id, list_sort(a), list_sort(w, 'DESC', 'NULLS FIRST'), list_reverse(a), list_sort(list_distinct(a)), list_unique(w) FROM t ORDER BY id;
----
1 | [-2, 0, 300, 300, NULL] | [NULL, é, 'a long shared beginning, z', a long shared beginning, ''] | [0, 300, -2, NULL, 300] | [-2, 0, 300] | 4
2 | [] | [] | [] | [] | 0
3 | NULL | NULL | NULL | NULL | NULL
4 | [NULL] | [NULL] | [NULL] | [] | 0
5 | [1, 9223372036854775807, 9223372036854775807] | [b, b, a] | [1, 9223372036854775807, 9223372036854775807] | [1, 9223372036854775807] | 2

SELECT id, list_min(a), list_max(w), list_sum(a), list_count(a), list_avg(a[1:4]) < 200, list_last(w), flatten([a, NULL, [7]])
FROM t ORDER BY id;
----
1 | -2 | é | 598 | 4 | true | é | [300, NULL, -2, 300, 0, 7]
2 | NULL | NULL | NULL | 0 | NULL | NULL | [7]
3 | NULL | NULL | NULL | NULL | NULL | NULL | [7]
4 | NULL | NULL | NULL | 0 | NULL | NULL | [NULL, 7]
5 | 1 | b | 18446744073709551615 | 3 | false | b | [9223372036854775807, 9223372036854775807, 1, 7]

SELECT id, list_has_any(a, [1, 0]), list_has_all(a, [300, NULL]), list_sort(list_intersect(w, ['b', '', 'b'])), a::DOUBLE[],
  TRY_CAST(a::TEXT[] AS DECIMAL(4, 1)[])
FROM t ORDER BY id;
----
1 | true | true | [''] | [300.0, NULL, -2.0, 300.0, 0.0] | [300.0, NULL, -2.0, 300.0, 0.0]
2 | false | false | [] | [] | []
3 | NULL | NULL | NULL | NULL | NULL
4 | false | false | [] | [NULL] | [NULL]
5 | true | false | [b] | [9.223372036854776e+18, 9.223372036854776e+18, 1.0] | [NULL, NULL, 1.0]

SELECT id, array_to_string(w, '+') FROM t WHERE id IN (1, 3, 4, 5) ORDER BY id;
----
1 | a long shared beginning, z+a long shared beginning++é
3 | NULL
4 | NULL
5 | b+a+b

-- Long enough for the sort's gaps, and for collisions in the set.
SELECT list_sort(l) = range(1000), list_unique(list_concat(l, l)) FROM (SELECT list(i * 377 % 1000) AS l FROM range(1000) r(i));
----
true | 1000
