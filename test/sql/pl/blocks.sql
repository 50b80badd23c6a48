DECLARE
  total NUMBER := 0;
  Name CONSTANT VARCHAR2(10) DEFAULT 'sum';
BEGIN
  FOR i IN 1..10 LOOP
    CONTINUE WHEN MOD(i, 2) = 0;
    total := total + i / 10;
  END LOOP;
  DBMS_OUTPUT.PUT_LINE(upper(NAME) || ' ' || total);
END;
/
SELECT println(), dummy FROM dual;
----
SUM 2.5 | X

-- PRINTLN clears the lines.
SELECT println();
----
(empty)

-- NUMBER is exact, and has more digits than a DECIMAL.
DECLARE n NUMBER := 1; d NUMBER(5, 2) := 1.005; s CLOB;
BEGIN
  FOR i IN REVERSE 1..40 LOOP n := n * i; END LOOP;
  s := n || ' ' || (0.1 + 0.2) || ' ' || 2 / 3 * 3 || ' ' || d || ' ' || (9223372036854775807 + 1) || ' ' || nvl(1 / 0, -1);
  dbms_output.put_line(s);
END;
SELECT println();
----
815915283247897734345611269596115894272000000000 0.3 2 1.01 9223372036854775808 -1

DECLARE s VARCHAR2(100) := ''; n INTEGER := 0;
BEGIN
  WHILE n < 5 AND true AND n >= 0 LOOP
    n := n + 1; # a comment
    IF n = 1 THEN s := s || 'a'; ELSIF (n = 2) THEN s := s || 'b'; ELSE s := s || 'c'; END IF;
    CASE n WHEN 1 THEN s := s || CASE WHEN n > 0 THEN CASE n WHEN 1 THEN '!' END END; ELSE NULL; END CASE;
    CASE WHEN n BETWEEN 3 AND 4 THEN s := s || n; ELSE NULL; END CASE;
  END LOOP;
  <<rows>> FOR i IN 1..CASE WHEN n > 0 THEN 3 END LOOP
    LOOP
      EXIT rows WHEN i = 3;
      DECLARE n TEXT := 'inner'; BEGIN s := s || n[1]; END;
      EXIT;
    END LOOP;
  END LOOP rows;
  dbms_output.put_line(s || n);
END;
SELECT println();
----
a!bc3c4cii5

CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT, day DATE);

-- A name in SQL is a column if it can be.
DECLARE name TEXT := 'variable'; n NUMBER; d DATE := '2024-02-28'; last TEXT;
BEGIN
  FOR i IN 1..3 LOOP INSERT INTO t VALUES (i, name || i, d + i); END LOOP;
  UPDATE t SET name = upper(name) WHERE id > 1;
  n := SQL%ROWCOUNT;
  DELETE FROM t WHERE id = n RETURNING name INTO last;
  SELECT count(*) + n, max(day) INTO n, d FROM t;
  FOR r IN (SELECT id, name FROM t UNION ALL SELECT n, last ORDER BY 1) LOOP
    name := name || ' ' || r.id || r.name;
    INSERT INTO t SELECT r.id + 10, r.name, NULL UNION ALL SELECT r.id + 20, NULL, d;
  END LOOP;
  IF EXISTS (SELECT 1 FROM t WHERE id = n + 20) THEN dbms_output.put_line(name || ' ' || d); END IF;
END;
SELECT println();
----
variable 1variable1 3VARIABLE3 4VARIABLE2 2024-03-02

-- A block is atomic.
BEGIN
  DELETE FROM t;
  CREATE TABLE made (a INTEGER);
  RAISE 'stop at ' || 4;
END;
---- error FUNCTION: stop at 4 (line

SELECT count(*) FROM t;
----
8

SELECT * FROM made;
---- error NAME: does not exist

-- A handler undoes only the statement that failed.
DECLARE n INTEGER; mine EXCEPTION; s TEXT := '';
BEGIN
  BEGIN
    INSERT INTO t VALUES (100, 'kept', NULL);
    INSERT INTO t VALUES (101, 'lost', NULL), (1, 'twice', NULL);
  EXCEPTION WHEN NO_DATA_FOUND THEN s := 'wrong'; WHEN DUP_VAL_ON_INDEX THEN s := s || SQLCODE;
  END;
  BEGIN SELECT id INTO n FROM t WHERE id = 101; EXCEPTION WHEN NO_DATA_FOUND THEN s := s || ' none'; END;
  BEGIN SELECT id INTO n FROM t; EXCEPTION WHEN VALUE_ERROR OR TOO_MANY_ROWS THEN s := s || ' many'; END;
  BEGIN n := 'x'; EXCEPTION WHEN VALUE_ERROR THEN s := s || ' value'; END;
  BEGIN raise_application_error(-20001, 'own'); EXCEPTION WHEN OTHERS THEN s := s || ' ' || SQLCODE || SQLERRM; END;
  BEGIN RAISE mine; EXCEPTION WHEN OTHERS THEN RAISE; END;
EXCEPTION WHEN mine THEN dbms_output.put_line(s || ' mine');
END;
SELECT println(), list(id) FROM t WHERE id >= 100;
----
-1 none many value -20001own mine | [100]

DECLARE a TEXT; BEGIN a := regexp_replace('abc', 'b+', '-') || list_transform([1, 2], x -> x + 1)[2]; dbms_output.put_line(a); END;
SELECT println();
----
a-c3

BEGIN CASE 3 WHEN 1 THEN NULL; END CASE; END;
---- error FUNCTION: No branch of the CASE

DECLARE total NUMBER; BEGIN IF false THEN totl := 1; END IF; END;
---- error NAME: did you mean "total"

DECLARE s VARCHAR2(2); BEGIN s := 'abc'; END;
---- error CONVERSION: too long

DECLARE n INTEGER := 9223372036854775807; BEGIN n := n + 1; END;
---- error OVERFLOW: out of range for INTEGER

DECLARE n NUMBER := 10; BEGIN LOOP n := n * n; END LOOP; END;
---- error OVERFLOW: at most 126 digits

DECLARE n NUMBER NOT NULL := 1; BEGIN n := NULL; END;
---- error CONVERSION: cannot be NULL

BEGIN FOR i IN 1..2 LOOP i := 3; END LOOP; END;
---- error TYPE: cannot be assigned to

DECLARE n NUMBER; BEGIN n = 1; END;
---- error SYNTAX: := to assign

BEGIN SELECT 1; END;
---- error SYNTAX: need INTO

BEGIN EXIT; END;
---- error SYNTAX: not inside a loop

BEGIN NULL; COMMIT; END;
---- error UNSUPPORTED: A block is atomic

BEGIN NULL;
---- error SYNTAX: the end of the statement

-- These are still SQL.
BEGIN; SELECT 1 AS loop, 2 AS declare; END;
SELECT 6
/
3 AS call;
----
2.0
