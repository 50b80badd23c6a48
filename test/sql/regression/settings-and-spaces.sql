CREATE TABLE t (s TEXT, l INTEGER[]); INSERT INTO t VALUES ('3:05' || chr(8239) || 'PM', [2, 1]), (chr(160) || '4:10 ' || chr(12288) || 'AM' || chr(8195), NULL), (NULL, [3]);

-- White space beyond ASCII counts as space, in the text and in the format.
SELECT strptime(s, '%I:%M %p'), strptime(s, '%I:%M' || chr(160) || '%p') IS NULL FROM t;
----
1900-01-01 15:05:00 | false
1900-01-01 04:10:00 | false
NULL | true

SELECT try_strptime('3:05€PM', '%I:%M %p'), try_strptime('3:05 PM' || chr(169), '%I:%M %p');
----
NULL | NULL

-- A bad format or direction fails only where a row needs it.
SELECT count(CASE WHEN s = 'none' THEN strptime(s, '%Q') END), count(CASE WHEN s = 'none' THEN list_sort(l, 'sideways') END) FROM t;
----
0 | 0

SELECT list_sort(l, 'sideways') FROM t;
---- error FUNCTION: sideways

SELECT strptime(s, '%Q') FROM t;
---- error CONVERSION: %Q
