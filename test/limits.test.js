import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { LIMITS } from '../build/core/limits.js';

const UNITS = { MiB: 2 ** 20, GiB: 2 ** 30 };

describe('docs/limits.md', () => {
  it('gives every limit with its value', () => {
    const page = readFileSync(new URL('../docs/limits.md', import.meta.url), 'utf8');
    const listed = [...page.matchAll(/^\| `(\w+)` +\| ([\d,]+) ?(\w*)/gm)].map(([, name, digits, unit]) => [
      name,
      Number(digits.replaceAll(',', '')) * (UNITS[unit] ?? 1),
    ]);
    assert.deepEqual(Object.fromEntries(listed), LIMITS);
  });
});
