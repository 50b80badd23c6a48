CREATE TABLE t (id INTEGER, ts TIMESTAMP, d DATE);
INSERT INTO t VALUES (1, '2020-01-31 13:45:30.123456', '2020-02-29'), (2, '1969-12-31 23:59:59', '1969-12-29'), (3, NULL, NULL),
  (4, '2021-01-03 00:00:00', '2000-12-31');

SELECT date_trunc('year', ts), date_trunc('quarter', ts), date_trunc('month', d), date_trunc('week', ts), date_trunc('isoyear', ts) FROM t ORDER BY id;
----
2020-01-01 00:00:00 | 2020-01-01 00:00:00 | 2020-02-01 00:00:00 | 2020-01-27 00:00:00 | 2019-12-30 00:00:00
1969-01-01 00:00:00 | 1969-10-01 00:00:00 | 1969-12-01 00:00:00 | 1969-12-29 00:00:00 | 1969-12-29 00:00:00
NULL | NULL | NULL | NULL | NULL
2021-01-01 00:00:00 | 2021-01-01 00:00:00 | 2000-12-01 00:00:00 | 2020-12-28 00:00:00 | 2019-12-30 00:00:00

SELECT date_trunc('day', ts), date_trunc('hour', ts), date_trunc('second', ts), date_trunc('millisecond', ts), date_trunc('hour', d) FROM t ORDER BY id;
----
2020-01-31 00:00:00 | 2020-01-31 13:00:00 | 2020-01-31 13:45:30 | 2020-01-31 13:45:30.123 | 2020-02-29 00:00:00
1969-12-31 00:00:00 | 1969-12-31 23:00:00 | 1969-12-31 23:59:59 | 1969-12-31 23:59:59 | 1969-12-29 00:00:00
NULL | NULL | NULL | NULL | NULL
2021-01-03 00:00:00 | 2021-01-03 00:00:00 | 2021-01-03 00:00:00 | 2021-01-03 00:00:00 | 2000-12-31 00:00:00

SELECT date_trunc(part, ts), date_trunc(part, INTERVAL '14 months 3 days 04:05:06') FROM t, (VALUES ('year'), ('minute')) p(part) WHERE id = 1 ORDER BY part;
----
2020-01-31 13:45:00 | 1 year 2 months 3 days 04:05:00
2020-01-01 00:00:00 | 1 year

SELECT time_bucket(INTERVAL 15 MINUTE, ts), time_bucket(INTERVAL 2 WEEK, d), time_bucket(INTERVAL 5 MONTH, ts), time_bucket(INTERVAL (id) DAY, ts) FROM t ORDER BY id;
----
2020-01-31 13:45:00 | 2020-02-17 | 2020-01-01 00:00:00 | 2020-01-31 00:00:00
1969-12-31 23:45:00 | 1969-12-29 | 1969-08-01 00:00:00 | 1969-12-31 00:00:00
NULL | NULL | NULL | NULL
2021-01-03 00:00:00 | 2000-12-18 | 2020-11-01 00:00:00 | 2020-12-31 00:00:00

SELECT time_bucket(INTERVAL 1 DAY, ts, INTERVAL 6 HOUR), time_bucket(INTERVAL 7 DAY, d, DATE '2020-01-01'), time_bucket(INTERVAL 5 HOUR, ts, d::TIMESTAMP) FROM t ORDER BY id;
----
2020-01-31 06:00:00 | 2020-02-26 | 2020-01-31 11:00:00
1969-12-31 06:00:00 | 1969-12-24 | 1969-12-31 22:00:00
NULL | NULL | NULL
2021-01-02 06:00:00 | 2000-12-27 | 2021-01-02 22:00:00

SELECT TIME_TRUNC('15m', ts), TIME_TRUNC('1h30m', ts), TIME_TRUNC('1.5h', ts), TIME_TRUNC('100ms', ts) FROM t ORDER BY id;
----
2020-01-31 13:45:00 | 2020-01-31 13:30:00 | 2020-01-31 13:30:00 | 2020-01-31 13:45:30.1
1969-12-31 23:45:00 | 1969-12-31 22:30:00 | 1969-12-31 22:30:00 | 1969-12-31 23:59:59
NULL | NULL | NULL | NULL
2021-01-03 00:00:00 | 2021-01-03 00:00:00 | 2021-01-03 00:00:00 | 2021-01-03 00:00:00

SELECT TIME_TRUNC('15 minutes', ts) FROM t;
---- error CONVERSION: '15 minutes' is not a positive duration

SELECT time_bucket(INTERVAL '1 month 1 day', ts) FROM t;
---- error CONVERSION: '1 month 1 day'

CREATE TABLE hours AS SELECT TIMESTAMP '2023-12-30 00:30:00' + INTERVAL (i) HOUR AS ts FROM range(2000) r(i);
INSERT INTO hours VALUES (NULL);

SELECT date_trunc('month', ts) AS m, count(*), min(date_trunc('day', ts)), count(DISTINCT dayname(ts)) FROM hours GROUP BY m ORDER BY m DESC;
----
2024-03-01 00:00:00 | 512 | 2024-03-01 00:00:00 | 7
2024-02-01 00:00:00 | 696 | 2024-02-01 00:00:00 | 7
2024-01-01 00:00:00 | 744 | 2024-01-01 00:00:00 | 7
2023-12-01 00:00:00 | 48 | 2023-12-30 00:00:00 | 2
NULL | 1 | NULL | 0

SELECT dayname(ts) AS name, count(*) FROM hours WHERE date_trunc('week', ts) = DATE '2024-01-08' GROUP BY name ORDER BY name;
----
Friday | 24
Monday | 24
Saturday | 24
Sunday | 24
Thursday | 24
Tuesday | 24
Wednesday | 24
