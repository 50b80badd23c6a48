// Loads three million real flights from a Parquet file and asks a few questions of them. Run it with `npm start`.
import { fileURLToPath } from 'node:url';
import { Database } from 'bodkin';

const FLIGHTS = fileURLToPath(new URL('../node_modules/vega-datasets/data/flights-3m.parquet', import.meta.url));

const QUESTIONS = {
  'How many flights, and how late on average?': `
    SELECT count(*) AS flights, round(avg(delay), 2) AS mean_delay, max(delay) AS longest_delay FROM flights`,
  'Which busy airports have the longest delays?': `
    SELECT origin, count(*) AS flights, round(avg(delay), 2) AS mean_delay
    FROM flights GROUP BY origin HAVING count(*) > 10000 ORDER BY mean_delay DESC LIMIT 5`,
  'Which routes are flown most?': `
    SELECT origin, destination, count(*) AS flights
    FROM flights GROUP BY ALL ORDER BY flights DESC LIMIT 5`,
  'What share of flights is over 15 minutes late, by month?': `
    SELECT month(date) AS month, round(100 * count(*) FILTER (WHERE delay > 15) / count(*), 1) AS percent_late
    FROM flights GROUP BY 1 ORDER BY 1`,
};

async function timed(title, work) {
  const start = performance.now();
  const result = await work();
  console.log(`${title} (${(performance.now() - start).toFixed(1)} ms)`);
  return result;
}

const db = await timed('Opened a database', () => Database.open());
await timed('Loaded flights-3m.parquet', () =>
  db.exec(`CREATE TABLE flights AS FROM '${FLIGHTS.replaceAll("'", "''")}'`),
);
for (const [question, sql] of Object.entries(QUESTIONS)) {
  const result = await timed(`\n${question}`, () => db.query(sql));
  console.table(result.rows());
}
await db.close();
