CREATE TABLE t (id INTEGER, l INTEGER[], n INTEGER);
INSERT INTO t VALUES (1, [3, NULL, 1, 3], 3), (2, [], 1), (3, NULL, 1), (4, [-9000000000, 0, 256, 7, 8], -2), (5, [NULL], NULL);

SELECT id, len(l), l[n], l[0], l[2:n], l[-2:], list_slice(l, 1, 5, 2), list_contains(l, n), list_position(l, n) FROM t ORDER BY id;
----
1 | 4 | 1 | NULL | [NULL, 1] | [1, 3] | [3, 1] | true | 1
2 | 0 | NULL | NULL | [] | [] | [] | false | NULL
3 | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
4 | 5 | 7 | NULL | [0, 256, 7] | [7, 8] | [-9000000000, 256, 8] | false | NULL
5 | 1 | NULL | NULL | NULL | [NULL] | [NULL] | NULL | 1

SELECT id, l || [n], list_concat(l, [0], l), list_append(l, n), list_prepend(n, l), list_reverse(l) FROM t ORDER BY id;
----
1 | [3, NULL, 1, 3, 3] | [3, NULL, 1, 3, 0, 3, NULL, 1, 3] | [3, NULL, 1, 3, 3] | [3, 3, NULL, 1, 3] | [3, 1, NULL, 3]
2 | [1] | [0] | [1] | [1] | []
3 | NULL | [0] | [1] | [1] | NULL
4 | [-9000000000, 0, 256, 7, 8, -2] | [-9000000000, 0, 256, 7, 8, 0, -9000000000, 0, 256, 7, 8] | [-9000000000, 0, 256, 7, 8, -2] | [-2, -9000000000, 0, 256, 7, 8] | [8, 7, 256, 0, -9000000000]
5 | [NULL, NULL] | [NULL, 0, NULL] | [NULL, NULL] | [NULL, NULL] | [NULL]

SELECT id, list_sort(l), list_sort(l, 'DESC', 'NULLS FIRST'), list_sort(list_distinct(l)), list_unique(l), list_has_any(l, [1, 7]),
  list_has_all(l, [3, NULL]), array_to_string(l, '-')
FROM t ORDER BY id;
----
1 | [1, 3, 3, NULL] | [NULL, 3, 3, 1] | [1, 3] | 2 | true | true | 3-1-3
2 | [] | [] | [] | 0 | false | false | (empty)
3 | NULL | NULL | NULL | NULL | NULL | NULL | NULL
4 | [-9000000000, 0, 7, 8, 256] | [256, 8, 7, 0, -9000000000] | [-9000000000, 0, 7, 8, 256] | 5 | true | false | -9000000000-0-256-7-8
5 | [NULL] | [NULL] | [] | 0 | false | false | NULL

SELECT id, list_sum(l), list_min(l), list_max(l), list_avg(l), list_count(l), flatten([l, [n]]), range(n), generate_series(n, -3, -2)
FROM t ORDER BY id;
----
1 | 7 | 1 | 3 | 2.3333333333333335 | 3 | [3, NULL, 1, 3, 3] | [0, 1, 2] | [3, 1, -1, -3]
2 | NULL | NULL | NULL | NULL | 0 | [1] | [0] | [1, -1, -3]
3 | NULL | NULL | NULL | NULL | NULL | [1] | [0] | [1, -1, -3]
4 | -8999999729 | -9000000000 | 256 | -1799999945.8 | 5 | [-9000000000, 0, 256, 7, 8, -2] | [] | [-2]
5 | NULL | NULL | NULL | NULL | 0 | [NULL, NULL] | NULL | NULL

SELECT generate_series(9223372036854775806, 9223372036854775807), range(1, 5, 0), list_append([1], 2.5);
----
[9223372036854775806, 9223372036854775807] | [] | [1.0, 2.5]

SELECT generate_series(DATE '2024-01-31', DATE '2024-03-31', INTERVAL 1 MONTH), range(DATE '2024-01-02', DATE '2024-01-01', INTERVAL '-12 hours');
----
['2024-01-31 00:00:00', '2024-02-29 00:00:00', '2024-03-29 00:00:00'] | ['2024-01-02 00:00:00', '2024-01-01 12:00:00']

SELECT string_split('a,b,,c,', ','), string_split('hé', ''), string_split('', ','), string_split('a,b', NULL), string_split(NULL, ',');
----
[a, b, '', c, ''] | [h, é] | [''] | ['a,b'] | NULL

-- Lists order and group by their elements.
SELECT l FROM t ORDER BY l;
----
[]
[-9000000000, 0, 256, 7, 8]
[3, NULL, 1, 3]
[NULL]
NULL

SELECT [id % 2], count(*) FROM t GROUP BY 1 ORDER BY 1;
----
[0] | 2
[1] | 3

SELECT range(1000000000000);
---- error LIMIT: larger than the limit

SELECT list_append([DATE '2020-01-01'], n) FROM t;
---- error TYPE: cannot mix

SELECT list_slice([1, 2, 3, 4], -1, 0, -2), list_slice([1, 2, 3], 1, 3, -1);
----
[4, 2] | []
