import assert from 'node:assert/strict';
import { campaign } from './differential/campaign.js';
import { reproduction } from './differential/shrink.js';

/** `npm run differential` makes longer runs. */
const QUERIES = 400;

describe('random queries', () => {
  it('give the answers of DuckDB under every setting', async function () {
    this.timeout(300_000);
    let agreed = 0;
    for await (const outcome of campaign({ seed: 1, count: QUERIES })) {
      if (outcome.verdict === 'mismatched') assert.fail(`Under ${outcome.setting}:\n${await reproduction(outcome)}`);
      if (outcome.verdict === 'agreed') agreed++;
    }
    assert.ok(agreed > QUERIES * 0.8, `only ${agreed} of ${QUERIES} queries could be compared`);
  });
});
