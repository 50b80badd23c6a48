// The rates of the basic kernels beside that of copying memory, on data too large for the cache.
import { Arena } from '../build/kernels/arena.js';
import { createHeap } from '../build/kernels/module.js';
import { Lane } from '../build/kernels/shape.js';
import { median } from './measure.js';

const ROWS = 2 ** 25;
const BATCH = 2048;
const GROUP = 65_536;

const heap = await createHeap();
const { kernels } = heap;
const arena = new Arena(heap);
const [narrow, wide, copy] = [Lane.I32, Lane.I64, Lane.I64].map((lane) => arena.values(lane, ROWS));
const [out, rows, buckets, selection] = [0, 1, 2, 3].map(() => arena.values(Lane.I64, BATCH));

/** Fills the inputs with each number below `keys` equally often, in a scattered order. */
function fill(keys) {
  const { u32 } = heap.views;
  for (let row = 0; row < ROWS; row++) u32[(narrow >>> 2) + row] = Math.imul(row, 0x9e3779b1) & (keys - 1);
  kernels.changeLane(Lane.I32, Lane.I64, narrow, wide, ROWS);
}

/** `run(first, count)` returns its share of a total, which must come to `expected`. */
function measure(name, rowBytes, step, expected, run) {
  const times = Array.from({ length: 5 }, () => {
    const start = performance.now();
    let total = 0;
    for (let first = 0; first < ROWS; first += step) total += run(first, step);
    if (total !== expected) throw new Error(`${name} gave ${total} in place of ${expected}`);
    return (performance.now() - start) / 1000;
  });
  const rate = ROWS / median(times);
  console.log(
    `| ${name.padEnd(36)} | ${(rate / 1e6).toFixed(0).padStart(8)} | ${((rate * rowBytes) / 1e9).toFixed(1).padStart(5)} |`,
  );
}

function measureProbes(keys) {
  fill(keys);
  const half = keys / 2;
  const words = arena.values(Lane.I64, half);
  const spare = arena.values(Lane.I32, half);
  const [set, counts] = [8, 4].map((bytes) => arena.allocateZeroed(bytes * (keys / 64 + 1)));
  kernels.sequence32(0, 2, spare, half);
  kernels.joinMarkWords(spare, 0, set, half);
  kernels.joinCountWords(set, counts, keys);
  measure(`dense probe, ${half} keys`, 4, BATCH, ROWS / 2, (first, count) =>
    kernels.joinFindDense(set, counts, keys, 4, narrow + 4 * first, 0n, rows, buckets, count),
  );
  const bits = Math.log2(keys) + 1;
  const slots = arena.allocateZeroed(12 * 2 ** bits);
  kernels.sequence64(0n, 2n, words, half);
  kernels.joinIndexHashed(slots, bits, 0, words, spare, half);
  measure(`hashed probe, ${half} keys`, 8, BATCH, ROWS / 2, (first, count) =>
    kernels.joinFindHashed(slots, bits, wide + 8 * first, rows, buckets, count),
  );
}

console.log(`| ${'kernel'.padEnd(36)} | M rows/s |  GB/s |\n| ${'-'.repeat(36)} | -------: | ----: |`);
fill(256);
measure(
  'memory copy by the runtime, 8 bytes',
  8,
  ROWS,
  0,
  () => heap.views.u8.copyWithin(copy, wide, wide + 8 * ROWS) && 0,
);
for (const [width, values] of [
  [1, copy],
  [4, narrow],
]) {
  if (width === 1) kernels.encodeNarrow(8, wide, 0n, 1, copy, ROWS);
  measure(`range filter, ${width} byte${width > 1 ? 's' : ''}`, width, GROUP, ROWS / 4, (first, count) => {
    kernels.bitsFill(selection, true, count);
    kernels.keepRange(width, values + width * first, 64n, 63n, selection, count);
    return kernels.bitsCount(selection, count);
  });
}
measure('sum, 4 bytes', 4, BATCH, 127.5 * ROWS, (first, count) => {
  kernels.fillBytes(out, 0, 8);
  kernels.sumUpdateOne(Lane.I32, out, narrow + 4 * first, count);
  return heap.views.u32[out >>> 2];
});
measure(
  'hash, 8 bytes',
  8,
  BATCH,
  0,
  (first, count) => kernels.hashJoinField(8, false, wide + 8 * first, 0, false, out, count) ?? 0,
);
measureProbes(2 ** 13);
measureProbes(2 ** 23);
