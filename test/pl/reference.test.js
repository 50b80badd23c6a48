import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Database } from '../../build/api/index.js';
import { describeWithShared } from '../support/shared.js';

const ELEMENTS = ['123', '{"abc":456}', '[789]', 'true', 'null', '"test"'];
const APPENDED =
  '["\\"OceanBase\\"","OceanBase","OceanBase Database",[1,2,3],{"David Tao":1},true,1,1.1,-4294967296,18446744073709551616]';
const PRINTED = [
  ['xyz'],
  ['xyz'],
  ['is_False'],
  ['is_Timestamp'],
  ['{"a":"xyz","b":"mnl"}', '{"a":"xyz","c":"hik"}'],
  ['[123]'],
  ELEMENTS,
  ELEMENTS,
  [APPENDED],
  ['[null,null]'],
  ['[1,2,"OceanBase"]', '"OceanBase"', '[1,2,"OceanBase","OceanBase"]'],
  ['[1,2,"OceanBase"]', '"OceanBase"', '[1,2,"OceanBase"]'],
];

describeWithShared('the examples of the JSON object types', 'reference', (folder) => {
  for (const file of readdirSync(folder).filter((name) => /^00[67]/.test(name))) {
    it(`run as printed in ${file.slice(0, 3)}`, async () => {
      const examples = readFileSync(join(folder, file), 'utf8').match(/^(#.*\n)?declare$[^]*?^\/$(\nSELECT.*\n\/)?/gim);
      assert.equal(examples.length, PRINTED.length);
      for (const [index, example] of examples.entries()) {
        const db = await Database.open();
        const stray = example.split('\n').findIndex((line) => line.startsWith('The '));
        if (stray >= 0) await assert.rejects(db.exec(example), { code: 'SYNTAX', line: stray + 1 });
        else {
          const result = await db.exec(example);
          assert.deepEqual(result.output, PRINTED[index]);
          if (example.includes('dual')) assert.deepEqual(result.arrays(), [[PRINTED[index].join('\n')]]);
        }
        await db.close();
      }
    });
  }
});
