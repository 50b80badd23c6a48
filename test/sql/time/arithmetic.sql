CREATE TABLE t (id INTEGER, ts TIMESTAMP, d DATE);
INSERT INTO t VALUES (1, '2020-01-31 13:45:30.123456', '2020-02-29'), (2, '1969-12-31 23:59:59', '1969-12-29'), (3, NULL, NULL),
  (4, '2021-01-03 00:00:00', '2000-12-31');

SELECT d + 1, 1 + d, d - 366, d - DATE '2000-01-01', d + INTERVAL 1 YEAR, d + TIME '10:30', ts - d FROM t ORDER BY id;
----
2020-03-01 | 2020-03-01 | 2019-02-28 | 7364 | 2021-02-28 00:00:00 | 2020-02-29 10:30:00 | -28 days -10:14:29.876544
1969-12-30 | 1969-12-30 | 1968-12-28 | -10960 | 1970-12-29 00:00:00 | 1969-12-29 10:30:00 | 2 days 23:59:59
NULL | NULL | NULL | NULL | NULL | NULL | NULL
2001-01-01 | 2001-01-01 | 1999-12-31 | 365 | 2001-12-31 00:00:00 | 2000-12-31 10:30:00 | 7308 days

SELECT ts + INTERVAL 1 MONTH, ts - INTERVAL '1 year 2 days 03:00:00', INTERVAL 90 MINUTE + ts, ts + INTERVAL (id) DAY, date_add(ts, INTERVAL (id) MONTH) FROM t ORDER BY id;
----
2020-02-29 13:45:30.123456 | 2019-01-29 10:45:30.123456 | 2020-01-31 15:15:30.123456 | 2020-02-01 13:45:30.123456 | 2020-02-29 13:45:30.123456
1970-01-31 23:59:59 | 1968-12-29 20:59:59 | 1970-01-01 01:29:59 | 1970-01-02 23:59:59 | 1970-02-28 23:59:59
NULL | NULL | NULL | NULL | NULL
2021-02-03 00:00:00 | 2019-12-31 21:00:00 | 2021-01-03 01:30:00 | 2021-01-07 00:00:00 | 2021-05-03 00:00:00

SELECT TIME '23:00' + INTERVAL 2 HOUR, TIME '01:00' - INTERVAL 2 HOUR, -INTERVAL '1 month -1 day', INTERVAL 1 DAY + INTERVAL 1 HOUR - INTERVAL 1 MONTH;
----
01:00:00 | 23:00:00 | -1 month 1 day | -1 month 1 day 01:00:00

SELECT INTERVAL '1 month 1 day' * id, INTERVAL '1 month 1 day' * 1.5, INTERVAL '1 month 1 day' / 2, INTERVAL 1 DAY / (id - 1) FROM t ORDER BY id;
----
1 month 1 day | 1 month 16 days 12:00:00 | 15 days 12:00:00 | NULL
2 months 2 days | 1 month 16 days 12:00:00 | 15 days 12:00:00 | 1 day
3 months 3 days | 1 month 16 days 12:00:00 | 15 days 12:00:00 | 12:00:00
4 months 4 days | 1 month 16 days 12:00:00 | 15 days 12:00:00 | 08:00:00

SELECT date_diff('year', d, ts), date_diff('month', d, ts), date_diff('week', d, ts), date_diff('day', d, ts), date_diff('hour', d, ts), date_diff('ms', d, ts) FROM t ORDER BY id;
----
0 | -1 | -4 | -29 | -683 | -2456069877
0 | 0 | 0 | 2 | 71 | 259199000
NULL | NULL | NULL | NULL | NULL | NULL
21 | 241 | 1044 | 7308 | 175392 | 631411200000

SELECT date_sub('year', d, ts), date_sub('month', ts, d), date_sub('day', d, ts), date_sub('second', d, ts), age(ts, d), age(d, ts) FROM t ORDER BY id;
----
0 | 0 | -28 | -2456069 | -28 days -10:14:29.876544 | 28 days 10:14:29.876544
0 | 0 | 2 | 259199 | 2 days 23:59:59 | -2 days -23:59:59
NULL | NULL | NULL | NULL | NULL | NULL
20 | -240 | 7308 | 631411200 | 20 years 3 days | -20 years -3 days

SELECT date_sub('month', DATE '2020-01-31', DATE '2020-02-29'), datediff(DATE '2020-03-01', DATE '2020-02-01'), date_sub(DATE '2020-03-01', INTERVAL 1 DAY);
----
1 | 29 | 2020-02-29 00:00:00

SELECT d + 4000000 FROM t;
---- error OVERFLOW: out of range for DATE

SELECT ts + INTERVAL 2000000000 MONTH FROM t;
---- error OVERFLOW: out of range for TIMESTAMP

SELECT INTERVAL 2000000000 DAY * id FROM t;
---- error OVERFLOW: out of range for INTERVAL
