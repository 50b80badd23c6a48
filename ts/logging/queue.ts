import { LIMITS } from '../core/limits.js';
import type { LogEntry } from './entry.js';

function sizeOf({ target, message, fields }: LogEntry): number {
  return target.length + message.length + (fields?.length ?? 0);
}

/** Entries that wait to be stored, bounded in number and in text. It never makes anyone wait. */
export class LogQueue {
  /** Entries that were lost since `takeDropped`. */
  dropped = 0;
  private readonly entries: LogEntry[] = [];
  private characters = 0;

  get length(): number {
    return this.entries.length;
  }

  get isFull(): boolean {
    return this.entries.length >= LIMITS.logEntries || this.characters >= LIMITS.logQueueText;
  }

  push(entry: LogEntry): void {
    if (this.isFull) return void this.dropped++;
    this.entries.push(entry);
    this.characters += sizeOf(entry);
  }

  take(most: number): LogEntry[] {
    const batch = this.entries.splice(0, most);
    for (const entry of batch) this.characters -= sizeOf(entry);
    return batch;
  }

  takeDropped(): number {
    const { dropped } = this;
    this.dropped = 0;
    return dropped;
  }
}
