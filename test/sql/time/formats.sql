CREATE TABLE t (id INTEGER, ts TIMESTAMP, d DATE);
INSERT INTO t VALUES (1, '2020-01-31 13:45:30.123456', '2020-02-29'), (2, '1969-12-31 23:59:59', '1969-12-29'), (3, NULL, NULL),
  (4, '2021-01-03 00:00:00', '2000-12-31');

SELECT strftime(ts, '%Y-%m-%d %H:%M:%S.%f'), strftime(ts, '%a %-d %b %y, %I%p'), strftime('%A %B %j %U %W %V %G %u %w 100%%', d), strftime(ts, '%c.%g') FROM t ORDER BY id;
----
2020-01-31 13:45:30.123456 | Fri 31 Jan 20, 01PM | Saturday February 060 08 08 09 2020 6 6 100% | 2020-01-31 13:45:30.123
1969-12-31 23:59:59.000000 | Wed 31 Dec 69, 11PM | Monday December 363 52 52 01 1970 1 1 100% | 1969-12-31 23:59:59.000
NULL | NULL | NULL | NULL
2021-01-03 00:00:00.000000 | Sun 3 Jan 21, 12AM | Sunday December 366 53 52 52 2000 7 0 100% | 2021-01-03 00:00:00.000

SELECT strftime(d, format) FROM t, (VALUES ('%Y'), ('%d/%m é'), (NULL)) f(format) WHERE id = 1 ORDER BY format;
----
2020
29/02 é
NULL

SELECT strftime(ts, '%Q') FROM t;
---- error CONVERSION: unknown specifier, %Q

SELECT strptime(strftime(ts, '%d/%m/%Y %I:%M:%S.%f %p'), '%d/%m/%Y %I:%M:%S.%f %p'), strptime(strftime(d, '%G %V %u'), '%G %V %u'), strptime(strftime(d, '%Y %j'), '%Y %j') FROM t ORDER BY id;
----
2020-01-31 13:45:30.123456 | 2020-02-29 00:00:00 | 2020-02-29 00:00:00
1969-12-31 23:59:59 | 1969-12-29 00:00:00 | 1969-12-29 00:00:00
NULL | NULL | NULL
2021-01-03 00:00:00 | 2000-12-31 00:00:00 | 2000-12-31 00:00:00

SELECT strptime('monday, 2 MARCH 92', '%A, %-d %B %y'), strptime('10:30', '%H:%M'), strptime('4/15/23', ['%Y-%m-%d', '%m/%d/%y']), try_strptime('2023-02-30', '%Y-%m-%d');
----
1992-03-02 00:00:00 | 1900-01-01 10:30:00 | 2023-04-15 00:00:00 | NULL

SELECT strptime('2020-01-01 01:00 +02:00', '%Y-%m-%d %H:%M %z'), date_format(TIMESTAMP '2020-01-02 03:04:05', '%W %e %M, %H:%i:%s'), str_to_date('3:04', '%k:%i');
----
2019-12-31 23:00:00 | Thursday 2 January, 03:04:05 | 1900-01-01 03:04:00

SELECT strptime('yesterday', '%Y-%m-%d');
---- error CONVERSION: Cannot read 'yesterday'
