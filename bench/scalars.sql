-- Each result is aggregated, so that the function's own cost is what is timed.

-- name: regexp_matches
SELECT count(*) FROM visits WHERE regexp_matches(note, 'fur.*ly (final|bold)');
-- name: regexp_any_case
SELECT count(*) FROM visits WHERE regexp_matches(note, '\b(SPECIAL|PENDING) \w+s\b', 'i');
-- name: regexp_extract
SELECT regexp_extract(phone, '^(\d+)-', 1) AS code, count(*) FROM visits GROUP BY code ORDER BY code;
-- name: regexp_going_back
SELECT max(s), sum(length(s)) FROM (SELECT regexp_extract(note, '([a-z]+)ly', 1) AS s FROM visits) t;
-- name: regexp_host
SELECT count(DISTINCT regexp_replace(url, '^https?://(?:www\.)?([^/]+)/.*$', '\1')) FROM visits;
-- name: regexp_replace_all
SELECT max(s), sum(length(s)) FROM (SELECT regexp_replace(phone, '[^0-9]', '', 'g') AS s FROM visits) t;
-- name: regexp_split
SELECT sum(len(regexp_split_to_array(note, '[ ,.]+'))) FROM visits;
-- name: md5
SELECT max(md5(note)) FROM visits;
-- name: strptime
SELECT sum(hour(t) + day(t)) FROM (SELECT strptime(seen, '%d/%m/%Y %H:%M:%S') AS t FROM visits) t;
-- name: printf
SELECT max(s), sum(length(s)) FROM (SELECT printf('%08d: %.2f', id, score) AS s FROM visits) t;
-- name: float_text
SELECT max(s), sum(length(s)) FROM (SELECT CAST(score AS TEXT) AS s FROM visits) t;
-- name: lpad
SELECT max(lpad(phone, 20, '0')) FROM visits;
-- name: list_sort
SELECT max(array_to_string(list_sort(string_split(phone, '-')), ' ')) FROM visits;
