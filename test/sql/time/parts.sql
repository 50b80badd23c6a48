CREATE TABLE t (id INTEGER, ts TIMESTAMP, d DATE);
INSERT INTO t VALUES (1, '2020-01-31 13:45:30.123456', '2020-02-29'), (2, '1969-12-31 23:59:59', '1969-12-29'), (3, NULL, NULL),
  (4, '2021-01-03 00:00:00', '2000-12-31');

SELECT year(ts), quarter(ts), month(ts), day(ts), hour(ts), minute(ts), second(ts), millisecond(ts), microsecond(ts), epoch(ts) FROM t ORDER BY id;
----
2020 | 1 | 1 | 31 | 13 | 45 | 30 | 30123 | 30123456 | 1580478330.123456
1969 | 4 | 12 | 31 | 23 | 59 | 59 | 59000 | 59000000 | -1.0
NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
2021 | 1 | 1 | 3 | 0 | 0 | 0 | 0 | 0 | 1609632000.0

SELECT dayofweek(d), isodow(d), dayofyear(d), week(d), isoyear(d), yearweek(d), decade(d), century(d), millennium(d), hour(d), julian(d) FROM t ORDER BY id;
----
6 | 6 | 60 | 9 | 2020 | 202009 | 202 | 21 | 3 | 0 | 2458909.0
1 | 1 | 363 | 1 | 1970 | 197001 | 196 | 20 | 2 | 0 | 2440585.0
NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL | NULL
0 | 7 | 366 | 52 | 2000 | 200052 | 200 | 20 | 2 | 0 | 2451910.0

SELECT extract(year FROM d), extract(epoch FROM d), date_part('DOW', ts), dayname(ts), monthname(d), last_day(ts) FROM t ORDER BY id;
----
2020 | 1582934400.0 | 5 | Friday | February | 2020-01-31
1969 | -259200.0 | 3 | Wednesday | December | 1969-12-31
NULL | NULL | NULL | NULL | NULL | NULL
2000 | 978220800.0 | 0 | Sunday | December | 2021-01-31

SELECT date_part(part, ts)::INTEGER FROM t, (VALUES ('year'), ('mins'), (NULL)) p(part) WHERE id = 1 ORDER BY part;
----
45
2020
NULL

SELECT year(i), month(i), day(i), hour(i), minute(i), second(i), epoch(i), epoch_ms(i), hour(TIME '10:11:12') FROM (SELECT INTERVAL '14 months 3 days 100:05:06.5' AS i);
----
1 | 2 | 3 | 100 | 5 | 6 | 37361106.5 | 36907506500 | 10

SELECT date_part('yaer', ts) FROM t;
---- error CONVERSION: did you mean "year"

SELECT date_part('year', TIME '10:00');
---- error TYPE: TIME has no part 'year'

SELECT epoch_ms(ts), epoch_us(ts), epoch_ns(d), epoch_ms(epoch_ms(ts)), make_timestamp(epoch_us(ts)) FROM t ORDER BY id;
----
1580478330123 | 1580478330123456 | 1582934400000000000 | 2020-01-31 13:45:30.123 | 2020-01-31 13:45:30.123456
-1000 | -1000000 | -259200000000000 | 1969-12-31 23:59:59 | 1969-12-31 23:59:59
NULL | NULL | NULL | NULL | NULL
1609632000000 | 1609632000000000 | 978220800000000000 | 2021-01-03 00:00:00 | 2021-01-03 00:00:00

SELECT to_timestamp(86400), to_timestamp(1.5), to_timestamp(-1e-3), epoch_us(1), epoch_ns(1);
----
1970-01-02 00:00:00 | 1970-01-01 00:00:01.5 | 1969-12-31 23:59:59.999 | 1970-01-01 00:00:00.000001 | 1970-01-01 00:00:00.000000001

SELECT make_date(year(d), month(d), day(d)), make_time(id, 2, 3.5), make_timestamp(2020, id, 28, 23, 59, 59.25), to_weeks(id), to_seconds(id / 4) FROM t ORDER BY id;
----
2020-02-29 | 01:02:03.5 | 2020-01-28 23:59:59.25 | 7 days | 00:00:00.25
1969-12-29 | 02:02:03.5 | 2020-02-28 23:59:59.25 | 14 days | 00:00:00.5
NULL | 03:02:03.5 | 2020-03-28 23:59:59.25 | 21 days | 00:00:00.75
2000-12-31 | 04:02:03.5 | 2020-04-28 23:59:59.25 | 28 days | 00:00:01

SELECT make_date(2021, month(d), day(d)) FROM t;
---- error CONVERSION: make_date(2021, 2, 29) is not a valid DATE

SELECT now() = CURRENT_TIMESTAMP, now()::DATE = CURRENT_DATE, now() > TIMESTAMP '2020-01-01';
----
true | true | true

SELECT date(ts), date(d), date('2020-01-02 10:00'), epoch_ms(TIMESTAMP '1969-12-31 23:59:59.9985') FROM t WHERE id = 2;
----
1969-12-31 | 1969-12-29 | 2020-01-02 | -1
