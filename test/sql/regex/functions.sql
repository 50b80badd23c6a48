CREATE TABLE t (id INTEGER, s TEXT, p TEXT);
INSERT INTO t VALUES (1, 'abc', 'b*'), (2, 'Émile 12, Zoë 345', '\d+'), (3, NULL, 'a'), (4, 'abc', NULL), (5, '', '^$'), (6, 'a😀b', '');

SELECT id, regexp_matches(s, p), regexp_full_match(s, p), regexp_matches(s, '^ab'), regexp_matches(s, 'c$'), regexp_matches(s, 'ZOË', 'i'),
  regexp_matches(s, '.', 'l'), s SIMILAR TO 'a.b'
FROM t ORDER BY id;
----
1 | true | false | true | true | false | false | false
2 | true | false | false | false | true | false | false
3 | NULL | NULL | NULL | NULL | NULL | NULL | NULL
4 | NULL | NULL | true | true | false | false | false
5 | true | true | false | false | false | false | false
6 | true | false | false | false | false | false | true

SELECT id, regexp_replace(s, p, '<\0>'), regexp_replace(s, p, '-', 'g'), regexp_extract(s, p), regexp_extract(s, '(\pL+) (\d+)', 2)
FROM t ORDER BY id;
----
1 | <>abc | -a-c- | (empty) | (empty)
2 | Émile <12>, Zoë 345 | Émile -, Zoë - | 12 | 12
3 | NULL | NULL | NULL | NULL
4 | NULL | NULL | NULL | (empty)
5 | <> | - | (empty) | (empty)
6 | <>a😀b | -a-😀-b- | (empty) | (empty)

-- An empty match next to a separator makes no empty part.
SELECT id, regexp_extract_all(s, p), regexp_split_to_array(s, p) FROM t WHERE id < 5 ORDER BY id;
----
1 | ['', b, '', ''] | [a, c]
2 | [12, 345] | ['Émile ', ', Zoë ', '']
3 | NULL | NULL
4 | NULL | NULL

SELECT regexp_extract('2020-05', '(\d+)-(\d+)', ['y', 'm']), regexp_extract_all('ab b', '(a)?b', 1), regexp_split_to_array(',a,', ','),
  regexp_replace('ab', '(a)(b)', '\2\\\1$1'), regexp_escape('a.b*');
----
{'y': 2020, 'm': 05} | [a, NULL] | ['', a, ''] | b\a$1 | a\.b\*

-- A backtracking engine would never finish this.
SELECT regexp_matches(repeat('a', 200) || '!', '^(a+)+$');
----
false

SELECT regexp_matches(s, '(') FROM t;
---- error FUNCTION: '(' is not a regular expression

SELECT regexp_matches(s, 'a', 'g') FROM t;
---- error FUNCTION: 'g' is not an option
