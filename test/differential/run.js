import { parseArgs } from 'node:util';
import { campaign } from './campaign.js';
import { reproduction } from './shrink.js';

const USAGE = `Usage: npm run differential -- [options]

  --queries N     how many queries to compare (default: 1000)
  --seed S        (default: 1)
  --first N       the number of the first query, to run one again (default: 0)
  --settings A,B  some of default, unoptimised, tiny, threads (default: all)
  --examples N    reproductions to print for each error message, and ten times as many wrong answers (default: 2)
  --excused       also print the differences that are excused`;

const text = (fallback) => ({ type: 'string', default: fallback });
const { values } = parseArgs({
  options: {
    queries: text('1000'),
    seed: text('1'),
    first: text('0'),
    settings: { type: 'string' },
    examples: text('2'),
    excused: { type: 'boolean' },
    help: { type: 'boolean' },
  },
});
if (values.help) {
  console.log(USAGE);
  process.exit(0);
}

function countIn(counts, key) {
  counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts.get(key);
}

const verdicts = new Map();
const causes = new Map();
const [seed, first, count, examples] = [values.seed, values.first, values.queries, values.examples].map(Number);
for await (const outcome of campaign({ seed, first, count, settings: values.settings?.split(',') })) {
  const { number, verdict, setting, mismatch } = outcome;
  countIn(verdicts, verdict);
  if (!mismatch || (mismatch.excused && !values.excused)) continue;
  const wrong = mismatch.kind === 'WRONG';
  const message = mismatch.detail.split('\n')[0].replace(/\d+/g, 'N').slice(0, 70);
  if (countIn(causes, wrong ? 'wrong answer' : `${mismatch.kind}: ${message}`) > examples * (wrong ? 10 : 1)) continue;
  console.log(`-- ${verdict}: --seed ${seed} --first ${number} --queries 1 --settings ${setting}`);
  console.log(`${await reproduction(outcome)}\n`);
}
for (const [cause, times] of causes) console.log(`${times} x ${cause}`);
console.log([...verdicts].map(([verdict, times]) => `${times} ${verdict}`).join(', '));
process.exitCode = verdicts.has('mismatched') ? 1 : 0;
