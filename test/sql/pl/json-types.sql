-- get is live; put, append and clone copy.
DECLARE
  o JSON_OBJECT_T := JSON_OBJECT_T('{"a": {"n": 1}, "list": [1]}');
  a JSON_OBJECT_T := o.get_Object('a');
  c JSON_OBJECT_T := o.clone;
BEGIN
  o.put('copy', a);
  a.put('n', 18446744073709551616);
  o.get_Array('list').append(a);
  TREAT(o.get('list') AS JSON_ARRAY_T).put(0, '[2]');
  a.put_Null('z');
  o.rename_Key('a', 'b');
  c.remove('a');
  dbms_output.put_line(o.to_String || ' ' || c.to_String());
END;
SELECT println();
----
{"b":{"n":18446744073709551616,"z":null},"list":["[2]",1,{"n":18446744073709551616}],"copy":{"n":1}} {"list":[1]}

DECLARE
  a JSON_ARRAY_T := JSON_ARRAY_T.parse('[1.50, "12", "x", true, null, {}, [], "2024-01-02T03:04:05.678+01:00"]');
  s TEXT := '';
BEGIN
  FOR i IN 0..a.get_Size LOOP s := s || nvl(a.get_Type(i), '-') || ':' || nvl(a.get_Number(i), '-') || ' '; END LOOP;
  dbms_output.put_line(s || a.get_Timestamp(7) || ' ' || a.get_Date(7) || ' ' || a.get(2).to_String || a.get_String(2));
END;
SELECT println();
----
number:1.5 string:12 string:- boolean:1 null:- object:- array:- string:- -:- 2024-01-02 02:04:05.678 2024-01-02 "x"x

DECLARE a JSON_ARRAY_T := JSON_ARRAY_T; c CLOB; b BLOB;
BEGIN
  a.append(DATE '2024-01-02');
  a.append(TIMESTAMP '2024-01-02 03:04:05.123456789');
  a.append(utl_raw.cast_to_raw('é'));
  a.append('{"k": [1]}'::JSON);
  a.append_all(JSON_ARRAY_T('[{"k": [1.0]}, "é", 7]'), excl_exis => true);
  a.to_Clob(c);
  a.get_Blob(2, b);
  dbms_output.put_line(c || ' ' || a.clone.get(0).is_Date || a.get(0).is_Timestamp || ' ' || a.get(1).to_Timestamp || utl_raw.cast_to_varchar2(b));
END;
SELECT println();
----
["2024-01-02","2024-01-02 03:04:05.123456789","é",{"k":[1]},7] truefalse 2024-01-02 03:04:05.123456789é

CREATE TABLE docs (id INTEGER, doc JSON); INSERT INTO docs VALUES (1, '{"b": 1, "a": 2}');

DECLARE o JSON_OBJECT_T; keys JSON_KEY_LIST;
BEGIN
  SELECT doc INTO o FROM docs;
  keys := o.get_Keys;
  FOR i IN 1..keys.COUNT LOOP o.put(keys(i), o.get_Number(keys(i)) * 10); END LOOP;
  INSERT INTO docs VALUES (o.get_Keys.count, o), (o.get_Number('a'), o.to_String);
  FOR r IN (SELECT doc FROM docs WHERE id = 1) LOOP
    UPDATE docs SET doc = JSON_OBJECT_T(r.doc).get('a') WHERE id = 1;
  END LOOP;
END;
SELECT * FROM docs ORDER BY id;
----
1 | 2
2 | {"b":10,"a":20}
20 | {"b":10,"a":20}

DECLARE o JSON_OBJECT_T := JSON_OBJECT_T; n NUMBER; BEGIN o.on_Error(1); n := o.get_Number('a'); END;
---- error NAME: no key "a"

DECLARE o JSON_OBJECT_T := JSON_OBJECT_T('{"a": "x"}'); n NUMBER; BEGIN o.on_Error(3); n := o.get_Number('b'); n := o.get_Number('a'); END;
---- error CONVERSION: cannot be read as a number

DECLARE o JSON_OBJECT_T; BEGIN o.put('a', 1); END;
---- error FUNCTION: put was called on NULL

DECLARE o JSON_OBJECT_T := JSON_OBJECT_T.parse('[1]'); BEGIN NULL; END;
---- error CONVERSION: JSON array to JSON_OBJECT_T

DECLARE e JSON_ELEMENT_T := JSON_ELEMENT_T.parse('{a}'); BEGIN NULL; END;
---- error CONVERSION: Invalid JSON

DECLARE o JSON_OBJECT_T; BEGIN o.putt('a', 1); END;
---- error NAME: did you mean "put"

DECLARE a JSON_ARRAY_T := JSON_ARRAY_T; BEGIN a.put(1e9, 1); END;
---- error LIMIT: can hold at most
