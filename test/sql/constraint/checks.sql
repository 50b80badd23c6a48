CREATE TABLE t (a INTEGER CHECK (a / 2 <> 1), b TEXT NOT NULL DEFAULT 'x', CONSTRAINT fits CHECK (length(b) <= a));

-- A condition that is NULL passes.
INSERT INTO t (a) VALUES (NULL), (1);

INSERT INTO t SELECT i, 'x' FROM range(300, 0, -1) r(i);
---- error CONSTRAINT: The constraint "t_a_check" of "t", CHECK (a / 2 <> 1), is violated by a = 2

UPDATE t SET b = 'long';
---- error CONSTRAINT: "fits" of "t", CHECK (length(b) <= a), is violated by (a, b) = (1, 'long')

UPDATE t SET b = NULL;
---- error CONSTRAINT: "t"."b" is NOT NULL

-- A connection's settings do not change what a constraint means.
SET integer_division = true; INSERT INTO t VALUES (3, 'x'); RESET integer_division;

SELECT * FROM t ORDER BY a;
----
1 | x
3 | x
NULL | x

CREATE TABLE bad (a INTEGER CHECK (b > 0));
---- error NAME: "b" does not exist

CREATE TABLE bad (a INTEGER CHECK (a > (SELECT 1)));
---- error SYNTAX: subquery is not allowed in CHECK

CREATE TABLE bad (a INTEGER CHECK (sum(a) > 0));
---- error SYNTAX: aggregate is not allowed in CHECK

CREATE TABLE l (x INTEGER, xs INTEGER[] CHECK (l.xs[2] > 0), CHECK (x
  -- two lines
  < 5 + x - x));
ALTER TABLE l RENAME x TO y; INSERT INTO l VALUES (-1, [1, 2]);

INSERT INTO l VALUES (1, [1, -2]);
---- error CONSTRAINT: violated by xs = [1, -2]

INSERT INTO l VALUES (5, []);
---- error CONSTRAINT: violated by y = 5
