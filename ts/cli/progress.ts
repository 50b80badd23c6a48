import type { Stream } from './output.js';

const DELAY_MILLISECONDS = 500;
const REDRAW_MILLISECONDS = 100;
const BAR_WIDTH = 30;
const CLEAR_LINE = '\r\x1b[K';

/** One statement's bar. It appears only on a terminal, and only once the statement has run for a while. */
export class ProgressBar {
  private readonly start = performance.now();
  private nextDraw = this.start + DELAY_MILLISECONDS;
  private isShown = false;

  constructor(private readonly stream: Stream) {}

  readonly update = (fraction: number): void => {
    const now = performance.now();
    if (!this.stream.isTTY || now < this.nextDraw) return;
    this.nextDraw = now + REDRAW_MILLISECONDS;
    this.isShown = true;
    const bar = '█'.repeat(Math.floor(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
    const line = `${bar} ${Math.floor(fraction * 100)}%  ${((now - this.start) / 1000).toFixed(1)} s  Ctrl-C cancels`;
    this.stream.write(CLEAR_LINE + line.slice(0, (this.stream.columns || Infinity) - 1));
  };

  clear(): void {
    if (this.isShown) this.stream.write(CLEAR_LINE);
  }
}
