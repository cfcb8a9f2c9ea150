import { cached } from '../../base/cached.js';
import type { Memory, Pool } from './memory.js';
import type { Slice } from './slice.js';

/** Hands out slices, and allocates a new one only when no free slice has the length asked for. */
export class Allocator {
  private readonly taken = new Map<Slice[], number>();

  constructor(
    private readonly memory: Memory,
    private readonly made: Map<string, Slice[]> = new Map(),
  ) {}

  take(pool: Pool, length: number): Slice {
    const slices = cached(this.made, `${pool} ${length}`, (): Slice[] => []);
    const nth = this.taken.get(slices) ?? 0;
    slices[nth] ??= this.memory.allocate(pool, length);
    this.taken.set(slices, nth + 1);
    return slices[nth];
  }

  /** Returns an allocator for which all of this one's slices are free again. */
  anew(): Allocator {
    return new Allocator(this.memory, this.made);
  }
}
