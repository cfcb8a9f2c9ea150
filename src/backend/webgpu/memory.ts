import { COPY_DST, COPY_SRC, STORAGE } from './flags.js';
import { type Page, roundUp, type Slice } from './slice.js';
import { Uploads } from './uploads.js';

/**
 * Each pool has pages of its own, since a dispatch cannot bind one buffer both to read and to write. Product kernels
 * read `matrices` and the vectors, and write `sums`. Short vectors and scalars stay together, so that a fused kernel
 * needs few bindings.
 */
export type Pool = 'matrices' | 'sums' | 'short' | 'long';

/** A page has this much room beyond what was asked for, so that a later small request needs no new page. */
const SPARE_WORDS = 2 ** 12;

/** The buffers of one session. It destroys exactly those that it created. */
export class Memory {
  /** The most words that one binding may hold. */
  readonly bindingWords: number;
  /** These uploads hold data that never changes, so they may go out with any submission. */
  readonly uploads: Uploads = new Uploads();
  private readonly created = new Set<GPUBuffer>();
  private readonly tails = new Map<Pool, { readonly page: Page; used: number }>();

  constructor(
    private readonly device: GPUDevice,
    private readonly lanes: number,
  ) {
    const { maxBufferSize, maxStorageBufferBindingSize } = device.limits;
    this.bindingWords = Math.floor(Math.min(maxBufferSize, maxStorageBufferBindingSize, 2 ** 28) / 256) * 64;
  }

  /** Allocates a slice that has a page to itself. */
  exclusive(length: number, usage: number = STORAGE | COPY_DST): Slice {
    return { page: { words: length, usage }, offset: 0, length };
  }

  /** Allocates a slice, whose padding stays zero. With one lane it can be bound alone, as a user's shader needs. */
  allocate(pool: Pool, length: number): Slice {
    const words = roundUp(Math.max(length, 1), this.lanes === 1 ? 64 : pool === 'matrices' ? 16 : 4);
    let tail = this.tails.get(pool);
    if (!tail || tail.used + words > (tail.page.buffer ? tail.page.words : this.bindingWords)) {
      tail = { page: { words, usage: STORAGE | COPY_DST | COPY_SRC }, used: 0 };
      this.tails.set(pool, tail);
    }
    const { page, used } = tail;
    tail.used += words;
    if (!page.buffer) page.words = Math.min(tail.used + SPARE_WORDS, this.bindingWords);
    return { page, offset: used, length };
  }

  holds(pool: Pool): boolean {
    return this.tails.has(pool);
  }

  buffer(page: Page): GPUBuffer {
    if (!page.buffer) {
      page.buffer = this.device.createBuffer({ size: 4 * page.words, usage: page.usage });
      this.created.add(page.buffer);
    }
    return page.buffer;
  }

  send(uploads: Uploads): void {
    uploads.send((page: Page, offset: number, words: Float32Array | Uint32Array): void => {
      this.device.queue.writeBuffer(this.buffer(page), 4 * offset, words as Uint32Array<ArrayBuffer>);
    });
  }

  free({ buffer }: Page): void {
    if (buffer && this.created.delete(buffer)) buffer.destroy();
  }

  destroy(): void {
    for (const buffer of this.created) buffer.destroy();
    this.created.clear();
  }
}
