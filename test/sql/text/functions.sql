CREATE TABLE t (id INTEGER, s TEXT, n INTEGER);
INSERT INTO t VALUES (1, '', 1), (2, 'hello', 2), (3, 'Größe,naïve,😀,longer than a view', -2), (4, NULL, 1), (5, 'a,b,,c', NULL),
  (6, 'xxTwelve,bxx', 0), (7, 'a,b,,c', 40), (8, 'a,b,,c', -40);

SELECT id, length(s), strlen(s), upper(s), lower(s), reverse(s) FROM t ORDER BY id;
----
1 | 0 | 0 | (empty) | (empty) | (empty)
2 | 5 | 5 | HELLO | hello | olleh
3 | 32 | 38 | GRÖẞE,NAÏVE,😀,LONGER THAN A VIEW | größe,naïve,😀,longer than a view | weiv a naht regnol,😀,evïan,eßörG
4 | NULL | NULL | NULL | NULL | NULL
5 | 6 | 6 | A,B,,C | a,b,,c | c,,b,a
6 | 12 | 12 | XXTWELVE,BXX | xxtwelve,bxx | xxb,evlewTxx
7 | 6 | 6 | A,B,,C | a,b,,c | c,,b,a
8 | 6 | 6 | A,B,,C | a,b,,c | c,,b,a

SELECT id, substring(s, n), substring(s, n, 3), substring(s FROM 4 FOR n), left(s, n), right(s, n), s[n], s[2:n] FROM t ORDER BY id;
----
1 | (empty) | (empty) | (empty) | (empty) | (empty) | (empty) | (empty)
2 | ello | ell | lo | he | lo | e | e
3 | ew | ew | rö | Größe,naïve,😀,longer than a vi | öße,naïve,😀,longer than a view | e | röße,naïve,😀,longer than a vie
4 | NULL | NULL | NULL | NULL | NULL | NULL | NULL
5 | NULL | NULL | NULL | NULL | NULL | NULL | NULL
6 | xxTwelve,bxx | xx | (empty) | (empty) | (empty) | (empty) | (empty)
7 | (empty) | (empty) | ,,c | a,b,,c | a,b,,c | (empty) | ,b,,c
8 | a,b,,c | (empty) | a,b | (empty) | (empty) | (empty) | (empty)

SELECT substring('hello', 2, 9223372036854775807), left('hello', -9223372036854775807), right('hello', 9223372036854775807);
----
ello | (empty) | hello

SELECT id, trim(s, 'xGw'), ltrim(s, 'öGr'), rtrim(s, 'c,'), split_part(s, ',', n), split_part(s, '', n), replace(s, ',', '<>') FROM t ORDER BY id;
----
1 | (empty) | (empty) | (empty) | (empty) | (empty) | (empty)
2 | hello | hello | hello | (empty) | e | hello
3 | röße,naïve,😀,longer than a vie | ße,naïve,😀,longer than a view | Größe,naïve,😀,longer than a view | 😀 | e | Größe<>naïve<>😀<>longer than a view
4 | NULL | NULL | NULL | NULL | NULL | NULL
5 | a,b,,c | a,b,,c | a,b | NULL | NULL | a<>b<><>c
6 | Twelve,b | xxTwelve,bxx | xxTwelve,bxx | (empty) | (empty) | xxTwelve<>bxx
7 | a,b,,c | a,b,,c | a,b | (empty) | (empty) | a<>b<><>c
8 | a,b,,c | a,b,,c | a,b | (empty) | (empty) | a<>b<><>c

SELECT '[' || trim('  a b ') || ']', '[' || ltrim(' a ') || ']', '[' || rtrim(' a' || chr(160)) || ']', trim(LEADING 'x' FROM 'xax');
----
[a b] | [a ] | [ a] | ax

SELECT id, s || n, concat(s, '-', n), concat_ws('+', s, n, NULL), concat_ws(s, 'a', 'b') FROM t ORDER BY id;
----
1 | 1 | -1 | +1 | ab
2 | hello2 | hello-2 | hello+2 | ahellob
3 | Größe,naïve,😀,longer than a view-2 | Größe,naïve,😀,longer than a view--2 | Größe,naïve,😀,longer than a view+-2 | aGröße,naïve,😀,longer than a viewb
4 | NULL | -1 | 1 | NULL
5 | NULL | a,b,,c- | a,b,,c | aa,b,,cb
6 | xxTwelve,bxx0 | xxTwelve,bxx-0 | xxTwelve,bxx+0 | axxTwelve,bxxb
7 | a,b,,c40 | a,b,,c-40 | a,b,,c+40 | aa,b,,cb
8 | a,b,,c-40 | a,b,,c--40 | a,b,,c+-40 | aa,b,,cb

SELECT lpad('é', 4, 'ab'), rpad('é', 4, 'ab'), lpad('hello', 2, 'x'), repeat('ab', 2), repeat('ab', -1), ascii('é'), chr(128512),
  translate('banana', 'an', 'o'), strip_accents('Crème'), levenshtein('kitten', 'sitting'), hamming('abc', 'abd');
----
abaé | éaba | he | abab | (empty) | 233 | 😀 | booo | Creme | 3 | 1

SELECT initcap('éCOLE d''été x2y'), substring_index('a.b.c', '.', 2), substring_index('a.b.c', '.', -1), locate('c', 'abc');
----
École D'Été X2y | a.b | c | 3

SELECT md5(''), md5(repeat('é', 28)), hex('é'), hex(-2), bin(5), unhex('abc'), base64(encode('héllo')), decode(from_base64('aMOpbGxv')),
  url_encode('a b/é!'), url_decode('a%20b%'), to_base(255, 16, 4), octet_length(encode('é') || encode('a')), bit_length('é');
----
d41d8cd98f00b204e9800998ecf8427e | 20b0102488adc14d6375a20e9e1ed8b3 | C3A9 | FFFFFFFFFFFFFFFE | 101 | \x0A\xBC | aMOpbGxv | héllo | a%20b%2F%C3%A9%21 | a b% | 00FF | 3 | 16

SELECT printf('%5d;%-4s;%05.1f;%x;%e;%g;%+d;%%', 1, 'a', 2.26, 255, 12345.678, 0.00001234, 3),
  format('{} {:.2f} {:*>5} {:,} {:^5}; {{}}', 1, 2.346, 'a', 1234567, true), format('{1}{0}', 'a', 'b');
----
    1;a   ;002.3;ff;1.234568e+04;1.234e-05;+3;% | 1 2.35 ****a 1,234,567 true ; {} | ba

SELECT repeat('ab', 1000000000000);
---- error LIMIT: larger than the limit

SELECT replace(repeat('a', 100000), 'a', repeat('b', 100000));
---- error LIMIT: larger than the limit

SELECT chr(55296);
---- error FUNCTION: 55296

SELECT decode(unhex('ff'));
---- error CONVERSION: not UTF-8

SELECT printf('%d %d', 1);
---- error FUNCTION: value number 2

-- An exact tie goes to the even digit, and 2.675 is a little below its tie.
SELECT printf('%.2f %.2f %.0f %.0f %.1e %.2f', 0.125, 0.375, 2.5, 3.5, 1250.0, 2.675e0);
----
0.12 0.38 2 4 1.2e+03 2.67
