import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { VERSION } from '../build/core/version.js';
import { functionNames } from '../build/functions/registry.js';

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8');

describe('the function registry', () => {
  it('has every name in the reference page', () => {
    const page = read('docs/functions.md').replaceAll('\\|', '|');
    assert.deepEqual(
      [...functionNames()].filter((name) => !page.includes(`\`${name}\``)),
      [],
    );
  });

  it("reports the package's version", () => {
    assert.equal(VERSION, JSON.parse(read('package.json')).version);
  });
});
