-- A sort's order is total, so that answers can be compared. A window is summed, so that its own cost is what is timed.

-- name: sort_integer
SELECT amount, id FROM events ORDER BY amount, id;
-- name: sort_float
SELECT score FROM events ORDER BY score DESC;
-- name: sort_text
SELECT name FROM events ORDER BY name;
-- name: sort_mixed
SELECT city, amount, id FROM events ORDER BY city, amount DESC, id;
-- name: top_text
SELECT id, note FROM events ORDER BY note, id LIMIT 100;
-- name: rank_number
SELECT sum(r * (id % 7)) FROM (SELECT id, rank() OVER (PARTITION BY account ORDER BY amount) AS r FROM events) t;
-- name: rank_text
SELECT sum(r * (id % 7)) FROM (SELECT id, rank() OVER (PARTITION BY city ORDER BY name) AS r FROM events) t;
-- name: running_sum
SELECT max(s), avg(s) FROM (SELECT sum(amount) OVER (PARTITION BY account ORDER BY id) AS s FROM events) t;
-- name: sliding_max
SELECT sum(m) FROM (SELECT max(score) OVER (ORDER BY amount, id ROWS BETWEEN 100 PRECEDING AND CURRENT ROW) AS m FROM events) t;
-- name: lag
SELECT sum(abs(step)) FROM (SELECT amount - lag(amount) OVER (PARTITION BY city ORDER BY id) AS step FROM events) t;
-- name: like_word
SELECT count(*) FROM events WHERE note LIKE '%dolphins%';
-- name: like_words
SELECT count(*) FROM events WHERE note LIKE '%final%pinto beans%sleep%';
-- name: group_text
SELECT note, count(*) AS n FROM events GROUP BY note ORDER BY n DESC, note LIMIT 10;
-- name: distinct_text
SELECT count(DISTINCT note) FROM events;
