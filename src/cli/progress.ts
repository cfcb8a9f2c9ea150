import type { WriteStream } from 'node:tty';
import type { Progress } from '../index.js';
import { formatBound, formatWork } from '../io/digits.js';

const REDRAW_SECONDS = 0.1;
const CLEAR_LINE = '\r\x1b[K';

/** Shows progress on one line of a terminal, redrawn in place. It writes nothing to a file or a pipe. */
export class ProgressLine {
  private run = 0;
  private drawnAt = 0;
  private best = Number.POSITIVE_INFINITY;

  constructor(private readonly stream: WriteStream) {}

  update({ certificate, gradients, seconds, index }: Progress): void {
    if (index !== this.run) {
      this.clear();
      [this.run, this.drawnAt, this.best] = [index, 0, Number.POSITIVE_INFINITY];
    }
    if (certificate.value < this.best) this.best = certificate.value;
    if (!this.stream.isTTY || process.env.TERM === 'dumb' || seconds < this.drawnAt + REDRAW_SECONDS) return;
    this.drawnAt = seconds;
    const line = `${certificate.kind} ${formatBound(this.best)} after ${formatWork(gradients, seconds)} (Ctrl-C stops here)`;
    // A line that wraps cannot be redrawn.
    this.stream.write(CLEAR_LINE + line.slice(0, (this.stream.columns || 80) - 1));
  }

  clear(): void {
    if (this.drawnAt > 0) this.stream.write(CLEAR_LINE);
  }
}
