import type { Cell } from '../cell.js';
import type { Row } from '../grid.js';
import { IrregularTail, type Tail } from './tails.js';

/** Splitting each tail this many times costs more than decoding the whole file does. */
const MOST_SPLITS = 4;

/** Splits the tails of one file. It keeps the last one's cells, which are mostly wanted many times running. */
export class TailSplitter {
  private last: { readonly tail: Tail; readonly cells: readonly Cell[] } | undefined;
  private splits = 0;

  constructor(private readonly tailCount: number) {}

  cellsOf(tail: Tail): readonly Cell[] {
    if (this.last?.tail !== tail) {
      if (++this.splits > MOST_SPLITS * this.tailCount) throw new IrregularTail();
      this.last = { tail, cells: tail.cells() };
    }
    return this.last.cells;
  }
}

/**
 * A row of a large table. Its `cells` read like those of any row, but the ones between its leading cells and its last
 * are decoded only when they are asked for.
 */
export class LongRow implements Row {
  readonly cells: readonly Cell[];

  constructor(
    readonly line: number,
    readonly lead: readonly Cell[],
    readonly tail: Tail,
    width: number,
    splitter: TailSplitter,
  ) {
    const [lastKey, last] = [String(width - 1), tail.lastCell()];
    const isCell = (key: string | symbol): boolean => typeof key === 'string' && +key >= 0 && +key < width;
    const cellAt = (column: number): Cell => {
      const cells = splitter.cellsOf(tail);
      if (lead.length + cells.length !== width) throw new IrregularTail();
      return cells[column - lead.length];
    };
    this.cells = new Proxy(lead, {
      has: (known, key) => key in known || isCell(key),
      get(known, key) {
        if (key === 'length') return width;
        if (key === lastKey) return last;
        return known[key as keyof typeof known] ?? (isCell(key) ? cellAt(Number(key)) : undefined);
      },
    });
  }

  /** Writes the tail's numbers into `out`, each at its column. */
  convertTail(out: Float64Array): void {
    this.tail.convert(out.subarray(this.lead.length, this.cells.length));
  }
}
