import assert from 'node:assert/strict';
import { Arena } from '../build/kernels/arena.js';
import { createHeap } from '../build/kernels/module.js';
import { seededRandom } from './support/random.js';

describe('the allocator', () => {
  for (const shared of [false, true]) {
    it(`keeps blocks apart and gets every byte back (${shared ? 'shared' : 'unshared'} memory)`, async () => {
      const heap = await createHeap(shared);
      const random = seededRandom(7);
      const arena = new Arena(heap);
      const live = [];
      for (let step = 0; step < 5000; step++) {
        if (live.length > 0 && random() < 0.45) {
          const [{ address, size, mark }] = live.splice(Math.floor(random() * live.length), 1);
          assert.ok(heap.read(address, size).every((byte) => byte === mark));
          arena.free(address);
        } else {
          const size = Math.floor(2 ** (random() * 16));
          const address = arena.allocate(size);
          heap.views.u8.fill(step & 0xff, address, address + size);
          live.push({ address, size, mark: step & 0xff });
        }
      }
      arena.release();
      assert.equal(heap.used, 0);
      assert.equal(new Arena(heap).address, arena.address);
    });
  }

  it('refuses to pass the limit, and goes on working', async () => {
    const heap = await createHeap(false, 1e6);
    const arena = new Arena(heap);
    assert.throws(() => arena.allocate(2e6), { code: 'OUT_OF_MEMORY' });
    assert.throws(() => arena.allocate(2 ** 32 + 16), { code: 'OUT_OF_MEMORY' });
    assert.ok(arena.allocate(5e5) > 0);
  });
});
