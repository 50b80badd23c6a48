-- VALUES, alone and as the rows of an INSERT.
VALUES (1, 'a'), (2.5, NULL), (NULL, 'b');
---- unordered
1.0 | a
2.5 | NULL
NULL | b

VALUES (DATE '2020-01-01', 1), (NULL, 2e0), (DATE '2021-02-03', 0.5);
---- unordered
2020-01-01 | 1.0
NULL | 2.0
2021-02-03 | 0.5

VALUES (DATE '2020-01-01'), ('2021-02-03');
---- unordered
2020-01-01
2021-02-03

VALUES (1 + 1, 'x'), ((SELECT 7), upper('y'));
---- unordered
2 | x
7 | Y

SELECT i, v FROM range(2) r(i), (VALUES (i), (i + 10), (5)) t(v);
---- unordered
0 | 0
0 | 10
0 | 5
1 | 1
1 | 11
1 | 5

VALUES (1), (2, 3);
---- error TYPE: 2 values for 1 column

VALUES (1), (DATE '2020-01-01');
---- error TYPE: cannot mix INTEGER and DATE

VALUES (DEFAULT);
---- error SYNTAX: DEFAULT

-- Each value converts to its column's type by itself.
CREATE TABLE t (i INTEGER, d DECIMAL(5,2), f FLOAT, s TEXT, day DATE, ok BOOLEAN);
INSERT INTO t VALUES (1, 1.5, 1.5, 'a', '2020-01-01', true), (-2, -3, 2, 'b', NULL, false);
INSERT INTO t VALUES ('3', 1.005, '2.5', 1, DATE '2020-01-02', 1), (4.6, '7', 1e2, 2.50, '2020-01-03', 'false');
INSERT INTO t VALUES (true, DEFAULT, (SELECT max(i) FROM t), 'c' || 'd', TIMESTAMP '2020-01-04 10:00:00', NULL);
INSERT INTO t (s, i) SELECT 1.5, '9';

FROM t;
---- unordered
1 | 1.50 | 1.5 | a | 2020-01-01 | true
-2 | -3.00 | 2.0 | b | NULL | false
3 | 1.01 | 2.5 | 1 | 2020-01-02 | true
5 | 7.00 | 100.0 | 2.50 | 2020-01-03 | false
1 | NULL | 5.0 | cd | 2020-01-04 | NULL
9 | NULL | NULL | 1.5 | NULL | NULL

INSERT INTO t (i) VALUES (1), ('one');
---- error CONVERSION: 'one'

INSERT INTO t (d) VALUES (1), (1000);
---- error CONVERSION: 1000

INSERT INTO t (day) VALUES ('2020-02-30');
---- error CONVERSION: 2020-02-30

INSERT INTO t (day) VALUES (true);
---- error TYPE: Cannot convert BOOLEAN to DATE

INSERT INTO t VALUES (1);
---- error TYPE: 1 value for 6 columns

INSERT INTO t (i) SELECT 1, 2;
---- error TYPE: 2 values for 1 column

CREATE TABLE checked (s VARCHAR(2), n INTEGER UNSIGNED);

INSERT INTO checked VALUES ('abc', 1);
---- error CONVERSION: 'abc'

INSERT INTO checked VALUES ('ab', -1);
---- error CONVERSION: -1

INSERT INTO checked VALUES ('ab', 1);

SELECT s = 'abc', n > -1, coalesce(nullif(s, 'ab'), 'long'), coalesce(nullif(n, 1), -1) FROM checked;
----
false | true | long | -1
