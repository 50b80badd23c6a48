import assert from 'node:assert/strict';
import { applyChanges, FileImage, PAGE_BYTES } from '../build/host/file-image.js';
import { Random } from './support/random.js';

const SPAN = 4 * PAGE_BYTES;

function plainFile() {
  const bytes = new Uint8Array(2 * SPAN);
  let size = 0;
  return {
    size: () => size,
    write(part, offset) {
      bytes.set(part, offset);
      size = Math.max(size, offset + part.length);
    },
    truncate: (to) => bytes.fill(0, (size = to)),
    sync: async () => undefined,
    contents: () => bytes.subarray(0, size),
  };
}

describe('the image of a file', () => {
  it('reads as the file would, and brings it up to date at each sync that succeeds', async () => {
    const random = new Random(9);
    const [model, saved] = [plainFile(), plainFile()];
    const image = new FileImage([], 0, async (changes) => {
      if (random.chance(0.7)) return applyChanges(saved, changes);
      await applyChanges(saved, { ...changes, writes: changes.writes.slice(1) });
      throw new Error('full');
    });
    for (let step = 0; step < 500; step++) {
      const offset = random.chance(0.2) ? PAGE_BYTES : random.integer(0, SPAN);
      const bytes = random.chance(0.7) && new Uint8Array(random.integer(1, 2 * PAGE_BYTES)).fill(step);
      for (const file of [model, image]) void (bytes ? file.write(bytes, offset) : file.truncate(offset));
      const read = new Uint8Array(2 * SPAN);
      assert.equal(Buffer.compare(read.subarray(0, image.read(read, 0)), model.contents()), 0);
      const isSaved =
        random.chance(0.3) &&
        (await image.sync().then(
          () => true,
          () => false,
        ));
      if (isSaved) assert.equal(Buffer.compare(saved.contents(), model.contents()), 0);
    }
  });
});
