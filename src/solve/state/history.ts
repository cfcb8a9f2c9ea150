import type { HistoryEntry } from '../types.js';

const MOST_ENTRIES = 256;

/** Checks at an even stride, which doubles whenever there are too many. The first and the latest are always kept. */
export class History {
  private kept: HistoryEntry[] = [];
  private stride = 1;
  private count = 0;

  add(entry: HistoryEntry): void {
    if (this.count++ % this.stride !== 0) return;
    this.kept.push(entry);
    if (this.kept.length < MOST_ENTRIES) return;
    this.kept = this.kept.filter((_: HistoryEntry, k: number): boolean => k % 2 === 0);
    this.stride *= 2;
  }

  endingWith(last: HistoryEntry): HistoryEntry[] {
    return [...this.kept.filter((entry: HistoryEntry): boolean => entry.gradients < last.gradients), last];
  }
}
