// For each page of the manual, SQL that makes the tables and files that its examples take for granted. They find
// those tables in `db`, and in the file shop.bodkin.
import { quote } from '../support/sql-text.js';
import { FLIGHTS } from './installed.js';

const SOME_FLIGHTS = `CREATE TABLE flights AS FROM ${quote(FLIGHTS)} LIMIT 1000;
  COPY flights TO 'flights.parquet'; COPY flights TO 'flights-3m.parquet';`;

const SALES = `CREATE TABLE sales AS SELECT DATE '2024-01-31' AS day, 2024 AS year, 1 AS month, '02134' AS zip, 19.95 AS amount;
  COPY sales TO 'sales.csv'; COPY sales TO 'sales.txt' (FORMAT csv, DELIMITER ';');`;

const ITEMS = `CREATE TABLE items AS SELECT 7 AS id, 19.95 AS price, 0 AS stock; CREATE TABLE orders AS SELECT 7 AS item;
  CREATE TABLE reports (day DATE PRIMARY KEY, doc JSON)`;

export const GIVEN = {
  'README.md': SOME_FLIGHTS,
  'docs/architecture.md': SOME_FLIGHTS,
  'docs/cli.md': `${SOME_FLIGHTS} ${SALES} COPY (SELECT 'SELECT 1') TO 'report.sql' (FORMAT csv, HEADER false)`,
  'docs/durability.md': 'CREATE TABLE items (id INTEGER, name TEXT)',
  'docs/files.md': `${SALES} COPY sales TO 'batches.arrow'; COPY sales TO 'flights.parquet';
    COPY sales TO 'logs' (FORMAT parquet, PARTITION_BY (year)); COPY sales TO 'logs/a.ndjson.gz'`,
  'docs/javascript-functions.md': ITEMS,
  'docs/json.md': 'CREATE TABLE orders (id INTEGER, doc JSON); CREATE TABLE t (doc JSON)',
  'docs/optimizer.md': `CREATE TABLE customer (c_custkey INTEGER, c_name TEXT, c_nationkey INTEGER);
    CREATE TABLE orders (o_custkey INTEGER)`,
  'docs/pl.md': ITEMS,
  'docs/scaling.md': SOME_FLIGHTS,
  'docs/schemas.md': 'CREATE TABLE customers (id INTEGER PRIMARY KEY)',
  'docs/transactions.md': 'CREATE TABLE accounts (id INTEGER, balance INTEGER)',
};
