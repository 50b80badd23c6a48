import { BodkinError } from '../core/errors.js';
import { LIMITS } from '../core/limits.js';

/** What DBMS_OUTPUT has printed on a connection. */
export class PrintedLines {
  /** For the result of the call that is running. */
  private current: string[] = [];
  private currentCharacters = 0;
  /** For PRINTLN(): the lines from `first` on. */
  private kept: string[] = [];
  private first = 0;
  private keptCharacters = 0;

  add(line: string): void {
    if (this.current.length === LIMITS.outputLines || this.currentCharacters + line.length > LIMITS.outputCharacters) {
      const most = `${LIMITS.outputLines} lines and ${LIMITS.outputCharacters} characters`;
      throw new BodkinError('LIMIT', `One call can print at most ${most}`);
    }
    this.current.push(line);
    this.currentCharacters += line.length;
    this.kept.push(line.slice(-(LIMITS.printedCharacters - 1)));
    this.keptCharacters += Math.min(line.length + 1, LIMITS.printedCharacters);
    while (this.keptCharacters > LIMITS.printedCharacters) this.keptCharacters -= this.kept[this.first++].length + 1;
    if (this.first > this.kept.length / 2) [this.kept, this.first] = [this.kept.slice(this.first), 0];
  }

  /** The lines since this was last called. */
  takeOutput(): string[] {
    const lines = this.current;
    [this.current, this.currentCharacters] = [[], 0];
    return lines;
  }

  /** The latest lines since this was last called. */
  takeKept(): string[] {
    const lines = this.kept.slice(this.first);
    [this.kept, this.first, this.keptCharacters] = [[], 0, 0];
    return lines;
  }
}
