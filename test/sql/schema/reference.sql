-- The statement forms of the schema management guide.
CREATE TABLE users (id INTEGER PRIMARY KEY, username TEXT NOT NULL, email TEXT, created_at TIMESTAMP, is_active BOOLEAN);
INSERT INTO users VALUES (1, 'ann', 'ann@example.com', '2024-01-01', true), (2, 'bob', NULL, NULL, false);

CREATE SCHEMA sales; CREATE SCHEMA IF NOT EXISTS analytics; CREATE SCHEMA IF NOT EXISTS analytics;
DROP SCHEMA sales; DROP SCHEMA IF EXISTS analytics; DROP SCHEMA IF EXISTS analytics;

CREATE SCHEMA sales; USE SCHEMA sales;
CREATE TABLE customers (id INTEGER PRIMARY KEY, name TEXT NOT NULL);
INSERT INTO customers VALUES (1, 'Ann');

SELECT * FROM customers;
----
1 | Ann

SELECT * FROM sales.customers;
----
1 | Ann

CREATE TABLE sales.orders (id INTEGER PRIMARY KEY, customer_id INTEGER, total FLOAT);
INSERT INTO sales.orders VALUES (1, 1, 2.5);

SELECT c.name, o.total FROM sales.customers c JOIN sales.orders o ON c.id = o.customer_id;
----
Ann | 2.5

USE SCHEMA main;
CREATE TABLE products (product_id INTEGER PRIMARY KEY, name TEXT, created_at TIMESTAMP);
CREATE TABLE order_items (order_id INTEGER, product_id INTEGER, quantity INTEGER, PRIMARY KEY (order_id, product_id));
CREATE INDEX idx_user_email ON users (email);
CREATE UNIQUE INDEX idx_unique_username ON users (username);
CREATE INDEX idx_name_created ON products (name, created_at);
CREATE INDEX idx_active ON users (is_active);

SHOW INDEXES FROM users;
----
users | users_pkey | id | BTREE | true
users | idx_user_email | email | HASH | false
users | idx_unique_username | username | HASH | true
users | idx_active | is_active | BITMAP | false

SHOW INDEXES FROM products;
----
products | products_pkey | product_id | BTREE | true
products | idx_name_created | name, created_at | BTREE | false

DROP INDEX idx_user_email;
ALTER TABLE users ADD COLUMN last_login TIMESTAMP;
ALTER TABLE users DROP COLUMN is_active;

SHOW CREATE TABLE users;
----
users | CREATE TABLE users (id INTEGER NOT NULL, username TEXT NOT NULL, email TEXT, created_at TIMESTAMP, last_login TIMESTAMP, CONSTRAINT users_pkey PRIMARY KEY (id), UNIQUE INDEX idx_unique_username (username) USING HASH)

ALTER TABLE users RENAME TO system_users;

SHOW TABLES;
----
order_items
products
system_users

SELECT * FROM system_users ORDER BY id;
----
1 | ann | ann@example.com | 2024-01-01 00:00:00 | NULL
2 | bob | NULL | NULL | NULL
