import { COPY_DST, MAP_READ } from './flags.js';
import type { Memory } from './memory.js';
import type { Page, Slice } from './slice.js';

/** A part of a page that is wanted, and where it lands in the staging buffer. */
interface Span {
  readonly page: Page;
  readonly start: number;
  end: number;
  readonly staged: number;
}

/** Copying a gap of this many words costs less than another copy command. */
const WIDEST_GAP = 2 ** 10;

/** Copies any number of slices to the host with one mapping. Several such reads may be under way. */
export class Readback {
  private readonly idle: Page[] = [];

  constructor(
    private readonly device: GPUDevice,
    private readonly memory: Memory,
  ) {}

  /** Reads the slices. All device calls are made before this returns, so the caller's error scopes cover them. */
  read(slices: readonly Slice[]): Promise<Float64Array[]> {
    const { spans, places, words } = layOut(slices);
    const page = this.stagingPage(words);
    const staging = this.memory.buffer(page);
    const commands = this.device.createCommandEncoder();
    for (const { page, start, end, staged } of spans) {
      commands.copyBufferToBuffer(this.memory.buffer(page), 4 * start, staging, 4 * staged, 4 * (end - start));
    }
    this.device.queue.submit([commands.finish()]);
    return staging.mapAsync(MAP_READ, 0, 4 * words).then((): Float64Array[] => {
      const floats = new Float32Array(staging.getMappedRange(0, 4 * words));
      const copies = slices.map((slice: Slice): Float64Array => {
        const place = places.get(slice) as number;
        return new Float64Array(floats.subarray(place, place + slice.length));
      });
      staging.unmap();
      this.idle.push(page);
      return copies;
    });
  }

  private stagingPage(words: number): Page {
    const page = this.idle.pop();
    if (page && page.words >= words) return page;
    if (page) this.memory.free(page);
    return { words, usage: MAP_READ | COPY_DST };
  }
}

function layOut(slices: readonly Slice[]): { spans: Span[]; places: Map<Slice, number>; words: number } {
  const spans: Span[] = [];
  const places = new Map<Slice, number>();
  let words = 0;
  for (const page of new Set(slices.map((slice: Slice): Page => slice.page))) {
    let span: Span | undefined;
    const own = slices.filter((slice: Slice): boolean => slice.page === page);
    for (const slice of own.sort((a: Slice, b: Slice): number => a.offset - b.offset)) {
      if (!span || slice.offset > span.end + WIDEST_GAP) {
        span = { page, start: slice.offset, end: slice.offset, staged: words };
        spans.push(span);
      }
      span.end = Math.max(span.end, slice.offset + slice.length);
      words = span.staged + span.end - span.start;
      places.set(slice, span.staged + slice.offset - span.start);
    }
  }
  return { spans, places, words };
}
