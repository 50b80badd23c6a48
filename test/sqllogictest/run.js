// npm run sqllogictest -- [PART_OF_A_FILE_NAME ...] [--stride N] [--setting NAME] [--examples N]
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { sharedPath } from '../support/shared.js';
import { listScripts, readRecords } from './records.js';
import { runRecords } from './runner.js';

const REQUIRED_SHARE = 0.999;

function printCauses(failures, examples) {
  const byCause = new Map(failures.map(({ cause }) => [cause, []]));
  for (const failure of failures) byCause.get(failure.cause).push(failure);
  for (const [cause, group] of [...byCause].sort(([, a], [, b]) => b.length - a.length)) {
    console.log(`\n${group.length} x ${cause}`);
    for (const { file, line, sql, detail } of group.sort((a, b) => a.sql.length - b.sql.length).slice(0, examples)) {
      console.log(`  ${file}:${line}\n    ${sql.replace(/\s+/g, ' ')}\n    ${detail}`);
    }
  }
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    stride: { type: 'string', default: '1' },
    setting: { type: 'string', default: 'default' },
    examples: { type: 'string', default: '3' },
  },
});
const folder = sharedPath('sqllogictest');
if (!existsSync(folder)) {
  console.error('The files belong in ../shared/sqllogictest, which is absent.');
  process.exit(1);
}

const failures = [];
let passed = 0;
for (const file of listScripts(folder)) {
  if (positionals.length > 0 && !positionals.some((part) => file.includes(part))) continue;
  const start = performance.now();
  const outcome = await runRecords(readRecords(join(folder, file)), { ...values, stride: Number(values.stride) });
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  console.log(`${file.padEnd(38)} ${outcome.passed} passed, ${outcome.failures.length} failed, ${seconds} s`);
  passed += outcome.passed;
  failures.push(...outcome.failures.map((failure) => ({ ...failure, file })));
}
printCauses(failures, Number(values.examples));
const share = passed / (passed + failures.length);
console.log(`\n${passed} passed, ${failures.length} failed: ${(share * 100).toFixed(3)}%`);
process.exitCode = share >= REQUIRED_SHARE ? 0 : 1;
