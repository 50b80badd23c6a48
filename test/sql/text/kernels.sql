CREATE TABLE t (id INTEGER, s TEXT, n INTEGER, x DOUBLE);
INSERT INTO t VALUES (1, 'a text of more than sixteen bytes', 36, 1234567.125), (2, 'Zoë 😀', 9, -0.375), (3, NULL, 2, 2.5),
  (4, '', 3, 1e300), (5, 'a/b?c=d%', NULL, NULL), (6, 'abc', -1, 0.00001);

-- levenshtein counts characters, where DuckDB counts bytes.
SELECT id, lpad(s, n, 'é-'), rpad(s, n, '.'), repeat(left(s, 2), n // 3), translate(s, 'aë😀b', 'äe'), reverse(s), unicode(s),
  levenshtein(s, 'Zoe abc'), bit_length(s)
FROM t ORDER BY id;
----
1 | é-éa text of more than sixteen bytes | a text of more than sixteen bytes... | a a a a a a a a a a a a  | ä text of more thän sixteen ytes | setyb neetxis naht erom fo txet a | 97 | 28 | 264
2 | é-é-Zoë 😀 | Zoë 😀.... | ZoZoZo | Zoe  | 😀 ëoZ | 90 | 4 | 72
3 | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
4 | é-é | ... | (empty) | (empty) | (empty) | -1 | 7 | 0
5 | NULL | NULL | NULL | ä/?c=d% | %d=c?b/a | 97 | 8 | 64
6 | (empty) | (empty) | (empty) | äc | cba | 97 | 4 | 24

SELECT id, url_encode(s), url_decode(url_encode(s)) = s, url_decode(s), strip_accents(s), hex(n::BIGINT), bin(abs(n)) FROM t ORDER BY id;
----
1 | a%20text%20of%20more%20than%20sixteen%20bytes | true | a text of more than sixteen bytes | a text of more than sixteen bytes | 24 | 100100
2 | Zo%C3%AB%20%F0%9F%98%80 | true | Zoë 😀 | Zoe 😀 | 9 | 1001
3 | NULL | NULL | NULL | NULL | 2 | 10
4 | (empty) | true | (empty) | (empty) | 3 | 11
5 | a%2Fb%3Fc%3Dd%25 | true | a/b?c=d% | a/b?c=d% | NULL | NULL
6 | abc | true | abc | abc | FFFFFFFFFFFFFFFF | 1

SELECT id, printf('%6s|%-4d|%+05d|%x', left(s, 3), n, n, abs(n)), format('{:>7}|{:,}', n, n * 1000000) FROM t ORDER BY id;
----
1 |    a t|36  |+0036|24 |      36|36,000,000
2 |    Zoë|9   |+0009|9 |       9|9,000,000
3 | NULL |       2|2,000,000
4 |       |3   |+0003|3 |       3|3,000,000
5 | NULL | NULL
6 |    abc|-1  |-0001|1 |      -1|-1,000,000

SELECT id, x::TEXT, printf('%.2f|%010.0f|%-8.1f|', x % 1e7, x % 1e7, x % 10) FROM t ORDER BY id;
----
1 | 1234567.125 | 1234567.12|0001234567|7.1     |
2 | -0.375 | -0.38|-000000000|-0.4    |
3 | 2.5 | 2.50|0000000002|2.5     |
4 | 1e+300 | 540160.00|0000540160|0.0     |
5 | NULL | NULL
6 | 1e-05 | 0.00|0000000000|0.0     |

SELECT id, try_strptime(d, ['%d/%m/%Y %H:%M', '%b %d, %Y %I:%M:%S.%f %p', '%Y day %j'])
FROM (VALUES (1, '29/02/2024 23:59'), (2, '29/02/2023 23:59'), (3, NULL), (4, ' dec 5,  1969 12:00:01.25 AM '),
  (5, '2024 day 366'), (6, '01/01/2024 00:00 and more')) v(id, d) ORDER BY id;
----
1 | 2024-02-29 23:59:00
2 | NULL
3 | NULL
4 | 1969-12-05 00:00:01.25
5 | 2024-12-31 00:00:00
6 | NULL

SELECT lpad(s, 40, '') FROM t;
---- error FUNCTION: cannot be padded to 40 characters

SELECT rpad(s, 9000000000, 'ab') FROM t;
---- error LIMIT: larger than the limit

-- Later rows use the counterparts that earlier ones taught the kernel. Some letters change their length in UTF-8.
SELECT upper(s), lower(upper(s)) FROM (VALUES (1, 'ёж ａ é'), (2, 'é ａ ёж, and a longer text 😀'), (3, 'ıſ ⱥ'), (4, 'ⱥ ſı é'), (5, '𐐨é')) v(id, s) ORDER BY id;
----
ЁЖ Ａ É | ёж ａ é
É Ａ ЁЖ, AND A LONGER TEXT 😀 | é ａ ёж, and a longer text 😀
IS Ⱥ | is ⱥ
Ⱥ SI É | ⱥ si é
𐐀É | 𐐨é

SELECT id, (to_months(n::INTEGER - 23) + to_days(n::INTEGER % 2) + to_microseconds(n::BIGINT * 10000000500))::TEXT, bit_count(n::BIGINT) FROM t ORDER BY id;
----
1 | 1 year 1 month 100:00:00.018 | 2
2 | -1 year -2 months 1 day 25:00:00.0045 | 2
3 | -1 year -9 months 05:33:20.001 | 1
4 | -1 year -8 months 1 day 08:20:00.0015 | 2
5 | NULL | NULL
6 | -2 years -1 day -02:46:40.0005 | 64
