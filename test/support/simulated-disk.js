import { BodkinError } from '../../build/core/errors.js';
import { host } from '../../build/host/node.js';
import { MemoryFile } from '../../build/storage/file/memory-file.js';

const SECTOR = 512;

/** Applies a write as a loss of power may: some runs of its bytes land. The file grows by whole sectors, or to its end. */
function tear(file, { bytes, offset }, random) {
  const end = offset + bytes.length;
  const reach = random() < 0.5 ? end : Math.min(end, Math.floor((offset + random() * bytes.length) / SECTOR) * SECTOR);
  file.truncate(Math.max(file.size(), reach));
  for (let at = offset; at < Math.min(end, file.size());) {
    const next = Math.min(end, file.size(), at + 1 + Math.floor((random() * bytes.length) / 2));
    if (random() < 0.5) file.write(bytes.subarray(at - offset, next - offset), at);
    at = next;
  }
}

function apply(file, change) {
  if (change.bytes) file.write(change.bytes, change.offset);
  else file.truncate(change.size);
}

/** A file as the running system sees it, as the platter has it, and the changes that lie between the two. */
class SimulatedFile {
  constructor(disk, bytes = new Uint8Array(0)) {
    this.disk = disk;
    this.current = new MemoryFile(Uint8Array.from(bytes));
    this.durable = new MemoryFile(Uint8Array.from(bytes));
    this.unsynced = [];
  }

  size() {
    return this.current.size();
  }

  read(into, offset) {
    this.disk.bytesRead += into.length;
    return this.current.read(into, offset);
  }

  write(bytes, offset) {
    const { disk } = this;
    const growth = offset + bytes.length - this.size();
    const fitting = growth > 0 && growth > disk.room ? Math.max(0, bytes.length - growth + disk.room) : bytes.length;
    if (fitting > 0) this.change('write', { bytes: bytes.slice(0, fitting), offset });
    disk.bytesWritten += fitting;
    if (fitting < bytes.length) throw new BodkinError('IO', 'The disk is full');
  }

  truncate(size) {
    this.change('truncate', { size });
  }

  async sync() {
    const covered = this.unsynced.at(-1);
    // Others run meanwhile, and what they write is not covered.
    await this.disk.wait();
    this.disk.before?.('sync', this);
    this.disk.syncs++;
    for (const change of this.unsynced.splice(0, this.unsynced.indexOf(covered) + 1)) apply(this.durable, change);
    this.disk.after?.('sync', this);
  }

  /** What is left after a loss of power: each unsynced change is kept, dropped or torn. */
  surviving(random) {
    const file = new MemoryFile(this.durable.bytes());
    for (const change of this.unsynced) {
      const fate = random();
      if (fate < 0.4) apply(file, change);
      else if (fate < 0.7 && change.bytes) tear(file, change, random);
    }
    return file.bytes();
  }

  change(kind, change) {
    this.disk.before?.(kind, this);
    apply(this.current, change);
    this.unsynced.push(change);
    this.disk.after?.(kind, this);
  }
}

/** One database's two files. `before` and `after` are called around each write, truncation and sync; `before` may throw. */
export class SimulatedDisk {
  capacity = Infinity;
  bytesRead = 0;
  bytesWritten = 0;
  syncs = 0;
  wait = () => Promise.resolve();

  constructor(data, log) {
    this.data = new SimulatedFile(this, data);
    this.log = new SimulatedFile(this, log);
  }

  get room() {
    return Math.max(0, this.capacity - this.data.size() - this.log.size());
  }

  /** A host with these files, whose timers never fire and which never pauses, so that a seed replays a run. */
  get host() {
    const files = { data: this.data, log: this.log, close: async () => undefined };
    return { ...host, openDatabase: async () => files, after: () => () => undefined, elapsed: () => 0 };
  }

  afterPowerLoss(random) {
    return new SimulatedDisk(this.data.surviving(random), this.log.surviving(random));
  }

  /** The system has all that was written, but has synced no more of it. */
  afterKill() {
    const disk = new SimulatedDisk();
    for (const name of ['data', 'log']) {
      const { current, durable, unsynced } = this[name];
      Object.assign(disk[name], {
        current: new MemoryFile(current.bytes()),
        durable: new MemoryFile(durable.bytes()),
        unsynced: [...unsynced],
      });
    }
    return disk;
  }
}
