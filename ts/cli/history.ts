import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

export const HISTORY_SIZE = 1000;

/** What has been typed may hold secrets. */
const OWNER_ONLY = { mode: 0o600 };

/** The lines of a statement as one, where that does not change its meaning. */
function joined(lines: readonly string[]): readonly string[] {
  const isSelfContained = (line: string): boolean => !/['"`$\\]|--|\/\*/.test(line.replace(/'[^']*'|"[^"]*"|\\G/g, ''));
  return lines.every(isSelfContained) ? [lines.map((line) => line.trim()).join(' ')] : lines;
}

/** What was typed, in this run and earlier ones. Where its file cannot be used, it lasts for this run only. */
export class History {
  /** The latest first, as readline keeps them. */
  readonly entries: string[] = [];

  constructor(private readonly path?: string) {
    this.useFile((file) => {
      const lines = readFileSync(file, 'utf8').split('\n').filter(Boolean);
      const latest = lines.slice(-HISTORY_SIZE);
      this.entries.push(...latest.toReversed());
      if (lines.length > 2 * HISTORY_SIZE) writeFileSync(file, `${latest.join('\n')}\n`, OWNER_ONLY);
    });
  }

  static ofUser(): History {
    return new History(process.env.BODKIN_HISTORY ?? join(homedir(), '.bodkin_history'));
  }

  /** Records a complete input, in place of the entries that readline has made for its lines. */
  add(lines: readonly string[]): void {
    const entries = joined(lines).filter((entry) => entry.trim() !== '');
    for (const line of lines.toReversed()) if (this.entries[0] === line) this.entries.shift();
    for (const entry of entries) if (this.entries[0] !== entry) this.entries.unshift(entry);
    this.useFile((file) => appendFileSync(file, entries.map((entry) => `${entry}\n`).join(''), OWNER_ONLY));
  }

  private useFile(work: (path: string) => void): void {
    try {
      if (this.path) work(this.path);
    } catch {
      // The file is missing or the folder is read-only; neither should stop the shell.
    }
  }
}
