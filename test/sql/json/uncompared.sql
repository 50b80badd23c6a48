-- Where JSON could only be compared by its text, it is refused.
SELECT list_contains(['{"a": 1, "b": 2}'::JSON], '{"b": 2, "a": 1}'::JSON);
---- error UNSUPPORTED: list_contains cannot compare JSON

SELECT list_sort(['10'::JSON, '9'::JSON]);
---- error UNSUPPORTED: list_sort cannot compare JSON

SELECT mode(j) FROM (VALUES ('1'::JSON), ('1.0'::JSON)) t(j);
---- error UNSUPPORTED: mode cannot compare JSON

WITH RECURSIVE r(j) AS (SELECT '1'::JSON UNION SELECT '1.0'::JSON FROM r) FROM r;
---- error UNSUPPORTED: recursive UNION cannot compare JSON

SELECT arg_min(j, n) FROM (VALUES ('10'::JSON, 1), ('9'::JSON, 2)) t(j, n);
----
10
