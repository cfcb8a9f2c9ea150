import { cached } from '../../base/cached.js';
import type { Page, Slice } from './slice.js';

type Words = Float32Array | Uint32Array;

interface Upload {
  readonly offset: number;
  readonly contents: () => Words;
}

const RUN_WORDS = 2 ** 14;

/** Writes that wait for the next submission. Small neighbours, such as one vector of every lane, go out as one. */
export class Uploads {
  private queued = new Map<Page, Upload[]>();
  private stagingArray = new Float32Array(0);
  private run: Uint32Array | undefined;

  /** `contents` runs at the submission. The words after it, up to a multiple of 4, may be zeroed. */
  add({ page, offset }: Slice, contents: () => Words): void {
    cached(this.queued, page, (): Upload[] => []).push({ offset, contents });
  }

  /** Returns an array that a `contents` function must fill wholly. It is reused, so a large upload leaves no garbage. */
  staging(length: number): Float32Array {
    if (this.stagingArray.length < length) this.stagingArray = new Float32Array(length);
    return this.stagingArray.subarray(0, length);
  }

  send(write: (page: Page, offset: number, words: Words) => void): void {
    const { queued } = this;
    this.queued = new Map();
    for (const [page, uploads] of queued) {
      let start = 0;
      let length = 0;
      const endRun = (): void => {
        if (this.run && length > 0) write(page, start, this.run.subarray(0, length));
        length = 0;
      };
      for (const { offset, contents } of uploads.sort((a: Upload, b: Upload): number => a.offset - b.offset)) {
        const words = contents();
        const follows = offset === start + 4 * Math.ceil(length / 4);
        if (!follows || offset - start + words.length > RUN_WORDS) endRun();
        if (uploads.length === 1 || words.length > RUN_WORDS) {
          write(page, offset, words);
          continue;
        }
        if (length === 0) start = offset;
        this.run ??= new Uint32Array(RUN_WORDS);
        this.run
          .fill(0, length, offset - start)
          .set(new Uint32Array(words.buffer, words.byteOffset, words.length), offset - start);
        length = offset - start + words.length;
      }
      endRun();
    }
  }
}
