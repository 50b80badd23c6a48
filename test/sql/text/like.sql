CREATE TABLE t (id INTEGER, s TEXT, p TEXT);
INSERT INTO t VALUES (1, '', '%'), (2, 'abc', 'a_c'), (3, 'héllo', 'h_l%'), (4, NULL, '%'), (5, 'aXb', NULL),
  (6, 'special requests', '%l%l%'), (7, 'requests, then special', '%_t__n%'), (8, '50%_off', '50!%!_%'), (9, 'abab', '%ab%ab%ab'),
  (10, 'a text that runs well past sixty-four bytes before the special word, and then some more before its requests', '%s');

-- Constant patterns of literal pieces.
SELECT id, s LIKE '%special%requests%', s LIKE 'a%', s LIKE '%ab', s LIKE 'aba%bab', s LIKE 'special r%s', s NOT LIKE '%%', s LIKE 'abc', s LIKE ''
FROM t ORDER BY id;
----
1 | false | false | false | false | false | false | false | true
2 | false | true | false | false | false | false | true | false
3 | false | false | false | false | false | false | false | false
4 | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
5 | false | true | false | false | false | false | false | false
6 | true | false | false | false | true | false | false | false
7 | false | false | false | false | false | false | false | false
8 | false | false | false | false | false | false | false | false
9 | false | true | true | false | false | false | false | false
10 | true | true | false | false | false | false | false | false

SELECT id, s LIKE p, s LIKE p ESCAPE '!', s LIKE '_____', s LIKE '%!%%' ESCAPE '!', s ILIKE 'HÉ%', s ILIKE 'A_B', upper(s) ILIKE p
FROM t ORDER BY id;
----
1 | true | true | false | false | false | false | true
2 | true | true | false | false | false | false | true
3 | true | true | true | false | true | false | true
4 | NULL | NULL | NULL | NULL | NULL | NULL | NULL
5 | NULL | NULL | false | false | false | true | NULL
6 | false | false | false | false | false | false | false
7 | true | true | false | false | false | false | true
8 | false | true | false | true | false | false | false
9 | false | false | false | false | false | false | false
10 | true | true | false | false | false | false | true

SELECT id, contains(s, 'll'), starts_with(s, 'special '), ends_with(s, 'requests'), contains(s, ''), strpos(s, 'l'), contains(s, left(p, 1)),
  starts_with(s, left(p, 1)), ends_with(s, right(p, 2))
FROM t ORDER BY id;
----
1 | false | false | false | true | 0 | false | false | false
2 | false | false | false | true | 0 | true | true | false
3 | true | false | false | true | 3 | true | true | false
4 | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
5 | false | false | false | true | 0 | NULL | NULL | NULL
6 | false | true | true | true | 7 | false | false | false
7 | false | false | false | true | 22 | false | false | false
8 | false | false | false | true | 0 | true | true | false
9 | false | false | false | true | 0 | false | false | true
10 | true | false | true | true | 20 | false | false | false

-- A needle is found at every offset, and never past the end.
SELECT count(*) FILTER (WHERE strpos(repeat('é', n) || 'needle', 'needle') = n + 1),
  count(*) FILTER (WHERE left(repeat('x', n) || 'needle', -1) LIKE '%needle%')
FROM range(200) r(n);
----
200 | 0

-- Many wildcards do not take exponential time.
SELECT repeat('a', 500) LIKE repeat('%a_', 100) || 'b';
----
false

-- A backslash escapes nothing unless ESCAPE says so.
SELECT 'a\b' LIKE 'a\_', 'a' LIKE 'a!' ESCAPE '!', 'a' LIKE 'a' ESCAPE NULL;
----
true | false | NULL

SELECT s LIKE p ESCAPE 'ab' FROM t;
---- error FUNCTION: ESCAPE
