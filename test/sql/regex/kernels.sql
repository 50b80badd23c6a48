CREATE TABLE t (id INTEGER, s TEXT, r TEXT);
INSERT INTO t VALUES (1, 'https://www.example.org/a/b.tar.gz?q=12', '<\1>'), (2, 'furiously final deposits sleep quickly', '\\'),
  (3, NULL, 'x'), (4, '', 'x'), (5, 'Straße № 5, КИЇВ 😀 ſ', NULL), (6, '25-989-741-2988', '\0\0');

SELECT id, regexp_matches(s, 'fur.*ly (final|bold)'), regexp_matches(s, '\d{2}$'), regexp_matches(s, 'київ', 'i'),
  regexp_matches(s, '\bsleep\b'), regexp_matches(s, 'S$', 'i'), regexp_full_match(s, '\d+(-\d+)*'), regexp_full_match(s, '.*?')
FROM t ORDER BY id;
----
1 | false | true | false | false | false | false | true
2 | true | false | false | true | false | false | true
3 | NULL | NULL | NULL | NULL | NULL | NULL | NULL
4 | false | false | false | false | false | false | true
5 | false | false | true | false | true | false | true
6 | false | true | false | false | false | true | true

-- The first choice fits at once, fits only after going back, and is found from the end.
SELECT id, regexp_extract(s, '^(\d+)-', 1), regexp_extract(s, '([a-z]+)ly', 1), regexp_extract(s, '(\pL+) (\S+)$', 1),
  regexp_extract(s, '^https?://(?:www\.)?([^/]+)/.*$', 1), regexp_extract(s, '(a|ab|e)(.*?)(s|\.)', 2)
FROM t ORDER BY id;
----
1 | (empty) | (empty) | (empty) | example.org | xample
2 | (empty) | furious | sleep | (empty) | l depo
3 | NULL | NULL | NULL | NULL | NULL
4 | (empty) | (empty) | (empty) | (empty) | (empty)
5 | (empty) | (empty) | (empty) | (empty) | (empty)
6 | 25 | (empty) | (empty) | (empty) | (empty)

SELECT id, regexp_replace(s, '([aeiou9])', r, 'g'), regexp_replace(s, '^(\w+) .*$', '\1'), regexp_replace(s, '[^0-9]', '', 'g')
FROM t ORDER BY id;
----
1 | https://www.<e>x<a>mpl<e>.<o>rg/<a>/b.t<a>r.gz?q=12 | https://www.example.org/a/b.tar.gz?q=12 | 12
2 | f\r\\\sly f\n\l d\p\s\ts sl\\p q\\ckly | furiously | (empty)
3 | NULL | NULL | NULL
4 | (empty) | (empty) | (empty)
5 | NULL | Straße № 5, КИЇВ 😀 ſ | 5
6 | 25-99899-741-29988 | 25-989-741-2988 | 259897412988

SELECT id, regexp_extract_all(s, '\pL{4,}'), regexp_split_to_array(s, '[ ,/-]+') FROM t ORDER BY id;
----
1 | [https, example] | ['https:', www.example.org, a, 'b.tar.gz?q=12']
2 | [furiously, final, deposits, sleep, quickly] | [furiously, final, deposits, sleep, quickly]
3 | NULL | NULL
4 | [] | ['']
5 | [Straße, КИЇВ] | [Straße, №, 5, КИЇВ, 😀, ſ]
6 | [] | [25, 989, 741, 2988]

SELECT id, regexp_extract(s, '(\d+)-(\d+)|(q)', ['a', 'b', 'c']) FROM t WHERE s IS NOT NULL ORDER BY id;
----
1 | {'a': '', 'b': '', 'c': q}
2 | {'a': '', 'b': '', 'c': q}
4 | {'a': '', 'b': '', 'c': ''}
5 | {'a': '', 'b': '', 'c': ''}
6 | {'a': 25, 'b': 989, 'c': ''}

-- A result much longer than its text.
SELECT length(regexp_replace(repeat(s, 500), '.', '[\0\0\0]', 'g')) FROM t ORDER BY id;
----
97500
95000
NULL
0
50000
37500

SELECT regexp_extract_all(s, '(a)', 2) FROM t;
---- error FUNCTION: has no group 2
