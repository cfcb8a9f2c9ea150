import type { WriteStream } from 'node:tty';
import type { Progress } from '../index.js';
import { formatBound, formatWork } from '../io/digits.js';

const REDRAW_SECONDS = 0.1;
const CLEAR_LINE = '\r\x1b[K';

/** Shows progress on one line of a terminal, redrawn in place. It writes nothing to a file or a pipe. */
export class ProgressLine {
  private run = 0;
  private drawnAt = 0;
  private isDrawn = false;
  private best = Number.POSITIVE_INFINITY;

  constructor(private readonly stream: WriteStream) {}

  update({ certificate, gradients, seconds, index }: Progress): void {
    if (index !== this.run) {
      this.clear();
      [this.run, this.drawnAt, this.best] = [index, 0, Number.POSITIVE_INFINITY];
    }
    if (certificate.value < this.best) this.best = certificate.value;
    const best = `${certificate.kind} ${formatBound(this.best)}`;
    this.show(`${best} after ${formatWork(gradients, seconds)} (Ctrl-C stops here)`, seconds);
  }

  /** Draws a line, unless the last one is too recent. `seconds` is the time since the work began. */
  show(line: string, seconds: number): void {
    if (seconds < this.drawnAt + REDRAW_SECONDS) return;
    this.drawnAt = seconds;
    this.draw(line);
  }

  draw(line: string): void {
    if (!this.stream.isTTY || process.env.TERM === 'dumb') return;
    this.isDrawn = true;
    // A line that wraps cannot be redrawn.
    this.stream.write(CLEAR_LINE + line.slice(0, (this.stream.columns || 80) - 1));
  }

  clear(): void {
    if (this.isDrawn) this.stream.write(CLEAR_LINE);
    this.isDrawn = false;
  }
}
