import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** A path in `shared`, the folder of outside test data that stands beside the project. */
export function sharedPath(name) {
  return fileURLToPath(new URL(`../../../shared/${name}`, import.meta.url));
}

/** A mocha suite that is given the path of `name` in the shared folder, or is skipped with a notice if it is absent. */
export function describeWithShared(title, name, define) {
  const path = sharedPath(name);
  describe(title, function () {
    if (existsSync(path)) return define.call(this, path);
    it(`needs ../shared/${name}`, function () {
      console.warn(`\nSkipped ${title}: ../shared/${name} is absent.`);
      this.skip();
    });
  });
}
