// The log of the commits since the last checkpoint, as checksummed frames. docs/file-format.md gives the offsets.
import { BodkinError } from '../../core/errors.js';
import { type DiskFile, LOG_SUFFIX } from '../../host/disk.js';
import { damaged } from './blocks.js';
import { checksum, viewOf } from './checksum.js';
import { checkVersion, FORMAT_VERSION, getU64, type Header, isPartOf, setU64 } from './header.js';

const MAGIC = [0x89, 0x42, 0x4f, 0x44, 0x57, 0x41, 0x4c, 0x0a];
const LOG_HEADER = 32;
const FRAME_HEADER = 24;
const ALIGNMENT = 8;

function encodeLogHeader({ id, sequence }: Header): Uint8Array {
  const bytes = new Uint8Array(LOG_HEADER);
  const view = viewOf(bytes);
  bytes.set(MAGIC);
  view.setUint32(8, FORMAT_VERSION, true);
  setU64(view, 16, id);
  setU64(view, 24, sequence);
  view.setUint32(12, checksum(bytes), true);
  return bytes;
}

/** Every frame repeats the checksum of its log's header, so that one of an earlier log is never taken for it. */
function saltOf(logHeader: Uint8Array): number {
  return viewOf(logHeader).getUint32(12, true);
}

function frameBytes(payloadBytes: number): number {
  return FRAME_HEADER + Math.ceil(payloadBytes / ALIGNMENT) * ALIGNMENT;
}

/** Whether the log follows this checkpoint. False if the checkpoint has all of it already. */
function follows(name: string, bytes: Uint8Array, header: Header): boolean {
  const found = bytes.slice(0, LOG_HEADER);
  if (isPartOf(found, encodeLogHeader(header))) return true;
  const refuse = (what: string): BodkinError =>
    new BodkinError('CORRUPT', `'${name}${LOG_SUFFIX}' ${what}. Move it away to open '${name}' without it`);
  if (found.length < LOG_HEADER || MAGIC.some((byte, at) => found[at] !== byte)) throw refuse('is not a Bodkin log');
  const view = viewOf(found);
  checkVersion(name + LOG_SUFFIX, view.getUint32(8, true));
  const salt = saltOf(found);
  if (salt !== checksum(found.fill(0, 12, 16))) throw damaged(name, 'the header of its log fails its checksum');
  if (getU64(view, 16) !== header.id) throw refuse('is the log of another database');
  if (getU64(view, 24) > header.sequence) throw refuse('is the log of a later state of the database');
  return getU64(view, 24) === header.sequence;
}

export interface LogContent {
  readonly payloads: readonly Uint8Array[];
  /** Where the last whole frame ends, or 0 if there is none. */
  readonly end: number;
  readonly tornBytes: number;
}

/**
 * The frames up to the first that is not whole. A frame says how much of the log was synced when it was written. If a
 * later one says that of the broken frame, no crash has torn it, and acknowledged commits would be lost with it.
 */
export function readLog(name: string, file: DiskFile | undefined, header: Header): LogContent {
  const bytes = new Uint8Array(file?.size() ?? 0);
  file?.read(bytes, 0);
  if (!follows(name, bytes, header)) return { payloads: [], end: 0, tornBytes: 0 };
  const view = viewOf(bytes);
  const salt = saltOf(encodeLogHeader(header));
  const isFrame = (at: number): boolean =>
    at + FRAME_HEADER <= bytes.length &&
    view.getUint32(at + 16, true) === salt &&
    view.getUint32(at + 20, true) === checksum(bytes.subarray(at, at + 20), at);
  const payloads: Uint8Array[] = [];
  let at = LOG_HEADER;
  while (isFrame(at)) {
    const length = view.getUint32(at, true);
    const payload = bytes.subarray(at + FRAME_HEADER, at + FRAME_HEADER + length);
    if (at + frameBytes(length) > bytes.length || checksum(payload) !== view.getUint32(at + 4, true)) break;
    payloads.push(payload);
    at += frameBytes(length);
  }
  for (let later = at + ALIGNMENT; later < bytes.length; later += ALIGNMENT) {
    if (isFrame(later) && getU64(view, later + 8) > at) {
      throw damaged(name, `the frame at ${at} of its log fails its checksum, and later commits follow it`);
    }
  }
  const end = payloads.length === 0 ? 0 : at;
  return { payloads, end, tornBytes: bytes.length - end };
}

/** Appends frames. One call runs at a time. */
export class WriteAheadLog {
  private header: Uint8Array;
  private synced = 0;
  /** Whether the disk may have bytes past `size`, which must go before a frame is put in their place. */
  private hasRemains: boolean;

  constructor(
    private readonly file: DiskFile,
    checkpoint: Header,
    public size: number,
  ) {
    this.header = encodeLogHeader(checkpoint);
    this.hasRemains = file.size() > 0;
  }

  get isSynced(): boolean {
    return this.synced === this.size;
  }

  /** If this fails, the frame is taken back. Only if the disk refuses that too can a recovery still find it. */
  async append(payload: Uint8Array, sync: boolean): Promise<void> {
    if (this.hasRemains) await this.settle();
    const bytes = this.frame(payload);
    try {
      this.file.write(bytes, this.size);
      if (sync) await this.file.sync();
    } catch (error) {
      this.hasRemains = true;
      await this.settle().catch(() => undefined);
      throw error;
    }
    this.size += bytes.length;
    if (sync) this.synced = this.size;
  }

  /** Makes the disk hold the whole frames, and nothing else. */
  async settle(): Promise<void> {
    if (this.hasRemains) this.file.truncate(this.size);
    else if (this.isSynced) return;
    await this.file.sync();
    this.synced = this.size;
    this.hasRemains = false;
  }

  /** Starts again after a checkpoint. What the disk still has is known as old by its header. */
  restart(checkpoint: Header): void {
    this.header = encodeLogHeader(checkpoint);
    this.hasRemains ||= this.size > 0;
    this.size = this.synced = 0;
    try {
      if (this.hasRemains) this.file.truncate(0);
    } catch {
      // It is done again before the next frame.
    }
  }

  private frame(payload: Uint8Array): Uint8Array {
    const start = this.size === 0 ? LOG_HEADER : 0;
    const bytes = new Uint8Array(start + frameBytes(payload.length));
    const frame = bytes.subarray(start);
    const view = viewOf(frame);
    if (start > 0) bytes.set(this.header);
    view.setUint32(0, payload.length, true);
    view.setUint32(4, checksum(payload), true);
    setU64(view, 8, this.synced);
    view.setUint32(16, saltOf(this.header), true);
    view.setUint32(20, checksum(frame.subarray(0, 20), this.size + start), true);
    frame.set(payload, FRAME_HEADER);
    return bytes;
  }
}
