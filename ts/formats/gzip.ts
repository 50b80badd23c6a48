import { Gunzip, gunzipSync } from 'fflate';
import type { ByteSource } from '../host/host.js';
import { crc32 } from './crc.js';
import { corrupt, decodeWith } from './failures.js';
import { dataView, readExactly } from './source.js';

/** Deflate expands a thousandfold at most, so this bounds what one step gives. */
const STEP_BYTES = 2 ** 15;
/** The CRC-32 of a member's bytes, and their number. */
const TRAILER_BYTES = 8;

/** Gives one byte more than `room` if that is too little. */
export function gunzipBlock(input: Uint8Array, room: number): Uint8Array {
  return gunzipSync(input, { out: new Uint8Array(room + 1) });
}

/** Decompresses the chunks of a gzip file, and checks each member's checksum, which fflate leaves undone. */
export async function* gunzip(source: ByteSource, chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const output: Uint8Array[] = [];
  const finished: { end: number; crc: number }[] = [];
  let crc = 0;
  const stream = new Gunzip((bytes) => {
    crc = crc32(bytes, crc);
    output.push(bytes);
  });
  const finishMember = (end: number): void => {
    finished.push({ end, crc });
    crc = 0;
  };
  stream.onmember = finishMember;
  let offset = 0;
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += STEP_BYTES) {
      const step = chunk.subarray(at, at + STEP_BYTES);
      offset += step.length;
      decodeWith('the gzip data', () => stream.push(step, offset === source.size));
      if (offset === source.size) finishMember(offset);
      for (const member of finished.splice(0)) {
        const trailer = await readExactly(source, Math.max(member.end - TRAILER_BYTES, 0), Math.min(member.end, 4));
        const isIntact = member.end >= TRAILER_BYTES && dataView(trailer).getInt32(0, true) === member.crc;
        if (!isIntact) throw corrupt('the gzip data is damaged or cut short: its checksum does not match');
      }
      yield* output.splice(0);
    }
  }
}
