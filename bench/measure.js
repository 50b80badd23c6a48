import { describeDifference } from '../test/support/answers.js';

/** Of a longer answer, this many evenly spaced rows are compared, along with its length. */
const CHECKED_ROWS = 50_000;

export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Runs a query once, untimed, which also warms the engine up. */
async function answerOf(engine, query) {
  const result = await engine.run(query.sql);
  const rows = await engine.arrays(query.check ? await engine.run(query.check) : result);
  if (query.cleanUp) await engine.run(query.cleanUp);
  const stride = Math.ceil(rows.length / CHECKED_ROWS);
  return [...rows.filter((_, index) => index % stride === 0), [rows.length]];
}

async function timeOnce(engine, query) {
  const start = performance.now();
  await engine.run(query.sql);
  const elapsed = performance.now() - start;
  if (query.cleanUp) await engine.run(query.cleanUp);
  return elapsed;
}

/**
 * Times `query.sql` on each of a Map of engines. `query.check` reads the answer where the SQL does not return it, and
 * `query.cleanUp` undoes its effect. The engines in `query.without` sit it out. An engine
 * that fails, or disagrees with the first, gets a problem and no time.
 */
export async function measureQuery(engines, query, repeats) {
  const problems = [];
  const samples = new Map();
  let expected;
  for (const [name, engine] of engines) {
    if (query.without?.includes(name)) continue;
    try {
      const answer = await answerOf(engine, query);
      const difference = describeDifference(answer, (expected ??= answer));
      if (difference) problems.push(`${query.name} on ${name}: ${difference}`);
      else samples.set(name, []);
    } catch (error) {
      problems.push(`${query.name} on ${name}: ${error.message}`);
    }
  }
  // Engines take turns, so that a slow spell of the machine falls on all of them.
  for (let repeat = 0; repeat < repeats; repeat++) {
    for (const [name, times] of samples) times.push(await timeOnce(engines.get(name), query));
  }
  return { medians: Object.fromEntries([...samples].map(([name, times]) => [name, median(times)])), problems };
}
