CREATE TABLE t (i INTEGER, s TEXT, l INTEGER[], at TIMESTAMP);
INSERT INTO t VALUES (1, 'héllo, hé', [3, 1, NULL, 8], '2024-02-09 13:05:07.25'), (2, '', [], NULL), (3, NULL, NULL, NULL);

SELECT list_median(l), list_aggregate(l, 'string_agg', '-'), list_aggr(l, 'count'), list_first(l), list_last(l),
  array_length(l, 1)
FROM t ORDER BY i;
----
3.0 | 3-1-8 | 3 | 3 | 8 | 4
NULL | NULL | 0 | NULL | NULL | 0
NULL | NULL | NULL | NULL | NULL | NULL

SELECT list_resize(l, 2), list_resize(l, i, 0), list_select(l, [2, 9]), array_pop_back(l), array_remove(l, NULL),
  list_zip(l[:1], ['a'])
FROM t ORDER BY i;
----
[3, 1] | [3] | [1, NULL] | [3, 1, NULL] | [3, 1, 8] | [(3, a)]
[NULL, NULL] | [0, 0] | [NULL, NULL] | [] | [] | [(NULL, a)]
NULL | NULL | NULL | NULL | NULL | [(NULL, a)]

SELECT generate_subscripts(l[:2], 1), regexp_split_to_table(s, ', '), struct_insert({a: i}, b := 2) FROM t WHERE i = 1;
----
1 | héllo | {'a': 1, 'b': 2}
2 | hé | {'a': 1, 'b': 2}

SELECT locate('é', s, 3), regexp_count(s, 'h.'), regexp_substr(s, 'l+'), strcmp(s, 'a'), isnull(s) FROM t ORDER BY i;
----
9 | 2 | ll | 1 | false
0 | 0 | NULL | -1 | false
NULL | NULL | NULL | NULL | true

SELECT round_even(i + 0.5, 0), fmod(-i, 2), fdiv(-i, 2), width_bucket(i, 2, 3, 4) FROM t ORDER BY i;
----
2.0 | 1.0 | -1.0 | 0
2.0 | 0.0 | -1.0 | 1
4.0 | 1.0 | -2.0 | 5

SELECT epoch(epoch(at)), at AT TIME ZONE 'UTC' = at, to_char(at, 'Dy FMDD Mon yyyy "at" HH24:MI:SS.MS'),
  timestampadd(month, i, at), timestampdiff(day, TIMESTAMP '2024-02-01 14:00:00', at)
FROM t WHERE i = 1;
----
2024-02-09 13:05:07.25 | true | Fri 9 Feb 2024 at 13:05:07.250 | 2024-03-09 13:05:07.25 | 7

SELECT to_date('02/01/2020', 'DD/MM/YYYY'), to_timestamp('2020-01-02T03:04', 'YYYY-MM-DDTHH24:MI'), to_timestamp(60);
----
2020-01-02 | 2020-01-02 03:04:00 | 1970-01-01 00:01:00

SELECT to_char(at, 'Q') FROM t;
---- error CONVERSION: unknown field, Q

SELECT at AT TIME ZONE 'Europe/Paris' FROM t;
---- error UNSUPPORTED: Europe/Paris
