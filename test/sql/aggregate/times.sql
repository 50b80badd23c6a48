CREATE TABLE t (i INTEGER, span INTERVAL, at TIMESTAMP);
INSERT INTO t VALUES (1, '1 month', '2020-01-01'), (2, '1 day 2 hours', '2020-01-02 01:00:00'), (3, NULL, NULL);

SELECT sum(span), avg(span), avg(at), avg(at::DATE), avg(span) FILTER (i > 2) FROM t;
----
1 month 1 day 02:00:00 | 15 days 13:00:00 | 2020-01-01 12:30:00 | 2020-01-01 12:00:00 | NULL

SELECT sum(span) OVER w, avg(at) OVER w FROM t WINDOW w AS (ORDER BY i ROWS 1 PRECEDING) ORDER BY i;
----
1 month | 2020-01-01 00:00:00
1 month 1 day 02:00:00 | 2020-01-01 12:30:00
1 day 02:00:00 | 2020-01-02 01:00:00

SELECT k % 2, sum(span), avg(span), avg(at) FROM (SELECT t.*, j FROM t, range(400) r(j)) JOIN range(2) s(k) ON i = k + 1
GROUP BY 1 ORDER BY 1;
----
0 | 33 years 4 months | 1 month | 2020-01-01 00:00:00
1 | 400 days 800:00:00 | 1 day 02:00:00 | 2020-01-02 01:00:00
